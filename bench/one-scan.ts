// Scans the orders of one project on the emulator, and prints the cost as JSON. `scans.ts` runs it.
import { strictEqual } from 'node:assert';
import { deleteApp, initializeApp } from 'firebase-admin/app';
import { FieldPath, getFirestore, type QueryDocumentSnapshot } from 'firebase-admin/firestore';
import { audit, migrate } from 'firecodable/tools';
import { firestore as admin } from './databases.js';
import { realistic } from './documents/realistic.js';

const PAGE_SIZE = 25_000;

const [job = '', projectId, count] = process.argv.slice(2);
const app = initializeApp({ projectId });
const firestore = getFirestore(app);
const config = { firestore: { orders: realistic(admin.forms).model } };

/** Streams pages by id, as `audit` does, and only asks each snapshot for its data. */
async function bare(): Promise<number> {
  let query = firestore.collection('orders').orderBy(FieldPath.documentId()).limit(PAGE_SIZE);
  for (let documents = 0, pages = 1; ; pages++) {
    let last: QueryDocumentSnapshot | undefined;
    for await (last of query.stream() as unknown as AsyncIterable<QueryDocumentSnapshot>) {
      last.data();
      documents++;
    }
    if (documents < pages * PAGE_SIZE) return documents;
    query = query.startAfter(last);
  }
}

const JOBS: Record<string, () => Promise<number | undefined>> = {
  bare,
  audit: async () => (await audit(config, { firestore })).collections[0]?.documents,
  migrate: async () => (await migrate(config, { firestore })).collections[0]?.documents,
};

const start = performance.now();
strictEqual(await JOBS[job]?.(), Number(count));
const seconds = (performance.now() - start) / 1000;
console.log(JSON.stringify({ seconds, megabytes: process.resourceUsage().maxRSS / 1024 }));
await deleteApp(app);
