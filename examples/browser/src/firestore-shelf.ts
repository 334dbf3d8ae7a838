import { addDoc, collection, limit, query } from 'firebase/firestore';
import { firestoreConverter, watchList } from 'firecodable/firestore';
import { Book } from './book.js';
import { firestore } from './firebase.js';
import { type Shelf, SHELF_SIZE } from './shelf.js';

// With estimates, a new book has its time before the server has answered.
const converter = firestoreConverter(Book, { serverTimestamps: 'estimate' });
const books = collection(firestore, 'books').withConverter(converter);
const latest = query(books, converter.orderBy('addedAt', 'desc'), limit(SHELF_SIZE));

/** The books in Firestore. */
export const firestoreShelf: Shelf = {
  name: 'Firestore',
  add: (book) => addDoc(books, book),
  watch: (next, error) => watchList(converter, latest, next, error),
};
