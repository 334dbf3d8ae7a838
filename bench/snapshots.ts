import { deleteApp, initializeApp } from 'firebase-admin/app';
import { type DataSnapshot, getDatabase } from 'firebase-admin/database';
import { getFirestore } from 'firebase-admin/firestore';
import { PROJECT_ID, startEmulators } from '../emulator/index.js';
import { contendersFor, sourcesOf } from './contenders.js';
import { firestore, realtime, type Source } from './databases.js';
import type { Document } from './documents/document.js';
import { documentsFor } from './mapping-alone.js';
import { mapping, race } from './measure.js';
import { multiplesOf, printTable } from './report.js';

const MAX_DOCUMENTS = 100;

function storedSamplesOf(document: Document): Source[] {
  return sourcesOf(document, Math.min(document.batch, MAX_DOCUMENTS));
}

async function raceInFirestore(document: Document): Promise<Record<string, string>> {
  const collection = getFirestore().collection(document.name);
  const sources = storedSamplesOf(document);
  await Promise.all(sources.map((source) => collection.doc(source.id).set(source.data())));
  const tasks: Record<string, () => void> = {};
  for (const [name, { decode, encode }] of Object.entries(contendersFor(document, firestore))) {
    const { docs } = await collection.withConverter({ fromFirestore: decode, toFirestore: encode }).get();
    tasks[name] = mapping(docs, (snapshot) => snapshot.data());
  }
  return multiplesOf(`Firestore, ${document.name}`, race(tasks), sources.length);
}

async function raceInDatabase(document: Document): Promise<Record<string, string>> {
  const node = getDatabase().ref(document.name);
  await node.set(Object.fromEntries(storedSamplesOf(document).map((source) => [source.id, source.data()])));
  const children: DataSnapshot[] = [];
  (await node.get()).forEach((child) => void children.push(child));
  const sources = children.map((child): Source =>
    Object.assign(child, { id: child.key ?? '', data: child.val }),
  );
  const contenders = Object.entries(contendersFor(document, realtime));
  const tasks = Object.fromEntries(contenders.map(([name, { decode }]) => [name, mapping(sources, decode)]));
  return multiplesOf(`RTDB, ${document.name}`, race(tasks), sources.length);
}

/** Decoding from the admin SDK's own snapshots, with the work that it does in `data()` and `val()`. */
export async function benchSnapshots(): Promise<void> {
  const emulators = await startEmulators();
  const app = initializeApp({
    projectId: PROJECT_ID,
    databaseURL: `http://${emulators.databaseHost}?ns=${PROJECT_ID}`,
  });
  try {
    const rows: Record<string, string>[] = [];
    if (emulators.firestoreMissing) console.log(`\nNo Firestore snapshots. ${emulators.firestoreMissing}`);
    else for (const document of documentsFor(firestore)) rows.push(await raceInFirestore(document));
    for (const document of documentsFor(realtime)) rows.push(await raceInDatabase(document));
    printTable('Decoding real snapshots, as multiples of hand-written code', rows);
  } finally {
    await deleteApp(app);
    await emulators.stop();
  }
}
