import {
  create,
  DocumentId,
  ExplicitNull,
  Extras,
  Field,
  type FieldDecorator,
  type FieldOptions,
  Ignore,
  jsonConverter,
  type MarkerDecorator,
  type MemberDecorator,
  Model,
  ServerTimestamp,
  type ServerTimestampOptions,
} from 'firecodable';
import { databaseConverter } from 'firecodable/database';
import { expect, it } from 'vitest';
import { Book, issuesOf } from './library.js';
import { plain } from './plain.js';

const SERVER_TIME = { '.sv': 'timestamp' };

it('takes the markers with and without parentheses', () => {
  class Bare {
    @DocumentId id?: string;
    @ExplicitNull @Field(String) note: string | null = null;
    @ServerTimestamp at?: Date;
    @Ignore isSelected = false;
  }
  class Called {
    @DocumentId() id?: string;
    @Field(String) @ExplicitNull() note: string | null = null;
    @ServerTimestamp() at?: Date;
    @Ignore() isSelected = false;
  }
  for (const model of [Bare, Called]) {
    const read = databaseConverter(model).fromValue({ at: 5 }, 'a');
    expect(plain(read)).toEqual({ id: 'a', note: null, at: new Date(5), isSelected: false });
    expect(databaseConverter(model).toDatabase(create(model, { id: 'a' }))).toEqual({
      note: null,
      at: SERVER_TIME,
    });
  }
});

it('takes every form of @Field', () => {
  const options: FieldOptions = { name: 'c', aliases: ['old'], optional: true };
  class Forms {
    @Field() a: unknown;
    @Field({ name: 'b' }) second = new Date(0);
    @Field(undefined, options) third?: string;
    @Field(Number) required!: number;
    @Field(Number) initial = 7;
  }
  const { fromJson, toJson } = jsonConverter(Forms);
  const read = fromJson({ a: [1], b: '2021-03-04T00:00:00.000Z', old: 'x', required: 1 });
  expect(plain(read)).toEqual({
    a: [1],
    second: new Date('2021-03-04'),
    third: 'x',
    required: 1,
    initial: 7,
  });
  expect(toJson(read)).toEqual({ a: [1], b: '2021-03-04T00:00:00.000Z', c: 'x', required: 1, initial: 7 });
  expect(issuesOf(() => fromJson({}))).toEqual(['missing required']);
});

it('lets a program name, wrap and apply the decorators itself', () => {
  const Text = (name: string): FieldDecorator<string, false> => Field(String, { name });
  const required: FieldOptions<false> = { optional: false };
  const always: ServerTimestampOptions = { always: true };
  const Stamp: MarkerDecorator<[options?: ServerTimestampOptions]> = ServerTimestamp;
  const Key: MarkerDecorator = DocumentId;
  const Touched: MemberDecorator = Stamp(always);
  class Note {
    @Key id?: string;
    @Text('t') text!: string;
    @Field(Number, required) size = 1;
    @Touched updatedAt?: Date;
    byHand = 0;
  }
  Field(Number, { name: 'h' })(Note.prototype, 'byHand');
  Model({ naming: 'snake_case' })(Note);
  const { toDatabase, patch } = databaseConverter(Note);
  expect(toDatabase({ id: 'a', text: 'x', updatedAt: new Date(5) })).toEqual({
    t: 'x',
    size: 1,
    h: 0,
    updated_at: SERVER_TIME,
  });
  expect(patch({ text: 'y' })).toEqual({ t: 'y', updated_at: SERVER_TIME });
});

it('gives the keys that are left over to @Extras, and inherits decorators', () => {
  @Model()
  class Base {
    @Field(String) name = '';
  }
  class Flags extends Base {
    @Extras(Boolean) flags: Record<string, boolean> = {};
  }
  class Anything extends Base {
    @Extras() rest: Record<string, unknown> = {};
  }
  expect(plain(jsonConverter(Flags).fromJson({ name: 'n', a: true }))).toEqual({
    name: 'n',
    flags: { a: true },
  });
  expect(issuesOf(() => jsonConverter(Flags).fromJson({ a: 1 }))).toEqual(['type flags.a']);
  expect(jsonConverter(Anything).toJson({ name: 'n', rest: { a: [1] } })).toEqual({ name: 'n', a: [1] });
});

it('creates an instance with its initial values', () => {
  expect(create(Book)).toBeInstanceOf(Book);
  expect(plain(create(() => Book, { title: 'Dune' }))).toEqual({ title: 'Dune', tags: [], isbn: null });
});
