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
  FieldPath,
  FieldValue,
  type Firestore,
  type FirestoreDataConverter,
  GeoPoint,
  getDoc,
  getDocs,
  orderBy,
  type Query,
  type QueryFieldFilterConstraint,
  type QueryOrderByConstraint,
  runTransaction,
  serverTimestamp,
  setDoc,
  Timestamp,
  updateDoc,
  vector,
  where,
} from 'firebase/firestore/lite';
import type { ModelRef } from '../declaring/model-class.js';
import type { FieldType, TypeInput } from '../declaring/type-input.js';
import type { DocumentKey, Repository } from '../repository/repository.js';
import { firestoreRepository } from './collection.js';
import { converterFor } from './converter.js';
import type { FirestoreSdk } from './sdk.js';
import type { ClientMembers, FirestoreMembers, FirestoreOptions, Stored } from './types.js';

export type { Repository, Stored };

const sdk: FirestoreSdk = {
  Timestamp,
  GeoPoint,
  DocumentReference,
  FieldValue,
  FieldPath,
  vector,
  bytes: (bytes) => Bytes.fromUint8Array(bytes),
  takesBigInt: false,
  serverTimestamp,
  deleteField,
  arrayUnion,
  arrayRemove,
  reference: (firestore: Firestore, path) => doc(firestore, path),
  where,
  orderBy,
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
/** The converter between a model and Firestore, for the lite SDK. */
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
