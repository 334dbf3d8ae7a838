import process from 'node:process';
import { initializeApp } from 'firebase-admin/app';
import { getDatabase } from 'firebase-admin/database';
import { getFirestore } from 'firebase-admin/firestore';
import { DocumentId, Field, jsonConverter, optional, ServerTimestamp, shape } from 'firecodable';
import { databaseConverter, repository } from 'firecodable/database/admin';
import { firestoreConverter } from 'firecodable/firestore/admin';

const Book = shape({
  id: DocumentId,
  title: String,
  numberOfPages: Field(Number, { name: 'pages' }),
  author: shape({ name: String, born: optional(Date) }),
  createdAt: ServerTimestamp,
});
const dune = {
  id: 'dune',
  title: 'Dune',
  numberOfPages: 412,
  author: { name: 'Herbert', born: new Date(0) },
};

const [store, projectId, place] = process.argv.slice(2);
const databaseURL = `http://${process.env.FIREBASE_DATABASE_EMULATOR_HOST}?ns=${projectId}`;
const app = initializeApp({ projectId, databaseURL });

async function inFirestore() {
  const raw = getFirestore(app).collection(place);
  const books = firestoreConverter(Book);
  const shelf = raw.withConverter(books);
  await shelf.doc('dune').set(dune);
  await shelf.doc('dune').update(books.patch({ numberOfPages: 500 }));
  const found = await shelf.where(books.where('numberOfPages', '>', 450)).get();
  return [found.docs[0].data(), (await raw.doc('dune').get()).data()];
}

async function inDatabase() {
  const raw = getDatabase(app).ref(place);
  const books = repository(databaseConverter(Book), raw);
  await books.save(dune);
  await books.update('dune', { numberOfPages: 500 });
  return [await books.get('dune'), (await raw.child('dune').get()).val()];
}

const [book, stored] = await (store === 'firestore' ? inFirestore() : inDatabase());
const report = { book, json: jsonConverter(Book).toJson(book), storedKeys: Object.keys(stored).sort() };
// The open connections would keep the process alive.
process.stdout.write(JSON.stringify(report), () => process.exit());
