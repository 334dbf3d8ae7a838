import { limitToLast, orderByKey, push, query, ref } from 'firebase/database';
import { databaseConverter, watchList } from 'firecodable/database';
import { Book } from './book.js';
import { database } from './firebase.js';
import { type Shelf, SHELF_SIZE } from './shelf.js';

const converter = databaseConverter(Book);
const books = ref(database, 'books');
// The keys that `push` makes are in order of time, and need no index.
const latest = query(books, orderByKey(), limitToLast(SHELF_SIZE));

/** The books in the Realtime Database. */
export const databaseShelf: Shelf = {
  name: 'Realtime Database',
  add: async (book) => push(books, converter.toDatabase(book)),
  watch: (next, error) => watchList(converter, latest, (oldestFirst) => next(oldestFirst.reverse()), error),
};
