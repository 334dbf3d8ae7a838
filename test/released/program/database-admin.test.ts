import { type Database, type Query, ServerValue as Server } from 'firebase-admin/database';
import type { MappingError } from 'firecodable';
import {
  type DatabaseConverter,
  databaseConverter,
  type ErrorHandler,
  type Repository,
  repository,
  type ServerValue,
  type Unsubscribe,
  watch,
  watchList,
} from 'firecodable/database/admin';
import { beforeEach, expect, it } from 'vitest';
import { adminRealtime } from './emulators.js';
import { Author, BAD_BOOK, Book, dune, emma, titles } from './library.js';
import { checkListeners } from './listener-checks.js';
import { checkRepository } from './repository-checks.js';

const books: DatabaseConverter<Book> = databaseConverter(Book, { unknownFields: 'keep' });

let db: Database;
const longerThan = (pages: number) =>
  db
    .ref('books')
    .orderByChild(books.storedPath('numberOfPages'))
    .startAt(books.storedValue('numberOfPages', pages + 1));

beforeEach(async () => {
  const connection = await adminRealtime();
  db = connection.db;
  return connection.close;
});

it('writes, patches and reads', async () => {
  await db.ref('books/dune').set(books.toDatabase(dune()));
  await db.ref('books/dune').update(books.patch({ numberOfPages: Server.increment(1) }));
  const snapshot = await db.ref('books/dune').get();
  expect(snapshot.val()).toEqual({ title: 'Dune', pages: 413, createdAt: expect.any(Number) });
  const read = [
    books.fromSnapshot(snapshot),
    books.safeFromSnapshot(snapshot).data,
    books.fromValue(snapshot.val(), snapshot.key),
  ];
  expect(read.map((book) => [book?.id, book?.numberOfPages])).toEqual(Array(3).fill(['dune', 413]));
});

it('writes and reads lists', async () => {
  await db.ref('books').set(books.listToDatabase([emma({ id: 'a' }), dune({ id: 'b' })]));
  const snapshot = await longerThan(0).get();
  expect(titles(books.listFromSnapshot(snapshot))).toEqual(['Dune', 'Emma']);
  expect(titles(books.listFromValue(snapshot.val()))).toEqual(['Emma', 'Dune']);
});

it("reads a trigger's change", async () => {
  const snapshotOf = async (data: object) => {
    await db.ref('books/dune').set(data);
    return db.ref('books/dune').get();
  };
  const change = { before: await snapshotOf(BAD_BOOK), after: await snapshotOf({ title: 'Dune', pages: 1 }) };
  const errors: MappingError[] = [];
  const { before, after, changed } = books.fromChange(change, { onInvalid: (error) => errors.push(error) });
  expect([before, after?.title, errors.length]).toEqual([undefined, 'Dune', 1]);
  expect(changed).toContain('numberOfPages');
  expect(books.fromChange(undefined).changed).toEqual([]);
});

it('has a repository', () => {
  const open = <T extends object>(
    converter: DatabaseConverter<T>,
    path: string,
  ): Repository<T, Query, ServerValue> => repository(converter, db.ref(path));
  return checkRepository({
    books: open(books, 'books'),
    authors: open(databaseConverter(Author), 'authors'),
    long: longerThan(450),
    onePageMore: { numberOfPages: Server.increment(1) },
  });
});

it('listens', () =>
  checkListeners({
    one: (next, error: ErrorHandler): Unsubscribe => watch(books, db.ref('books/dune'), next, error),
    all: (next, error) => watchList(books, longerThan(0), next, error),
    store: (id, data) => db.ref(`books/${id}`).set(data),
  }));
