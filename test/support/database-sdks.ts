import * as webSdk from 'firebase/database';
import { ServerValue } from 'firebase-admin/database';
import * as webLibrary from 'firecodable/database';
import * as adminLibrary from 'firecodable/database/admin';
import { beforeEach, describe } from 'vitest';
import { openNamespace, type TestNamespace } from '../emulator/database-clients.js';
import { perTest } from './per-test.js';

/** One SDK with its entry of the library, in the web SDK's vocabulary, so that a test is written once. */
export type DatabaseSdk = Omit<typeof webSdk & typeof webLibrary, 'ref'> & {
  name: 'web' | 'admin';
  /** A reference into the namespace of the running test. */
  ref(path: string): webSdk.DatabaseReference;
};

const INDEXES = {
  books: { '.indexOn': ['pages'] },
  shops: { '.indexOn': ['visit_count', 'opened_on', 'is_open', 'main_address/town'] },
};

let namespace: TestNamespace;
let isDenied: boolean;

/** Gives each test of the suite an empty namespace that anyone may use. */
export function useDatabaseNamespace(): void {
  beforeEach(async () => {
    [namespace, isDenied] = [openNamespace(), false];
    await namespace.setRules({ '.read': true, '.write': true, ...INDEXES });
  });
}

async function request(path: string, method = 'GET', body?: unknown): Promise<any> {
  const init = { method, headers: { Authorization: 'Bearer owner' }, body: JSON.stringify(body) };
  const response = await namespace.rest(path.split('/').map(encodeURIComponent).join('/'), init);
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

/** The namespace's data over REST, past every SDK. */
export const raw = {
  /** The value at a path, or null. */
  read: (path: string) => request(path),
  ids: async (path: string) => Object.keys((await request(path)) ?? {}),
  /** Replaces values by path in one write. Null deletes one. */
  write: (values: Record<string, unknown>): Promise<void> => request('', 'PATCH', values),
  /** Refuses every request, those of an admin client that connects afterwards too. */
  async denyAll(): Promise<void> {
    isDenied = true;
    await namespace.setRules({ '.read': false, '.write': false });
  },
};

/** The web SDK's instance for the running test. */
export const webDatabase = perTest(() => namespace.web());
/** The admin SDK's instance for the running test, with its own types. */
export const adminDatabase = perTest(() => namespace.admin(isDenied ? null : undefined));

/** Replaces the rules of the running test's namespace. */
export const setRules = (rules: object) => namespace.setRules(rules);

/** A reference of a new app, with its own connection and no admin rights. */
export function anotherApp({ name }: DatabaseSdk, path: string): webSdk.DatabaseReference {
  return name === 'web' ? webSdk.ref(namespace.web(), path) : (namespace.admin(null).ref(path) as any);
}

export const web: DatabaseSdk = {
  ...webSdk,
  ...webLibrary,
  name: 'web',
  ref: (path) => webSdk.ref(webDatabase(), path),
};

const method =
  (name: string, ...first: unknown[]) =>
  (target: any, ...rest: unknown[]) =>
    target[name](...first, ...rest);
const constraint =
  (name: string) =>
  (...values: unknown[]) =>
    method(name, ...values);

export const admin: DatabaseSdk = {
  ...(adminLibrary as any),
  name: 'admin',
  ref: (path: string) => adminDatabase().ref(path),
  get: method('get'),
  set: method('set'),
  push: method('push'),
  update: method('update'),
  runTransaction: method('transaction'),
  onValue: method('on', 'value'),
  onChildAdded: method('on', 'child_added'),
  onChildChanged: method('on', 'child_changed'),
  onChildRemoved: method('on', 'child_removed'),
  query: (base: unknown, ...parts: any[]) => parts.reduce((query, part) => part(query), base),
  orderByChild: constraint('orderByChild'),
  orderByKey: constraint('orderByKey'),
  limitToFirst: constraint('limitToFirst'),
  limitToLast: constraint('limitToLast'),
  equalTo: constraint('equalTo'),
  startAt: constraint('startAt'),
  serverTimestamp: () => ServerValue.TIMESTAMP,
  increment: ServerValue.increment,
};

/** Runs a suite against each SDK, each test in an empty namespace. */
export function describeDatabase(title: string, suite: (sdk: DatabaseSdk) => void): void {
  for (const sdk of [web, admin]) {
    describe(`${title} (${sdk.name})`, () => {
      useDatabaseNamespace();
      suite(sdk);
    });
  }
}
