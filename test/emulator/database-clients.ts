import { randomUUID } from 'node:crypto';
import { deleteApp, initializeApp } from 'firebase/app';
import { connectDatabaseEmulator, getDatabase, type Database } from 'firebase/database';
import * as adminApp from 'firebase-admin/app';
import * as adminDatabase from 'firebase-admin/database';
import { onTestFinished } from 'vitest';

/** Ways into one namespace. Each client has its own connection, so it learns of others' writes from the server. */
export interface TestNamespace {
  name: string;
  web(uid?: string): Database;
  admin(authOverride?: object | null): adminDatabase.Database;
  rest(path: string, init?: RequestInit): Promise<Response>;
  setRules(rules: object | string): Promise<Response>;
}

/** Opens an empty namespace whose clients are closed when the test ends. */
export function openNamespace(): TestNamespace {
  const name = `demo-${randomUUID()}`;
  const currentServer = () => new URL(`http://${process.env.FIREBASE_DATABASE_EMULATOR_HOST}`);
  const server = currentServer();
  const options = { projectId: name, databaseURL: `${server.origin}?ns=${name}` };
  const rest: TestNamespace['rest'] = (path, init) => fetch(`${server.origin}/${path}.json?ns=${name}`, init);
  return {
    name,
    rest,
    web(uid) {
      const app = initializeApp(options, randomUUID());
      onTestFinished(() => deleteApp(app));
      const database = getDatabase(app);
      const mockUserToken = uid === undefined ? undefined : { sub: uid };
      const { hostname, port } = currentServer();
      connectDatabaseEmulator(database, hostname, Number(port), { mockUserToken });
      return database;
    },
    admin(authOverride) {
      const override = authOverride === undefined ? {} : { databaseAuthVariableOverride: authOverride };
      const app = adminApp.initializeApp({ ...options, ...override }, randomUUID());
      onTestFinished(() => adminApp.deleteApp(app));
      return adminDatabase.getDatabase(app);
    },
    setRules: (rules) =>
      rest('.settings/rules', {
        method: 'PUT',
        headers: { Authorization: 'Bearer owner' },
        body: typeof rules === 'string' ? rules : JSON.stringify({ rules }),
      }),
  };
}
