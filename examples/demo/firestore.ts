import { EventEmitter, once } from 'node:events';
import type { Firestore } from 'firebase-admin/firestore';
import { firestoreConverter, watchList } from 'firecodable/firestore/admin';
import { Book, BOOKS } from './models.js';
import { heading, show, summaryOf } from './print.js';

const books = firestoreConverter(Book);

/** Saves, queries and listens in Firestore, and reads a document that does not fit the model. */
export async function showFirestore(db: Firestore): Promise<void> {
  heading('Firestore');
  const shelf = db.collection('books').withConverter(books);
  await Promise.all(Object.entries(BOOKS).map(([id, book]) => shelf.doc(id).set(book)));
  show('stored', (await db.doc('books/dune').get()).data());
  show('instance', (await shelf.doc('dune').get()).data());

  const byLength = shelf.orderBy(books.storedPath('numberOfPages'));
  const longBooks = byLength.where(books.where('numberOfPages', '>', 450));
  show('over 450', summaryOf(books.listFromSnapshot(await longBooks.get())));

  const events = new EventEmitter();
  const stop = watchList(
    books,
    byLength,
    (list) => events.emit('list', list),
    (error) => events.emit('error', error),
  );
  await once(events, 'list');
  const [[list]] = await Promise.all([
    once(events, 'list'),
    shelf.doc('dune').update(books.patch({ numberOfPages: 896 })),
  ]);
  stop();
  show('listener', `${summaryOf(list)}, after a patch of Dune`);

  await db.doc('books/dune').update({ pages: '412' });
  const result = books.safeFromSnapshot(await db.doc('books/dune').get());
  if (!result.success) show('bad data', result.error.message);
}
