import { EventEmitter, once } from 'node:events';
import type { Firestore } from 'firebase-admin/firestore';
import { onDocumentUpdated } from 'firebase-functions/v2/firestore';
import { firestoreConverter } from 'firecodable/firestore/admin';
import { serveFirestoreTriggers, triggersUnavailable } from '../../emulator/triggers.js';
import { Book } from './models.js';
import { heading, show, summaryOf } from './print.js';

const books = firestoreConverter(Book);

const onBookUpdated = onDocumentUpdated('books/{id}', (event) => {
  if (!event.data) return;
  const { before, after, changed } = books.fromChange(event.data);
  show('before', summaryOf([before]));
  show('after', summaryOf([after]));
  show('changed', changed);
});

/** Updates a book, and waits for the emulator to fire a function. */
export async function showTrigger(db: Firestore, projectId: string): Promise<void> {
  heading('A Cloud Functions trigger');
  const reason = triggersUnavailable();
  if (reason !== undefined) return show('skipped', reason);

  const events = new EventEmitter();
  const served = await serveFirestoreTriggers(
    projectId,
    { onBookUpdated },
    { onSettled: (_name, error) => events.emit(error === undefined ? 'done' : 'error', error) },
  );
  try {
    await Promise.all([
      once(events, 'done'),
      db.doc('books/emma').update(books.patch({ numberOfPages: 512 })),
    ]);
  } finally {
    await served.close();
  }
}
