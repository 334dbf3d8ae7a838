import { randomUUID } from 'node:crypto';
import { deleteApp, initializeApp } from 'firebase/app';
import * as webSdk from 'firebase/firestore';
import * as liteSdk from 'firebase/firestore/lite';
import * as adminApp from 'firebase-admin/app';
import * as adminSdk from 'firebase-admin/firestore';
import * as webLibrary from 'firecodable/firestore';
import * as adminLibrary from 'firecodable/firestore/admin';
import * as liteLibrary from 'firecodable/firestore/lite';
import { describe, onTestFinished } from 'vitest';
import { adminVector } from './admin-vector.js';
import { project, useFirestoreProject } from './firestore-project.js';
import { perTest } from './per-test.js';
import { ON_LISTEN_STREAM } from './listen-stream.js';

/**
 * One SDK with its entry of the library, in the web SDK's vocabulary, so that a test is written once. What needs
 * a Firestore instance is bound to that of the running test.
 */
export type FirestoreSdk = Omit<typeof webSdk & typeof webLibrary, keyof Bound> & Bound;

interface Bound {
  name: 'web' | 'lite' | 'admin';
  db(): webSdk.Firestore;
  doc(path: string): webSdk.DocumentReference;
  collection(path: string): webSdk.CollectionReference;
  bytes(...values: number[]): webSdk.Bytes;
}

webSdk.setLogLevel('silent');
liteSdk.setLogLevel('silent');

function clientSdk(name: 'web' | 'lite', sdk: any, library: object): FirestoreSdk {
  const db = perTest(() => {
    const app = initializeApp({ projectId: project.id }, randomUUID());
    onTestFinished(() => deleteApp(app));
    const { hostname, port } = new URL(`http://${process.env.FIRESTORE_EMULATOR_HOST}`);
    const firestore = sdk.getFirestore(app);
    sdk.connectFirestoreEmulator(firestore, hostname, Number(port));
    return firestore;
  });
  return {
    getAggregateFromServer: sdk.getAggregate,
    ...sdk,
    ...library,
    name,
    db,
    doc: (path: string) => sdk.doc(db(), path),
    collection: (path: string) => sdk.collection(db(), path),
    bytes: (...values: number[]) => sdk.Bytes.fromUint8Array(Uint8Array.from(values)),
  };
}

export const web = clientSdk('web', webSdk, webLibrary);
export const lite = clientSdk('lite', liteSdk, liteLibrary);

// The emulator applies rules to a caller with an unsigned user token, and not to the owner.
const USER_TOKEN = [{ alg: 'none' }, { sub: 'ada' }]
  .map((part) => `${Buffer.from(JSON.stringify(part)).toString('base64url')}.`)
  .join('');

/** The admin SDK's instance for the running test, with its own types. */
export const adminFirestore = perTest(() => {
  const app = adminApp.initializeApp({ projectId: project.id }, randomUUID());
  const firestore = adminSdk.getFirestore(app);
  if (project.hasRules) firestore.settings({ customHeaders: { Authorization: `Bearer ${USER_TOKEN}` } });
  onTestFinished(() => adminApp.deleteApp(app));
  return firestore;
});

const { AggregateField, FieldValue, Filter } = adminSdk;
const method =
  (name: string) =>
  (target: any, ...rest: unknown[]) =>
    target[name](...rest);
const constraint =
  (name: string) =>
  (...values: unknown[]) =>
  (query: any) =>
    query[name](...values);

export const admin: FirestoreSdk = {
  ...(adminSdk as any),
  ...adminLibrary,
  name: 'admin',
  db: adminFirestore,
  doc: (path: string) => adminFirestore().doc(path),
  collection: (path: string) => adminFirestore().collection(path),
  bytes: (...values: number[]) => Buffer.from(values),
  collectionGroup: method('collectionGroup'),
  writeBatch: method('batch'),
  runTransaction: method('runTransaction'),
  getDoc: method('get'),
  getDocs: method('get'),
  addDoc: method('add'),
  setDoc: method('set'),
  updateDoc: method('update'),
  onSnapshot: method('onSnapshot'),
  getAggregateFromServer: (query: any, fields: object) => query.aggregate(fields).get(),
  query: (base: any, ...parts: unknown[]) =>
    parts.reduce((query: any, part) => (typeof part === 'function' ? part(query) : query.where(part)), base),
  orderBy: constraint('orderBy'),
  limit: constraint('limit'),
  startAfter: constraint('startAfter'),
  or: Filter.or,
  and: Filter.and,
  sum: AggregateField.sum,
  serverTimestamp: FieldValue.serverTimestamp,
  increment: FieldValue.increment,
  deleteField: FieldValue.delete,
  arrayUnion: FieldValue.arrayUnion,
  vector: adminVector,
};

export const FIRESTORE_SDKS = [web, lite, admin];

/** Runs a suite against each SDK, each test in an empty project. */
export function describeFirestore(
  title: string,
  suite: (sdk: FirestoreSdk) => void,
  sdks = FIRESTORE_SDKS,
): void {
  for (const sdk of sdks) {
    describe(`${title} (${sdk.name})`, sdk === lite ? {} : ON_LISTEN_STREAM, () => {
      useFirestoreProject();
      suite(sdk);
    });
  }
}
