import {
  type InvalidOptions,
  type JsonConverter,
  jsonConverter,
  type JsonObject,
  MappingError,
  type SafeResult,
} from 'firecodable';
import { expect, it } from 'vitest';
import { BAD_BOOK, Book, dune, issuesOf, titles } from './library.js';
import { plain } from './plain.js';

const books: JsonConverter<Book> = jsonConverter(Book);
const DUNE = { id: 'dune', title: 'Dune', pages: 412, tags: [], isbn: null };

it('reads data and text', () => {
  for (const book of [DUNE, JSON.stringify(DUNE)].map(books.fromJson)) {
    expect(book).toBeInstanceOf(Book);
    expect(plain(book)).toEqual(plain(dune({ id: 'dune' })));
  }
});

it('writes an instance or a plain object', () => {
  const written: JsonObject[] = [dune({ id: 'dune' }), { id: 'dune', title: 'Dune', numberOfPages: 412 }].map(
    books.toJson,
  );
  expect(written).toEqual([DUNE, DUNE]);
});

it('reads without throwing', () => {
  const results: SafeResult<Book>[] = [DUNE, BAD_BOOK].map(books.safeFromJson);
  expect(results.map((result) => (result.success ? result.data.title : result.error.name))).toEqual([
    'Dune',
    'MappingError',
  ]);
  const { data, error } = books.safeFromJson(DUNE);
  if (error) throw error;
  expect(data.numberOfPages).toBe(412);
});

it('reads a list, and leaves out what onInvalid is told of', () => {
  const errors: MappingError[] = [];
  const options: InvalidOptions = { onInvalid: (error) => errors.push(error) };
  expect(titles(books.listFromJson([BAD_BOOK, DUNE], options))).toEqual(['Dune']);
  expect(errors).toEqual([expect.any(MappingError)]);
  expect(() => books.listFromJson([BAD_BOOK])).toThrow(MappingError);
});

it('fills an instance, or leaves it as it was', () => {
  class Signed extends Book {
    readonly isSigned = true;
  }
  const book = Object.assign(new Signed(), { title: 'Dune', numberOfPages: 412 });
  const filled: Signed = books.fill(book, { pages: 500 });
  expect(filled).toBe(book);
  expect(issuesOf(() => books.fill(book, BAD_BOOK))).toEqual(['type numberOfPages']);
  expect([book.title, book.numberOfPages]).toEqual(['Dune', 500]);
});
