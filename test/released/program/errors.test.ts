import {
  custom,
  Field,
  jsonConverter,
  MappingError,
  type MappingIssue,
  type MappingIssueCode,
  ModelError,
  NotFoundError,
} from 'firecodable';
import { databaseConverter } from 'firecodable/database';
import { expect, it } from 'vitest';
import { BAD_BOOK, Book, dune, issuesOf } from './library.js';

class Loose {
  @Field() value: unknown;
}

const json = jsonConverter(Book);
const nodes = databaseConverter(Book);
const loose = databaseConverter(Loose);

const cycle: Record<string, unknown> = {};
cycle.self = cycle;
const deep = Array.from({ length: 300 }).reduce((inner) => ({ inner }), 1);

it.each<[MappingIssueCode, () => unknown]>([
  ['type', () => json.fromJson(BAD_BOOK)],
  ['missing', () => json.fromJson({ title: 'Dune' })],
  ['unknown-field', () => jsonConverter(Loose, { unknownFields: 'error' }).fromJson({ other: 1 })],
  ['key', () => loose.toDatabase({ value: { 'a.b': 1 } })],
  ['id', () => nodes.listToDatabase([dune()])],
  ['path', () => nodes.storedPath('nothing' as string)],
  ['unstorable', () => nodes.toDatabase(dune({ numberOfPages: NaN }))],
  ['cycle', () => loose.toDatabase({ value: cycle })],
  ['depth', () => loose.toDatabase({ value: deep })],
  ['syntax', () => json.fromJson('{')],
  ['invalid', () => jsonConverter(Loose, { validate: () => false }).fromJson({})],
])('reports the code %s', (code, action) => {
  expect(issuesOf(action).map((issue) => issue.split(' ')[0])).toEqual([code]);
});

it('reports the problems of a document together, by property path', () => {
  const issues = issuesOf(() => json.fromJson({ ...BAD_BOOK, tags: ['a', 1], publisher: {} }));
  expect(issues.sort()).toEqual(['missing publisher.city', 'type numberOfPages', 'type tags.1']);
});

it("gives the program's own error as the cause", () => {
  const cause = new RangeError('refused');
  const refuse = (): string => {
    throw cause;
  };
  class Refusing {
    @Field(custom({ decode: refuse, encode: refuse })) value!: string;
  }
  expect(jsonConverter(Refusing).safeFromJson({ value: 1 }).error?.cause).toBe(cause);
});

it('throws a ModelError for a faulty class, from the safe members too', () => {
  class Clash {
    @Field(String, { name: 'a' }) first = '';
    @Field(String, { name: 'a' }) second = '';
  }
  expect(() => jsonConverter(Clash).safeFromJson({})).toThrow(ModelError);
});

it('lets a program make the errors', () => {
  const issue: MappingIssue = { code: 'invalid', path: ['tags', 0], message: 'is rude.' };
  const mapping = new MappingError('Book', [issue], { location: 'books/a', cause: 'why' });
  const notFound = new NotFoundError('Book', 'books/b');
  const errors: Error[] = [mapping, notFound, new ModelError('faulty')];
  expect([mapping.issues, mapping.location, mapping.cause]).toEqual([[issue], 'books/a', 'why']);
  expect([new MappingError('Book', [issue]).location, notFound.location]).toEqual([undefined, 'books/b']);
  expect(errors.map((error) => error instanceof Error && error.name)).toEqual([
    'MappingError',
    'NotFoundError',
    'ModelError',
  ]);
});
