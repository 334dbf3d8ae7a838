import { deliver, type ErrorHandler, orThrowing, type Unsubscribe } from '../mapper/listening.js';
import { readOrReport } from '../mapper/results.js';
import type { FirestoreSnapshot } from './sdk.js';

/** The SDK's `onSnapshot`, for one document or query with no converter. */
export type Listen<Snapshot> = (next: (snapshot: Snapshot) => void, error: ErrorHandler) => Unsubscribe;

/** The part of a converter that a listener uses. */
export interface SnapshotReader<T> {
  readonly fromSnapshot: (snapshot: FirestoreSnapshot | undefined) => T | undefined;
}

interface QuerySnapshot {
  docChanges(): readonly {
    readonly doc: FirestoreSnapshot;
    readonly oldIndex: number;
    readonly newIndex: number;
  }[];
}

/** Listens to one document. */
export function watchDocument<T>(
  converter: SnapshotReader<T>,
  listen: Listen<FirestoreSnapshot>,
  next: (model: T | undefined) => void,
  error: ErrorHandler | undefined,
): Unsubscribe {
  const report = orThrowing(error);
  return listen((snapshot) => deliver(() => converter.fromSnapshot(snapshot), next, report), report);
}

/** Listens to a query, and decodes only the documents that changed. */
export function watchQuery<T>(
  converter: SnapshotReader<T>,
  listen: Listen<QuerySnapshot>,
  next: (models: T[]) => void,
  error: ErrorHandler | undefined,
): Unsubscribe {
  const report = orThrowing(error);
  // A bad document holds its place as undefined, because the SDK's indices count it.
  const places: (T | undefined)[] = [];
  return listen((snapshot) => {
    const errors: Error[] = [];
    const onInvalid = (each: Error): void => void errors.push(each);
    for (const { doc, oldIndex, newIndex } of snapshot.docChanges()) {
      if (oldIndex >= 0) places.splice(oldIndex, 1);
      if (newIndex >= 0)
        places.splice(
          newIndex,
          0,
          readOrReport(() => converter.fromSnapshot(doc), { onInvalid }),
        );
    }
    errors.forEach((each) => report(each));
    next(places.filter((model) => model !== undefined));
  }, report);
}
