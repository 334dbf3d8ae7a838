import * as web from 'firebase/firestore';
import * as lite from 'firebase/firestore/lite';
import * as admin from 'firebase-admin/firestore';
import { firestoreConverter as webConverter } from 'firecodable/firestore';
import { firestoreConverter as adminConverter } from 'firecodable/firestore/admin';
import { firestoreConverter as liteConverter } from 'firecodable/firestore/lite';
import {
  adminFirestore,
  type Connection,
  emulator,
  liteFirestore,
  rest,
  webFirestore,
} from '../program/emulators.js';
import { fromWire, toWire } from './firestore-wire.js';
import { PATH, repeat, type Store } from './store.js';

/** An SDK in the web SDK's vocabulary. */
type Sdk = Store['sdk'] & Pick<typeof web, 'doc' | 'getDocFromServer' | 'setDoc'>;

function open(
  { db, projectId, close }: Connection<any>,
  sdk: Sdk,
  converterFor: typeof webConverter,
  has64Bits = false,
): Store {
  const root = `projects/${projectId}/databases/(default)/documents`;
  const url = `${emulator('FIRESTORE_EMULATOR_HOST').origin}/v1/${root}/${PATH}`;
  const document = sdk.doc(db as web.Firestore, PATH);
  return {
    kind: 'firestore',
    has64Bits,
    sdk,
    close,
    reference: (path) => sdk.doc(db as web.Firestore, path),
    put: (data) => rest(url, 'PATCH', { fields: toWire(data, root) }),
    get: async () => fromWire((await rest(url)).fields ?? {}, root),
    map({ model, options }, compile, times) {
      const converter = converterFor<object>(model, { ...options, compile, firestore: db });
      const typed = document.withConverter(converter);
      return {
        async read() {
          const snapshot = await sdk.getDocFromServer(typed);
          return repeat(times, () => snapshot.data()!);
        },
        write(value) {
          if (times > 1) repeat(times - 1, () => converter.toFirestore(value));
          return sdk.setDoc(typed, value);
        },
      };
    },
  };
}

const liteSdk: any = { ...lite, getDocFromServer: lite.getDoc };

const adminSdk: any = {
  Timestamp: admin.Timestamp,
  GeoPoint: admin.GeoPoint,
  DocumentReference: admin.DocumentReference,
  VectorValue: admin.FieldValue.vector([0]).constructor,
  vector: admin.FieldValue.vector,
  doc: (db: admin.Firestore, path: string) => db.doc(path),
  getDocFromServer: (document: admin.DocumentReference) => document.get(),
  setDoc: (document: admin.DocumentReference, value: object) => document.set(value),
};

export const firestoreStores = {
  web: async () => open(webFirestore(), web, webConverter),
  lite: async () => open(liteFirestore(), liteSdk, liteConverter as any),
  admin: async () => open(adminFirestore(), adminSdk, adminConverter as any),
  'admin with useBigInt': async () =>
    open(adminFirestore({ useBigInt: true }), adminSdk, adminConverter as any, true),
};
