import {
  arrayRemove,
  arrayUnion,
  Bytes,
  type CollectionReference,
  deleteDoc,
  deleteField,
  doc,
  type DocumentData,
  DocumentReference,
  type DocumentSnapshot,
  FieldPath,
  FieldValue,
  type Firestore,
  type FirestoreDataConverter,
  GeoPoint,
  getDoc,
  getDocs,
  onSnapshot,
  orderBy,
  type Query,
  type QueryFieldFilterConstraint,
  type QueryOrderByConstraint,
  type QuerySnapshot,
  runTransaction,
  serverTimestamp,
  setDoc,
  type SnapshotMetadata,
  Timestamp,
  updateDoc,
  vector,
  where,
} from 'firebase/firestore';
import type { ModelRef } from '../declaring/model-class.js';
import type { FieldType, TypeInput } from '../declaring/type-input.js';
import { type ErrorHandler, type Unsubscribe, watchOne } from '../listening/listener.js';
import type { DocumentKey, Repository } from '../repository/repository.js';
import { firestoreRepository } from './collection.js';
import { converterFor } from './converter.js';
import { dataWithPendingMarked } from './pending.js';
import type { FirestoreSdk } from './sdk.js';
import type { ClientMembers, FirestoreMembers, FirestoreOptions, Stored } from './types.js';
import { watchQuery } from './watch.js';

export type { ErrorHandler, Repository, Stored, Unsubscribe };

const sdk: FirestoreSdk = {
  Timestamp,
  GeoPoint,
  DocumentReference,
  FieldValue,
  FieldPath,
  vector,
  bytes: (bytes) => Bytes.fromUint8Array(bytes),
  takesBigInt: false,
  keyProblem: (key) =>
    key === 'hasOwnProperty' ? "has a name that stops the web SDK's listeners. Use another key." : undefined,
  serverTimestamp,
  deleteField,
  arrayUnion,
  arrayRemove,
  reference: (firestore: Firestore, path) => doc(firestore, path),
  where,
  orderBy,
  dataOf: dataWithPendingMarked,
};

/** Options of {@link firestoreConverter}. */
export type FirestoreConverterOptions<T> = FirestoreOptions<T, Firestore>;

/** The SDK's `FirestoreDataConverter` for one model, with helpers for what the SDK passes through no converter. */
export interface FirestoreConverter<T>
  extends
    FirestoreDataConverter<T, Stored<T>>,
    FirestoreMembers<T, Stored<T>, FieldValue, QueryFieldFilterConstraint>,
    ClientMembers<T, QueryOrderByConstraint> {}

/** The converter between Firestore and a type that is stored as a map, such as `recordOf(Number)`. */
export function firestoreConverter<T>(
  type: FieldType<T>,
  options?: NoInfer<FirestoreConverterOptions<T>>,
): FirestoreConverter<T>;
/**
 * The converter between a model and Firestore.
 *
 * @example
 * ```ts
 * const books = firestoreConverter(Book);
 * const shelf = collection(db, 'books').withConverter(books);
 * const long = await getDocs(query(shelf, books.where('numberOfPages', '>', 500)));
 * ```
 */
export function firestoreConverter<T extends object>(
  model: ModelRef<T>,
  options?: NoInfer<FirestoreConverterOptions<T>>,
): FirestoreConverter<T>;
export function firestoreConverter<T>(
  type: TypeInput,
  options: FirestoreConverterOptions<T> = {},
): FirestoreConverter<T> {
  return converterFor(sdk, type, options) as FirestoreConverter<T>;
}

/**
 * Listens to one document. `next` gets undefined while it does not exist, and a bad version goes to `error`.
 * A change of the snapshot's `metadata` alone raises no event.
 */
export function watch<T extends object>(
  converter: FirestoreConverter<T>,
  reference: DocumentReference<unknown>,
  next: (model: T | undefined, metadata: SnapshotMetadata) => void,
  error?: ErrorHandler,
): Unsubscribe {
  return watchOne<T, DocumentSnapshot, [SnapshotMetadata]>(
    converter,
    (...handlers) => onSnapshot(reference.withConverter(null), ...handlers),
    next,
    error,
    ({ metadata }) => [metadata],
  );
}

/**
 * Listens to a query. Unchanged models keep their identity, and `error` hears of each document that does not fit.
 * A change of the snapshot's `metadata` alone raises no event.
 */
export function watchList<T extends object>(
  converter: FirestoreConverter<T>,
  query: Query<unknown>,
  next: (models: T[], metadata: SnapshotMetadata) => void,
  error?: ErrorHandler,
): Unsubscribe {
  return watchQuery(
    converter,
    (...handlers) => onSnapshot(query.withConverter(null), ...handlers),
    next,
    error,
    ({ metadata }: QuerySnapshot): [SnapshotMetadata] => [metadata],
  );
}

/** Saves, fetches and removes the models of one collection. */
export function repository<T extends object>(
  converter: FirestoreConverter<T>,
  collection: CollectionReference<unknown>,
): Repository<T, Query<unknown>, FieldValue, DocumentKey> {
  return firestoreRepository<T, DocumentReference, Query<unknown>, FieldValue>(sdk, converter, collection, {
    newId: () => doc(collection).id,
    // A query by ids would batch, but security rules treat it as a list.
    batchSize: 1,
    getAll: (references) => Promise.all(references.map((reference) => getDoc(reference))),
    list: (query = collection) => getDocs(query.withConverter(null)),
    set: (reference, data) => setDoc(reference, data),
    update: (reference, data: DocumentData) => updateDoc(reference, data),
    remove: deleteDoc,
    transact: (run) => runTransaction(collection.firestore, run),
  });
}
