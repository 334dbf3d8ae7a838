import type { Book } from './book.js';

/** What the page needs from a database. */
export interface Shelf {
  readonly name: string;
  add(book: Book): Promise<unknown>;
  /** Hands out the latest books, newest first, after every change. A bad one goes to `error` and is left out. */
  watch(next: (books: Book[]) => void, error: (error: Error) => void): () => void;
}

/** How many books a shelf shows. */
export const SHELF_SIZE = 200;
