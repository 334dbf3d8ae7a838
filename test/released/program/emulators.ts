import { randomUUID } from 'node:crypto';
import { deleteApp, initializeApp } from 'firebase/app';
import * as database from 'firebase/database';
import * as web from 'firebase/firestore';
import * as lite from 'firebase/firestore/lite';
import * as adminApp from 'firebase-admin/app';
import * as adminDatabase from 'firebase-admin/database';
import * as admin from 'firebase-admin/firestore';

// Otherwise firebase-admin looks for credentials at the cloud's metadata address.
process.env.METADATA_SERVER_DETECTION = 'none';

// The client SDKs log the refusals that the tests ask for.
web.setLogLevel('silent');
lite.setLogLevel('silent');

export const NO_FIRESTORE = process.env.FIRESTORE_EMULATOR_MISSING !== undefined;

/** Now and then the emulator garbles the listen stream, which the web SDK also uses for a get. */
export const ON_LISTEN_STREAM = { retry: 3 };

/** For `expect.poll`, on a busy machine. */
export const PATIENTLY = { timeout: 15_000 };

/** One SDK's client of a new, empty project. */
export interface Connection<Db> {
  readonly db: Db;
  readonly projectId: string;
  close(): Promise<void>;
}

/** The emulator that a variable names. Without one, an SDK would turn to the live service. */
export function emulator(variable: 'FIRESTORE_EMULATOR_HOST' | 'FIREBASE_DATABASE_EMULATOR_HOST'): URL {
  const host = process.env[variable];
  if (!host) throw new Error(`${variable} is not set.`);
  return new URL(`http://${host}`);
}

export function webFirestore(): Connection<web.Firestore> {
  const { hostname, port } = emulator('FIRESTORE_EMULATOR_HOST');
  const projectId = `demo-${randomUUID()}`;
  const app = initializeApp({ projectId }, projectId);
  const db = web.getFirestore(app);
  web.connectFirestoreEmulator(db, hostname, Number(port));
  return { db, projectId, close: () => deleteApp(app) };
}

export function liteFirestore(): Connection<lite.Firestore> {
  const { hostname, port } = emulator('FIRESTORE_EMULATOR_HOST');
  const projectId = `demo-${randomUUID()}`;
  const app = initializeApp({ projectId }, projectId);
  const db = lite.getFirestore(app);
  lite.connectFirestoreEmulator(db, hostname, Number(port));
  return { db, projectId, close: () => deleteApp(app) };
}

export function adminFirestore(settings: admin.Settings = {}): Connection<admin.Firestore> {
  emulator('FIRESTORE_EMULATOR_HOST');
  const projectId = `demo-${randomUUID()}`;
  const app = adminApp.initializeApp({ projectId }, projectId);
  const db = admin.getFirestore(app);
  db.settings(settings);
  return { db, projectId, close: () => adminApp.deleteApp(app) };
}

/** A request to an emulator's REST API as its owner, past every SDK. */
export async function rest(url: string, method = 'GET', body?: unknown): Promise<any> {
  const headers = { Authorization: 'Bearer owner' };
  const response = await fetch(url, { method, headers, body: JSON.stringify(body) });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

async function openNamespace(): Promise<{ projectId: string; databaseURL: string }> {
  const { origin } = emulator('FIREBASE_DATABASE_EMULATOR_HOST');
  const projectId = `demo-${randomUUID()}`;
  const rules = { '.read': true, '.write': true, books: { '.indexOn': ['pages'] } };
  await rest(`${origin}/.settings/rules.json?ns=${projectId}`, 'PUT', { rules });
  return { projectId, databaseURL: `${origin}?ns=${projectId}` };
}

export async function webRealtime(): Promise<Connection<database.Database>> {
  const { hostname, port } = emulator('FIREBASE_DATABASE_EMULATOR_HOST');
  const options = await openNamespace();
  const app = initializeApp(options, options.projectId);
  const db = database.getDatabase(app);
  database.connectDatabaseEmulator(db, hostname, Number(port));
  return { db, projectId: options.projectId, close: () => deleteApp(app) };
}

export async function adminRealtime(): Promise<Connection<adminDatabase.Database>> {
  const options = await openNamespace();
  const app = adminApp.initializeApp(options, options.projectId);
  return {
    db: adminDatabase.getDatabase(app),
    projectId: options.projectId,
    close: () => adminApp.deleteApp(app),
  };
}
