import {
  FieldValue,
  Filter,
  type Firestore,
  type Query,
  type QueryDocumentSnapshot,
  Timestamp,
} from 'firebase-admin/firestore';
import { MappingError, type ModelChange, Ref, type SafeResult } from 'firecodable';
import {
  type ErrorHandler,
  type FirestoreConverter,
  firestoreConverter,
  type FirestoreConverterOptions,
  type Repository,
  repository,
  type Unsubscribe,
  watch,
  watchList,
} from 'firecodable/firestore/admin';
import { beforeEach, describe, expect, it } from 'vitest';
import { adminFirestore, NO_FIRESTORE, ON_LISTEN_STREAM } from './emulators.js';
import { Author, BAD_BOOK, Book, dune, emma, titles } from './library.js';
import { checkListeners } from './listener-checks.js';
import { checkRepository } from './repository-checks.js';

const books: FirestoreConverter<Book> = firestoreConverter(Book);

async function fetchAll<T>(converter: FirestoreConverter<T>, source: Query): Promise<T[]> {
  return (await source.withConverter(converter).get()).docs.map((snapshot) => snapshot.data());
}

describe('firecodable/firestore/admin', { skip: NO_FIRESTORE }, () => {
  let db: Firestore;
  const raw = (id: string) => db.collection('books').doc(id);
  const typed = (id: string) => raw(id).withConverter(books);
  const stored = async (id: string) => (await raw(id).get()).data();

  beforeEach(() => {
    const connection = adminFirestore();
    db = connection.db;
    return connection.close;
  });

  it('writes and reads through withConverter', async () => {
    await typed('dune').create(dune());
    expect(await stored('dune')).toEqual({
      title: 'Dune',
      pages: 412,
      tags: [],
      isbn: null,
      createdAt: expect.any(Timestamp),
    });
    const book: Book | undefined = (await typed('dune').get()).data();
    expect(book).toBeInstanceOf(Book);
    expect([book?.id, book?.numberOfPages, book?.createdAt]).toEqual(['dune', 412, expect.any(Date)]);
  });

  it('can be wrapped in another converter', async () => {
    const wrapped = raw('dune').withConverter({
      toFirestore: (book: Book) => ({ ...books.toFirestore(book), wrapped: true }),
      fromFirestore: (snapshot: QueryDocumentSnapshot): Book => books.fromFirestore(snapshot),
    });
    await wrapped.set(dune());
    expect([(await wrapped.get()).data()?.title, (await stored('dune'))?.wrapped]).toEqual(['Dune', true]);
  });

  it('makes references with the firestore option', async () => {
    const options: FirestoreConverterOptions<Book> = {
      firestore: db,
      serverTimestamps: 'none',
      naming: 'PascalCase',
    };
    await raw('dune')
      .withConverter(firestoreConverter(Book, options))
      .set(dune({ author: Ref.to('frank') }));
    expect((await stored('dune'))?.Author.path).toBe('authors/frank');
  });

  it('patches and merges', async () => {
    await raw('dune').set({ title: 'Dune', pages: 412, tags: ['a'], isbn: '1', other: 1 });
    await typed('dune').update(
      books.patch({
        numberOfPages: FieldValue.increment(1),
        'publisher.city': 'Rome',
        tags: books.arrayUnion('tags', 'b', 'c'),
      }),
    );
    await raw('dune').update(books.patch({ tags: books.arrayRemove('tags', 'a') }));
    await typed('dune').set({ scores: { ada: 5 } }, { merge: true });
    await typed('dune').set(
      { title: 'Dune II' },
      { mergeFields: [books.storedPath('title'), books.storedPath('isbn')] },
    );
    expect(await stored('dune')).toEqual({
      title: 'Dune II',
      pages: 413,
      tags: ['b', 'c'],
      isbn: null,
      other: 1,
      publisher: { town: 'Rome' },
      scores: { ada: 5 },
    });
  });

  it('queries by property', async () => {
    await typed('dune').set(dune({ tags: ['a'], published: new Date(5000) }));
    await typed('emma').set(emma());
    const [shelf, pages] = [db.collection('books'), books.storedPath('numberOfPages')];
    const found = await Promise.all(
      [
        shelf
          .where(
            Filter.or(books.where('numberOfPages', '>', 450), books.where('tags', 'array-contains', 'a')),
          )
          .orderBy(pages, 'desc'),
        shelf.orderBy(pages).startAfter(books.storedValue('numberOfPages', 412)),
        shelf.where(books.where('published', '<=', new Date(5000))),
        shelf.where(books.where('id', 'in', ['emma'])),
      ].map((source) => fetchAll(books, source)),
    );
    expect(found.map(titles)).toEqual([['Emma', 'Dune'], ['Emma'], ['Dune'], ['Emma']]);
  });

  it('reads snapshots that have no converter', async () => {
    await typed('dune').set(dune());
    const all: (Book | undefined)[] = (await db.collection('books').get()).docs.map(books.fromSnapshot);
    expect(
      titles([...all, await raw('none').get().then(books.fromSnapshot), books.fromSnapshot(undefined)]),
    ).toEqual(['Dune', undefined, undefined]);

    await raw('bad').set(BAD_BOOK);
    const snapshot = await db.collection('books').get();
    const results: SafeResult<Book | undefined>[] = snapshot.docs.map(books.safeFromSnapshot);
    const present: [Book, SafeResult<Book>] = [
      books.fromSnapshot(snapshot.docs[1]!),
      books.safeFromSnapshot(snapshot.docs[1]!),
    ];
    expect(titles([present[0], present[1].data])).toEqual(['Dune', 'Dune']);
    expect(results.map(({ data, error }) => data?.title ?? error?.location)).toEqual(['books/bad', 'Dune']);
    const errors: MappingError[] = [];
    expect(titles(books.listFromSnapshot(snapshot, { onInvalid: (error) => errors.push(error) }))).toEqual([
      'Dune',
    ]);
    expect(errors).toHaveLength(1);
    expect(() => books.listFromSnapshot(snapshot)).toThrow(MappingError);
  });

  it("reads a trigger's change", async () => {
    const snapshotOf = async (data: object) => {
      await raw('dune').set(data);
      return (await db.collection('books').get()).docs[0]!;
    };
    const before = await snapshotOf({ title: 'Dune', pages: 1, publisher: { town: 'Oslo' } });
    const after = await snapshotOf({ title: 'Dune', pages: 1, publisher: { town: 'Rome' }, other: 1 });
    const update: ModelChange<Book> = books.fromChange({ before, after });
    expect([update.before.publisher?.city, update.after.publisher?.city, update.changed]).toEqual([
      'Oslo',
      'Rome',
      ['publisher.city'],
    ]);

    const errors: MappingError[] = [];
    const repair = books.fromChange(
      { before: await snapshotOf(BAD_BOOK), after },
      { onInvalid: (error) => errors.push(error) },
    );
    expect([repair.before, repair.after?.title, errors.length]).toEqual([undefined, 'Dune', 1]);
    expect(books.fromChange(undefined)).toEqual({ before: undefined, after: undefined, changed: [] });
  });

  it('has a repository', () => {
    const open = <T extends object>(
      converter: FirestoreConverter<T>,
      path: string,
    ): Repository<T, Query<unknown>, FieldValue> => repository(converter, db.collection(path));
    return checkRepository<Query<unknown>, FieldValue>({
      books: open(books, 'books'),
      authors: open(firestoreConverter(Author), 'authors'),
      long: db.collection('books').where(books.where('numberOfPages', '>', 450)),
      onePageMore: { numberOfPages: FieldValue.increment(1) },
    });
  });

  it('listens', ON_LISTEN_STREAM, () =>
    checkListeners({
      one: (next, error: ErrorHandler): Unsubscribe => watch(books, typed('dune'), next, error),
      all: (next, error) => watchList(books, db.collection('books'), next, error),
      store: (id, data) => raw(id).set(data),
    }),
  );
});
