import * as web from 'firebase/database';
import * as sdk from 'firebase/firestore';
import { type DatabaseConverter, databaseConverter as webConverter } from 'firecodable/database';
import { databaseConverter as adminConverter } from 'firecodable/database/admin';
import { adminRealtime, type Connection, emulator, rest, webRealtime } from '../program/emulators.js';
import { PATH, repeat, steadyTime, type Store } from './store.js';

interface Node {
  get(): Promise<Parameters<DatabaseConverter<object>['fromSnapshot']>[0]>;
  set(value: unknown): Promise<void>;
}

const steady = (_: string, value: unknown) => (typeof value === 'number' ? steadyTime(value) : value);

function open(
  { projectId, close }: Connection<unknown>,
  node: Node,
  converterFor: typeof webConverter,
): Store {
  const url = `${emulator('FIREBASE_DATABASE_EMULATOR_HOST').origin}/${PATH}.json?ns=${projectId}`;
  return {
    kind: 'database',
    has64Bits: false,
    sdk,
    close,
    put: (data) => rest(url, 'PUT', data),
    get: async () => JSON.parse(JSON.stringify(await rest(url), steady)),
    map({ model, options }, compile, times) {
      const converter = converterFor<object>(model, { ...options, compile });
      return {
        async read() {
          const snapshot = await node.get();
          return repeat(times, () => converter.fromSnapshot(snapshot)!);
        },
        write: (value) => node.set(repeat(times, () => converter.toDatabase(value))),
      };
    },
  };
}

export const databaseStores = {
  async web() {
    const connection = await webRealtime();
    const node = web.ref(connection.db, PATH);
    return open(connection, { get: () => web.get(node), set: (value) => web.set(node, value) }, webConverter);
  },
  async admin() {
    const connection = await adminRealtime();
    return open(connection, connection.db.ref(PATH), adminConverter);
  },
};
