import type { FieldValue } from 'firebase/firestore';
import {
  type Changes,
  type ConverterOptions,
  create,
  Field,
  type JsonConverter,
  jsonConverter,
  type ModelClass,
  type ModelInput,
  type ModelRef,
  type PropertyPath,
  type ValueAt,
} from 'firecodable';
import { type DatabaseConverter, databaseConverter, type ServerValue } from 'firecodable/database';
import { type FirestoreConverter, firestoreConverter, type Stored } from 'firecodable/firestore';
import * as admin from 'firecodable/firestore/admin';
import * as lite from 'firecodable/firestore/lite';
import { expect, expectTypeOf, it } from 'vitest';
import { Author, Book, dune, issuesOf } from './library.js';

// Most of what these tests pin is checked by the compiler.

interface Converters<T extends object> {
  json: JsonConverter<T>;
  database: DatabaseConverter<T>;
  web: FirestoreConverter<T>;
  lite: lite.FirestoreConverter<T>;
  admin: admin.FirestoreConverter<T>;
}

function convertersOf<T extends object>(model: ModelRef<T>, options?: ConverterOptions<T>): Converters<T> {
  return {
    json: jsonConverter(model, options),
    database: databaseConverter(model, options),
    web: firestoreConverter(model, options),
    lite: lite.firestoreConverter(model, options),
    admin: admin.firestoreConverter(model, options),
  };
}

const books = convertersOf(Book);

it('makes converters and instances in generic functions', () => {
  const blank = <T extends object>(model: ModelClass<T>): T => create(model);
  const clone = <T extends object>(model: new () => T, value: ModelInput<T>): T => {
    const { fromJson, toJson } = jsonConverter<T>(model);
    return fromJson(toJson(value));
  };
  const registry: ModelClass[] = [Book, Author];
  expect(registry.map((model) => jsonConverter(model).safeFromJson({ name: 'Ada' }).success)).toEqual([
    false,
    true,
  ]);
  expect(blank(Book).tags).toEqual([]);
  expect(clone(Book, dune()).title).toBe('Dune');
  expect(convertersOf(() => Author).json.fromJson({ name: 'Ada' }).name).toBe('Ada');
});

it('infers the model from a converter, and takes it as a type argument', () => {
  type ModelOf<Converter> = Converter extends FirestoreConverter<infer T> ? T : never;
  expectTypeOf<ModelOf<typeof books.web>>().toEqualTypeOf<Book>();
  expectTypeOf<ReturnType<typeof books.json.fromJson>>().toEqualTypeOf<Book>();
  expectTypeOf(databaseConverter(Book).fromValue).returns.toEqualTypeOf<Book | undefined>();
  const explicit = [
    firestoreConverter<Book>(Book),
    lite.firestoreConverter<Book>(Book),
    admin.firestoreConverter<Book>(Book),
    databaseConverter<Book>(Book),
  ];
  expect(explicit.map((converter) => converter.storedPath('numberOfPages'))).toEqual(Array(4).fill('pages'));
});

it('passes changes through generic functions', () => {
  const forWeb = <T, Paths extends string = never>(
    converter: FirestoreConverter<T>,
    changes: Changes<T, Paths, FieldValue>,
  ): Stored<T> => converter.patch(changes);
  const forDatabase = <T, Paths extends string = never>(
    converter: DatabaseConverter<T>,
    changes: Changes<T, Paths, ServerValue>,
  ): Record<string, unknown> => converter.patch(changes);
  const moved: Changes<Book, 'publisher.city'> = { 'publisher.city': 'Rome', published: null };
  expect(forWeb(books.web, { numberOfPages: 1 })).toEqual({ pages: 1 });
  expect(forDatabase<Book, 'publisher.city'>(books.database, moved)).toEqual({
    'publisher/town': 'Rome',
    published: null,
  });
});

it('passes patch point-free', () => {
  const changes: Changes<Book>[] = [{ numberOfPages: 1 }, { title: 'Emma' }];
  const patches = [
    changes.map(books.web.patch),
    changes.map(books.lite.patch),
    changes.map(books.admin.patch),
    changes.map(books.database.patch),
  ];
  expect(patches).toEqual(Array(4).fill([{ pages: 1 }, { title: 'Emma' }]));
});

it('passes property paths through generic functions', () => {
  const nameOf = <T, const Path extends string>(
    converter: FirestoreConverter<T>,
    path: PropertyPath<T, Path>,
  ): string => converter.storedPath<Path>(path);
  const path: PropertyPath<Book, 'publisher.city'> = 'publisher.city';
  const columns = ['title', 'numberOfPages'] as const;
  expect(nameOf<Book, typeof path>(books.web, path)).toBe('publisher.town');
  expect(columns.map((column) => books.web.storedPath(column))).toEqual(['title', 'pages']);
  expectTypeOf<ValueAt<Book, 'publisher.city'>>().toEqualTypeOf<string>();
  expectTypeOf<ValueAt<Book, ['scores', 'a.b']>>().toEqualTypeOf<number | undefined>();
});

it('refuses at compile time what it refuses at run time', () => {
  class Mistyped {
    // @ts-expect-error The field's type is not the property's.
    @Field(Number) name = '';
  }
  expect(issuesOf(() => jsonConverter(Mistyped).toJson(new Mistyped()))).toEqual(['type name']);
  // @ts-expect-error A stored name is no property path.
  expect(issuesOf(() => books.web.patch({ pages: 1 }))).toHaveLength(1);
  // @ts-expect-error The value is not the property's.
  expect(issuesOf(() => books.web.where('numberOfPages', '>', 'many'))).toHaveLength(1);
});
