import { type ErrorHandler, type Listen, Listener, type Unsubscribe } from '../listening/listener.js';
import type { DatabaseConverter } from './converter.js';
import type { DatabaseSnapshot } from './snapshots.js';

/** Picks one event of one query. */
export type ListenTo = (event: 'value' | 'child_changed') => Listen<DatabaseSnapshot>;

/** Listens to the children of a query, and decodes only those that changed. */
export function watchChildren<T>(
  converter: DatabaseConverter<T>,
  listenTo: ListenTo,
  next: (models: T[]) => void,
  error: ErrorHandler | undefined,
): Unsubscribe {
  const listener = new Listener(next, error);
  // A bad child is known as undefined, so that it is reported once.
  let known = new Map<string | null, T | undefined>();
  const onChanged = ({ key }: DatabaseSnapshot): void => void known.delete(key);
  const onValue = (snapshot: DatabaseSnapshot): void =>
    listener.deliverList((tolerate) => {
      const previous = known;
      known = new Map();
      snapshot.forEach((child) => {
        const { key } = child;
        known.set(key, previous.has(key) ? previous.get(key) : tolerate(() => converter.fromSnapshot(child)));
        return undefined;
      });
      // A single value in place of the children is an error too.
      if (known.size === 0) tolerate(() => converter.listFromSnapshot(snapshot));
      return [...known.values()].filter((model) => model !== undefined);
    });

  // The SDK raises the child events of a write before its value event. It cancels both listeners with one error.
  const ignore: ErrorHandler = () => undefined;
  return listener.stopping(
    listenTo('child_changed')(onChanged, ignore),
    listenTo('value')(onValue, listener.report),
  );
}
