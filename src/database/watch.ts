import { deliver, type ErrorHandler, orThrowing, type Unsubscribe } from '../mapper/listening.js';
import { readOrReport } from '../mapper/results.js';
import type { DatabaseConverter } from './converter.js';
import type { DatabaseSnapshot } from './snapshots.js';

/** Subscribes to one event of one query, through either SDK. */
export type Listen = (
  event: 'value' | 'child_changed',
  next: (snapshot: DatabaseSnapshot) => void,
  error: ErrorHandler,
) => Unsubscribe;

/** Listens to one node. */
export function watchNode<T>(
  converter: DatabaseConverter<T>,
  listen: Listen,
  next: (model: T | undefined) => void,
  error: ErrorHandler | undefined,
): Unsubscribe {
  const report = orThrowing(error);
  return listen('value', (snapshot) => deliver(() => converter.fromSnapshot(snapshot), next, report), report);
}

/** Listens to the children of a query, and decodes only those that changed. */
export function watchChildren<T>(
  converter: DatabaseConverter<T>,
  listen: Listen,
  next: (models: T[]) => void,
  error: ErrorHandler | undefined,
): Unsubscribe {
  const report = orThrowing(error);
  // A bad child is known as undefined, so that it is reported once.
  let known = new Map<string | null, T | undefined>();

  function onValue(snapshot: DatabaseSnapshot): void {
    const previous = known;
    const errors: Error[] = [];
    const onInvalid = (each: Error): void => void errors.push(each);
    known = new Map();
    snapshot.forEach((child) => {
      const { key } = child;
      known.set(
        key,
        previous.has(key)
          ? previous.get(key)
          : readOrReport(() => converter.fromSnapshot(child), { onInvalid }),
      );
      return undefined;
    });
    // A single value in place of the children is an error too.
    if (known.size === 0) readOrReport(() => converter.listFromSnapshot(snapshot), { onInvalid });
    errors.forEach((each) => report(each));
    next([...known.values()].filter((model) => model !== undefined));
  }

  // The SDK raises the child events of a write before its value event. Both listeners end on the same error.
  const stops = [
    listen(
      'child_changed',
      ({ key }) => known.delete(key),
      () => undefined,
    ),
    listen('value', onValue, report),
  ];
  return () => stops.forEach((stop) => stop());
}
