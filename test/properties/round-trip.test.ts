import { randomUUID } from 'node:crypto';
import fc from 'fast-check';
import { deleteApp, initializeApp } from 'firebase/app';
import * as rtdb from 'firebase/database';
import * as web from 'firebase/firestore';
import * as lite from 'firebase/firestore/lite';
import * as adminApp from 'firebase-admin/app';
import * as admin from 'firebase-admin/firestore';
import { databaseConverter } from 'firecodable/database';
import { firestoreConverter } from 'firecodable/firestore';
import { firestoreConverter as adminConverter } from 'firecodable/firestore/admin';
import { firestoreConverter as liteConverter } from 'firecodable/firestore/lite';
import { expect, it, onTestFinished } from 'vitest';
import { openNamespace } from '../emulator/database-clients.js';
import { stores } from '../support/stores.js';
import { randomCase, type RandomModel } from './random-models.js';
import { ON_LISTEN_STREAM } from '../support/listen-stream.js';

const seed = 20_240_305;

it.each(stores)('random models come back from $name, and are written alike again', (store) =>
  fc.assert(
    fc.asyncProperty(randomCase(), async ({ type, value }) => {
      const { read, write } = store.map(type);
      const stored = write(value);
      const instance = await read(stored);
      expect(instance).toBeInstanceOf(type);
      expect(instance).toEqual({ ...value, id: store.id });
      expect(write(instance)).toStrictEqual(stored);
    }),
    { seed, numRuns: 200 },
  ),
);

type Trip = (type: RandomModel['type'], value: object) => Promise<unknown>;

/** Each model is written under the id `a`, and must come back through every trip. */
function expectRoundTrips(...trips: Trip[]): Promise<void> {
  const property = fc.asyncProperty(randomCase(), async ({ type, value }) => {
    for (const trip of trips) expect(await trip(type, value)).toEqual({ ...value, id: 'a' });
  });
  return fc.assert(property, { seed: seed + 1, numRuns: 25, endOnFailure: true });
}

it('random models go from one RTDB SDK to the other', () => {
  const namespace = openNamespace();
  const [byWeb, byAdmin] = [rtdb.ref(namespace.web(), 'things/a'), namespace.admin().ref('things/a')];
  return expectRoundTrips(
    async (type, value) => {
      await rtdb.set(byWeb, databaseConverter(type).toDatabase(value));
      return databaseConverter(type).fromSnapshot(await byAdmin.get());
    },
    async (type, value) => {
      await byAdmin.set(databaseConverter(type).toDatabase(value));
      return databaseConverter(type).fromSnapshot(await rtdb.get(byWeb));
    },
  );
});

it('random models go from each Firestore SDK to another', ON_LISTEN_STREAM, ({ skip }) => {
  const missing = process.env.FIRESTORE_EMULATOR_MISSING;
  if (missing) skip(missing);
  const options = { projectId: `demo-${randomUUID().slice(0, 8)}` };
  const settings = { host: process.env.FIRESTORE_EMULATOR_HOST, ssl: false };
  const [webApp, liteApp] = [initializeApp(options, randomUUID()), initializeApp(options, randomUUID())];
  const server = adminApp.initializeApp(options, randomUUID());
  onTestFinished(async () => {
    await Promise.all([deleteApp(webApp), deleteApp(liteApp), adminApp.deleteApp(server)]);
  });
  const byWeb = web.doc(web.initializeFirestore(webApp, settings), 'things/a');
  const byLite = lite.doc(lite.initializeFirestore(liteApp, settings), 'things/a');
  const byAdmin = admin.getFirestore(server).doc('things/a');

  return expectRoundTrips(
    async (type, value) => {
      await web.setDoc(byWeb.withConverter(firestoreConverter(type)), value);
      return (await byAdmin.withConverter(adminConverter(type)).get()).data();
    },
    async (type, value) => {
      await byAdmin.withConverter(adminConverter(type)).set(value);
      return (await lite.getDoc(byLite.withConverter(liteConverter(type)))).data();
    },
    async (type, value) => {
      await lite.setDoc(byLite.withConverter(liteConverter(type)), value);
      return (await web.getDocFromServer(byWeb.withConverter(firestoreConverter(type)))).data();
    },
  );
});
