import { MappingError } from 'firecodable';
import { expect, onTestFinished } from 'vitest';
import { PATIENTLY } from './emulators.js';
import { BAD_BOOK, type Book, titles } from './library.js';

type Listen<Value> = (next: (value: Value) => void, error: (error: Error) => void) => () => void;

export interface Listeners {
  /** Listens to `books/dune`. */
  one: Listen<Book | undefined>;
  /** Listens to the empty collection `books`. */
  all: Listen<Book[]>;
  /** Stores a book's data with the SDK alone. */
  store(id: string, data: object): Promise<unknown>;
}

/** Uses `watch` and `watchList`. */
export async function checkListeners({ one, all, store }: Listeners): Promise<void> {
  const [books, lists, errors]: [(Book | undefined)[], Book[][], Error[]] = [[], [], []];
  const onError = (error: Error) => errors.push(error);
  onTestFinished(one((book) => books.push(book), onError));
  onTestFinished(all((list) => lists.push(list), onError));
  await expect.poll(() => [books[0], books.length > 0, lists[0]], PATIENTLY).toEqual([undefined, true, []]);

  await store('dune', { title: 'Dune', pages: 412 });
  await expect.poll(() => titles([books.at(-1), ...lists.at(-1)!]), PATIENTLY).toEqual(['Dune', 'Dune']);

  await store('bad', BAD_BOOK);
  await store('emma', { title: 'Emma', pages: 474 });
  await expect.poll(() => titles(lists.at(-1)!), PATIENTLY).toEqual(['Dune', 'Emma']);
  expect(errors[0]).toBeInstanceOf(MappingError);
}
