import {
  type Database,
  get,
  increment,
  orderByChild,
  query,
  type Query,
  ref,
  runTransaction,
  serverTimestamp,
  set,
  startAt,
  update,
} from 'firebase/database';
import { MappingError, type ModelChange, type ModelInput, type SafeResult } from 'firecodable';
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
} from 'firecodable/database';
import { beforeEach, expect, it } from 'vitest';
import { webRealtime } from './emulators.js';
import { Author, BAD_BOOK, Book, dune, emma, titles } from './library.js';
import { checkListeners } from './listener-checks.js';
import { plain } from './plain.js';
import { checkRepository } from './repository-checks.js';

const books: DatabaseConverter<Book> = databaseConverter(Book);

let db: Database;
const node = (path: string) => ref(db, path);
const longerThan = (pages: number) =>
  query(
    node('books'),
    orderByChild(books.storedPath('numberOfPages')),
    startAt(books.storedValue('numberOfPages', pages + 1)),
  );

beforeEach(async () => {
  const connection = await webRealtime();
  db = connection.db;
  return connection.close;
});

it('writes, patches and reads', async () => {
  const now: ServerValue = serverTimestamp();
  const input: ModelInput<Book, ServerValue> = { title: 'Dune', numberOfPages: 412, published: now };
  await set(node('books/dune'), books.toDatabase(input));
  await update(node('books/dune'), books.patch({ numberOfPages: increment(1), 'publisher.city': 'Rome' }));
  const snapshot = await get(node('books/dune'));
  expect(snapshot.val()).toEqual({
    title: 'Dune',
    pages: 413,
    publisher: { town: 'Rome' },
    published: expect.any(Number),
    createdAt: expect.any(Number),
  });
  const book: Book | undefined = books.fromSnapshot(snapshot);
  expect(book).toBeInstanceOf(Book);
  expect([book?.id, plain(book?.tags), book?.isbn, book?.createdAt]).toEqual([
    'dune',
    [],
    null,
    expect.any(Date),
  ]);
  expect(await get(node('books/none')).then(books.fromSnapshot)).toBeUndefined();
});

it('gives stored paths and values', () => {
  expect(books.storedPath(['scores', 'ada@example.com'])).toBe('scores/ada@example%2Ecom');
  expect(books.storedValue('published', new Date(5000))).toBe(5000);
});

it('writes and reads lists', async () => {
  await set(node('books'), books.listToDatabase([emma({ id: 'a' }), dune({ id: 'b' })]));
  expect(titles(await get(longerThan(0)).then(books.listFromSnapshot))).toEqual(['Dune', 'Emma']);
  await set(node('books/bad'), BAD_BOOK);
  const snapshot = await get(node('books'));
  const errors: MappingError[] = [];
  const onInvalid = (error: MappingError) => errors.push(error);
  expect(titles(books.listFromSnapshot(snapshot, { onInvalid }))).toEqual(['Emma', 'Dune']);
  expect(books.listFromValue(snapshot.val(), { onInvalid }).map((book) => book.id)).toEqual(['a', 'b']);
  expect(errors).toHaveLength(2);
  expect(() => books.listFromValue(snapshot.val())).toThrow(MappingError);
  const results: SafeResult<Book | undefined>[] = [snapshot.child('a'), snapshot.child('bad')].map(
    books.safeFromSnapshot,
  );
  expect(results.map(({ data, error }) => data?.title ?? error?.location)).toEqual(['Emma', 'books/bad']);
});

it('works in a transaction, and compares its two sides', async () => {
  await set(node('books/dune'), [dune()].map(books.toDatabase)[0]);
  const before = await get(node('books/dune'));
  const { snapshot: after } = await runTransaction(node('books/dune'), (value) => {
    const book = books.fromValue(value, 'dune');
    return book ? books.toDatabase({ ...book, tags: ['classic'] }) : null;
  });
  const change: ModelChange<Book | undefined> = books.fromChange({ before, after });
  expect(plain([change.before?.tags, change.after?.tags, change.changed])).toEqual([
    [],
    ['classic'],
    ['tags'],
  ]);
  expect(titles([books.fromValue(after.val()), books.fromValue(null, null)])).toEqual(['Dune', undefined]);
});

it('has a repository', () => {
  const open = <T extends object>(
    converter: DatabaseConverter<T>,
    path: string,
  ): Repository<T, Query, ServerValue> => repository(converter, node(path));
  return checkRepository({
    books: open(books, 'books'),
    authors: open(databaseConverter(Author), 'authors'),
    long: longerThan(450),
    onePageMore: { numberOfPages: increment(1) },
  });
});

it('listens', () =>
  checkListeners({
    one: (next, error: ErrorHandler): Unsubscribe => watch(books, node('books/dune'), next, error),
    all: (next, error) => watchList(books, longerThan(0), next, error),
    store: (id, data) => set(node(`books/${id}`), data),
  }));
