import { EventEmitter, once } from 'node:events';
import type { Database } from 'firebase-admin/database';
import { databaseConverter, watchList } from 'firecodable/database/admin';
import { Book, BOOKS } from './models.js';
import { heading, show, summaryOf } from './print.js';

const books = databaseConverter(Book);

/** Saves, queries and listens in the Realtime Database, and reads a node that does not fit the model. */
export async function showDatabase(db: Database): Promise<void> {
  heading('Realtime Database (a local stand-in)');
  const shelf = db.ref('books');
  await Promise.all(Object.entries(BOOKS).map(([id, book]) => shelf.child(id).set(books.toDatabase(book))));
  const dune = await shelf.child('dune').get();
  show('stored', dune.val());
  show('instance', books.fromSnapshot(dune));

  const byLength = shelf.orderByChild(books.storedPath('numberOfPages'));
  const longBooks = await byLength.startAfter(450).once('value');
  show('over 450', summaryOf(books.listFromSnapshot(longBooks)));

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
    shelf.child('dune').update(books.patch({ numberOfPages: 896 })),
  ]);
  stop();
  show('listener', `${summaryOf(list)}, after a patch of Dune`);

  await shelf.child('dune/title').remove();
  const result = books.safeFromSnapshot(await shelf.child('dune').get());
  if (!result.success) show('bad data', result.error.message);
}
