import {
  collection,
  doc,
  type DocumentReference,
  type FieldValue,
  type Firestore,
  getDoc,
  getDocs,
  increment,
  or,
  query,
  type Query,
  type QueryDocumentSnapshot,
  setDoc,
  startAfter,
  Timestamp,
  updateDoc,
} from 'firebase/firestore/lite';
import { MappingError, type ModelChange, Ref, type SafeResult } from 'firecodable';
import {
  type FirestoreConverter,
  firestoreConverter,
  type FirestoreConverterOptions,
  type Repository,
  repository,
  type Stored,
} from 'firecodable/firestore/lite';
import { beforeEach, describe, expect, it } from 'vitest';
import { liteFirestore, NO_FIRESTORE } from './emulators.js';
import { Author, BAD_BOOK, Book, dune, emma, titles } from './library.js';

import { plain } from './plain.js';
import { checkRepository } from './repository-checks.js';

const books: FirestoreConverter<Book> = firestoreConverter(Book);

async function fetchAll<T>(converter: FirestoreConverter<T>, source: Query): Promise<T[]> {
  return (await getDocs(source.withConverter(converter))).docs.map((snapshot) => snapshot.data());
}

describe('firecodable/firestore/lite', { skip: NO_FIRESTORE }, () => {
  let db: Firestore;
  const raw = (id: string) => doc(db, 'books', id);
  const typed = (id: string): DocumentReference<Book, Stored<Book>> => raw(id).withConverter(books);
  const stored = async (id: string) => (await getDoc(raw(id))).data();

  beforeEach(() => {
    const connection = liteFirestore();
    db = connection.db;
    return connection.close;
  });

  it('writes and reads through withConverter', async () => {
    await setDoc(typed('dune'), dune());
    expect(await stored('dune')).toEqual({
      title: 'Dune',
      pages: 412,
      tags: [],
      isbn: null,
      createdAt: expect.any(Timestamp),
    });
    const book: Book | undefined = (await getDoc(typed('dune'))).data();
    expect(book).toBeInstanceOf(Book);
    expect(plain(book)).toEqual({ ...(plain(dune({ id: 'dune' })) as object), createdAt: expect.any(Date) });
  });

  it('can be wrapped in another converter', async () => {
    const wrapped = raw('dune').withConverter({
      toFirestore: (book: Book) => ({ ...books.toFirestore(book), wrapped: true }),
      fromFirestore: (snapshot: QueryDocumentSnapshot): Book => books.fromFirestore(snapshot),
    });
    await setDoc(wrapped, dune());
    expect([(await getDoc(wrapped)).data()?.title, (await stored('dune'))?.wrapped]).toEqual(['Dune', true]);
  });

  it('makes references with the firestore option', async () => {
    const options: FirestoreConverterOptions<Book> = {
      firestore: db,
      serverTimestamps: 'none',
      naming: 'PascalCase',
    };
    await setDoc(
      raw('dune').withConverter(firestoreConverter(Book, options)),
      dune({ author: Ref.to('frank') }),
    );
    expect((await stored('dune'))?.Author.path).toBe('authors/frank');
  });

  it('patches and merges', async () => {
    await setDoc(raw('dune'), { title: 'Dune', pages: 412, tags: ['a'], isbn: '1', other: 1 });
    const patch: Stored<Book> = books.patch({
      numberOfPages: increment(1),
      'publisher.city': 'Rome',
      tags: books.arrayUnion('tags', 'b', 'c'),
    });
    await updateDoc(typed('dune'), patch);
    await updateDoc(raw('dune'), books.patch({ tags: books.arrayRemove('tags', 'a') }));
    await setDoc(typed('dune'), { scores: { ada: 5 } }, { merge: true });
    await setDoc(
      typed('dune'),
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
    await setDoc(typed('dune'), dune({ tags: ['a'], published: new Date(5000) }));
    await setDoc(typed('emma'), emma());
    const shelf = collection(db, 'books');
    const found = await Promise.all(
      [
        query(
          shelf,
          or(books.where('numberOfPages', '>', 450), books.where('tags', 'array-contains', 'a')),
          books.orderBy('numberOfPages', 'desc'),
        ),
        query(shelf, books.orderBy('numberOfPages'), startAfter(books.storedValue('numberOfPages', 412))),
        query(shelf, books.where('published', '<=', new Date(5000))),
        query(shelf, books.where('id', 'in', ['emma'])),
        query(shelf, books.where(['tags'], 'array-contains-any', ['a', 'b'])),
      ].map((source) => fetchAll(books, source)),
    );
    expect(found.map(titles)).toEqual([['Emma', 'Dune'], ['Emma'], ['Dune'], ['Emma'], ['Dune']]);
    const operators = ['==', '!=', '<', '>='] as const;
    const compared = [
      ...operators.map((operator) => books.where('numberOfPages', operator, 474)),
      books.where('title', 'not-in', ['Dune']),
    ];
    const matches = await Promise.all(compared.map((filter) => fetchAll(books, query(shelf, filter))));
    expect(matches.map(titles)).toEqual([['Emma'], ['Dune'], ['Dune'], ['Emma'], ['Emma']]);
  });

  it('reads snapshots that have no converter', async () => {
    const absent = await getDoc(raw('dune'));
    await setDoc(typed('dune'), dune());
    const before = await getDoc(raw('dune'));
    const all: (Book | undefined)[] = (await getDocs(collection(db, 'books'))).docs.map(books.fromSnapshot);
    expect(
      titles([...all, books.fromSnapshot(absent), await getDoc(raw('dune')).then(books.fromSnapshot)]),
    ).toEqual(['Dune', undefined, 'Dune']);

    await updateDoc(raw('dune'), { pages: 1 });
    const change: ModelChange<Book | undefined> = books.fromChange({
      before,
      after: await getDoc(raw('dune')),
    });
    expect([change.before?.numberOfPages, change.after?.numberOfPages, change.changed]).toEqual([
      412,
      1,
      ['numberOfPages'],
    ]);

    await setDoc(raw('bad'), BAD_BOOK);
    const snapshot = await getDocs(collection(db, 'books'));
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

  it('has a repository', async () => {
    const shelf = collection(db, 'books');
    const open = <T extends object>(
      converter: FirestoreConverter<T>,
      path: string,
    ): Repository<T, Query<unknown>, FieldValue> => repository(converter, collection(db, path));
    await checkRepository<Query<unknown>, FieldValue>({
      books: repository(books, shelf.withConverter(books)),
      authors: open(firestoreConverter(Author), 'authors'),
      long: query(shelf, books.where('numberOfPages', '>', 450)),
      onePageMore: { numberOfPages: increment(1) },
    });
    await open(books, 'books').save(dune({ id: 'dune' }));
    await open(books, 'books').update('dune', { 'scores.ada': increment(2) });
    expect((await stored('dune'))?.scores).toEqual({ ada: 2 });
  });
});
