import { type Changes, create, MappingError, NotFoundError, Ref } from 'firecodable';
import type { Repository } from 'firecodable/firestore';
import { expect } from 'vitest';
import { Author, type Book, dune, emma, titles } from './library.js';
import { plain } from './plain.js';

/** Empty repositories on `books` and `authors`, with what only their SDK can make. */
export interface Shelves<Query, Sentinel> {
  books: Repository<Book, Query, Sentinel>;
  authors: Repository<Author, Query, Sentinel>;
  /** The books of more than 450 pages. */
  long: Query;
  /** Adds one to `numberOfPages`. */
  onePageMore: Changes<Book, never, Sentinel>;
}

function saveAll<T, Query, Sentinel>(
  repository: Repository<T, Query, Sentinel>,
  models: T[],
): Promise<string[]> {
  return Promise.all(models.map(repository.save));
}

/** Uses every member of a repository. */
export async function checkRepository<Query, Sentinel>({
  books,
  authors,
  long,
  onePageMore,
}: Shelves<Query, Sentinel>): Promise<void> {
  const frank = create(Author, { name: 'Frank' });
  const frankId: string = await authors.save(frank);
  expect(frank.id).toBe(frankId);
  const ids = await saveAll(books, [
    dune({ id: 'dune', author: Ref.to(frank) }),
    emma({ id: 'emma', author: Ref.to('gone') }),
  ]);
  expect(ids).toEqual(['dune', 'emma']);

  expect(titles(await Promise.all(ids.map(books.get)))).toEqual(['Dune', 'Emma']);
  expect(titles(await Promise.all(['none', 'dune'].map(books.find)))).toEqual([undefined, 'Dune']);
  expect(titles(await books.getMany(['emma', 'none', 'dune']))).toEqual(['Emma', undefined, 'Dune']);
  expect(titles(await books.list())).toEqual(['Dune', 'Emma']);
  expect((await Promise.all([long].map(books.list))).map(titles)).toEqual([['Emma']]);
  await expect(books.get('none')).rejects.toMatchObject({ name: 'NotFoundError', location: 'books/none' });
  await expect(books.get('a/b')).rejects.toBeInstanceOf(MappingError);

  const { author } = await books.get('dune');
  expect(author?.isLoaded).toBe(false);
  const loaded: Author | undefined = await books.load(author!);
  expect([loaded?.name, author?.isLoaded, author?.value?.name]).toEqual(['Frank', true, 'Frank']);
  const populated: Book[] = await books.populate(await books.list(), 'author');
  expect(populated.map((book) => [book.author?.isLoaded, book.author?.value?.name])).toEqual([
    [true, 'Frank'],
    [true, undefined],
  ]);

  await books.update('dune', onePageMore);
  await books.update<'publisher.city'>('dune', { 'publisher.city': 'Rome' } as Changes<
    Book,
    'publisher.city',
    Sentinel
  >);
  await expect(books.update('none', onePageMore)).rejects.toBeInstanceOf(NotFoundError);
  const edited: Book = await books.modify('dune', (book) => {
    book.tags.push('classic');
  });
  expect([edited.numberOfPages, edited.publisher?.city, plain(edited.tags)]).toEqual([
    413,
    'Rome',
    ['classic'],
  ]);
  await books.modify('emma', (book) => emma({ ...book, title: 'Emma II' }));
  expect((await books.list()).map((book) => [book.title, plain(book.tags)])).toEqual([
    ['Dune', ['classic']],
    ['Emma II', []],
  ]);

  await Promise.all([edited, 'emma', 'none'].map(books.remove));
  expect(await books.list()).toEqual([]);
}
