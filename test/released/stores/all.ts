import type { StoreKind } from '../format-1/sample.js';
import { databaseStores } from './database.js';
import { firestoreStores } from './firestore.js';
import { jsonStores } from './json.js';
import type { Store } from './store.js';

/** The ways into each kind of store, by name. All of one kind share a fixture file. */
export const STORES: Record<StoreKind, Record<string, () => Promise<Store>>> = {
  firestore: firestoreStores,
  database: databaseStores,
  json: jsonStores,
};
