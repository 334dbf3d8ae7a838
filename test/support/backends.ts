import type { ConverterOptions, ModelClass } from 'firecodable';
import type { Repository } from 'firecodable/firestore';
import { expect } from 'vitest';
import * as database from './database-sdks.js';
import * as firestoreProject from './firestore-project.js';
import { describeFirestore, type FirestoreSdk } from './firestore-sdks.js';

type Watch<Value> = (next: (value: Value) => void, error?: (error: Error) => void) => () => void;

/** What the two databases have in common, through one of the five SDKs. */
export interface Backend {
  kind: 'firestore' | 'database';
  name: string;
  raw: typeof firestoreProject.raw;
  /** The stored form of a relation to this document. */
  link(path: string): unknown;
  /** The stored form of a list of relations. */
  links(...paths: string[]): unknown;
  increment(by: number): any;
  /** The SDK's query for a collection in the order of a stored field. */
  query(path: string, field: string, limit?: number): unknown;
  repository<T extends object>(
    model: ModelClass<T>,
    path: string,
    options?: ConverterOptions<T>,
  ): Repository<T, any, any, string | number>;
  watch<T extends object>(model: ModelClass<T>, path: string): Watch<T | undefined>;
  watchList<T extends object>(model: ModelClass<T>, query: any, options?: ConverterOptions<T>): Watch<T[]>;
}

export function firestoreBackend(sdk: FirestoreSdk): Backend {
  const { raw, reference } = firestoreProject;
  const converter = sdk.firestoreConverter;
  return {
    kind: 'firestore',
    name: sdk.name,
    raw,
    link: reference,
    links: (...paths) => paths.map(reference),
    increment: sdk.increment,
    query: (path, field, limit) =>
      sdk.query(sdk.collection(path), sdk.orderBy(field), ...(limit ? [sdk.limit(limit)] : [])),
    repository: (model, path, options) => sdk.repository(converter(model, options), sdk.collection(path)),
    watch: (model, path) => (next, error) => sdk.watch(converter(model), sdk.doc(path), next, error),
    watchList: (model, query, options) => (next, error) =>
      sdk.watchList(converter(model, options), query, next, error),
  };
}

export function databaseBackend(sdk: database.DatabaseSdk): Backend {
  const idOf = (path: string) => path.split('/').at(-1);
  const converter = sdk.databaseConverter;
  return {
    kind: 'database',
    name: sdk.name,
    raw: database.raw,
    link: idOf,
    links: (...paths) => Object.fromEntries(paths.map((path) => [idOf(path), true])),
    increment: sdk.increment,
    query: (path, field, limit) =>
      sdk.query(sdk.ref(path), sdk.orderByChild(field), ...(limit ? [sdk.limitToFirst(limit)] : [])),
    repository: (model, path, options) => sdk.repository(converter(model, options), sdk.ref(path)),
    watch: (model, path) => (next, error) => sdk.watch(converter(model), sdk.ref(path), next, error),
    watchList: (model, query, options) => (next, error) =>
      sdk.watchList(converter(model, options), query, next, error),
  };
}

/** Matches the error that an SDK gives when rules refuse a request. An admin listener names only gRPC's code 7. */
export const permissionDenied = expect.toSatisfy(
  (error) =>
    error.name !== 'MappingError' && /permission.denied|^Error 7:/i.test(`${error.message} ${error.code}`),
);

/** Runs a suite against all five SDKs. */
export function describeBackends(title: string, suite: (backend: Backend) => void): void {
  describeFirestore(`${title} in Firestore`, (sdk) => suite(firestoreBackend(sdk)));
  database.describeDatabase(`${title} in the Realtime Database`, (sdk) => suite(databaseBackend(sdk)));
}

/** Stored documents by path, for `raw.write`. Their ids are `prefix` and a number. */
export function numbered(
  prefix: string,
  count: number,
  make: (index: number) => object,
): Record<string, object> {
  return Object.fromEntries(Array.from({ length: count }, (_, index) => [`${prefix}${index}`, make(index)]));
}
