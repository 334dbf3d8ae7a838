import { type ErrorHandler, type Listen, Listener, type Unsubscribe } from '../listening/listener.js';
import type { FirestoreSnapshot } from './sdk.js';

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

/** Listens to a query, and decodes only the documents that changed. */
export function watchQuery<T>(
  converter: SnapshotReader<T>,
  listen: Listen<QuerySnapshot>,
  next: (models: T[]) => void,
  error: ErrorHandler | undefined,
): Unsubscribe {
  const listener = new Listener(next, error);
  // A bad document holds its place as undefined, because the SDK's indices count it.
  const places: (T | undefined)[] = [];
  const onSnapshot = (snapshot: QuerySnapshot): void =>
    listener.deliverList((tolerate) => {
      for (const { doc, oldIndex, newIndex } of snapshot.docChanges()) {
        if (oldIndex >= 0) places.splice(oldIndex, 1);
        if (newIndex < 0) continue;
        const model = tolerate(() => converter.fromSnapshot(doc));
        places.splice(newIndex, 0, model);
      }
      return places.filter((model) => model !== undefined);
    });
  return listener.stopping(listen(onSnapshot, listener.report));
}
