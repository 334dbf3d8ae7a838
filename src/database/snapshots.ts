import type { StoredDocument } from '../mapper/mapper.js';
import { isObject } from '../model/plain-data.js';
import { compareKeys } from '../model/types/key-order.js';

/** A reference of either SDK. */
export interface DatabaseLocation {
  readonly key: string | null;
  readonly parent: DatabaseLocation | null;
}

/** A snapshot of either SDK, or of a trigger. */
export interface DatabaseSnapshot {
  readonly key: string | null;
  readonly ref: DatabaseLocation;
  val(): unknown;
  forEach(visit: (child: DatabaseSnapshot) => undefined): unknown;
}

/** The path of a reference, from the root. */
export function pathOf({ key, parent }: DatabaseLocation): string {
  return parent?.key ? `${pathOf(parent)}/${key ?? ''}` : (key ?? '');
}

/** The path of a snapshot, or else its key. */
export function locationOf(snapshot: DatabaseSnapshot): string | undefined {
  // A trigger's `ref` opens a connection to the database, which is too much for a message.
  return (isFromTrigger(snapshot) ? snapshot.key : pathOf(snapshot.ref)) ?? undefined;
}

function isFromTrigger(snapshot: DatabaseSnapshot): boolean {
  return 'instance' in snapshot;
}

/** The children of a value, in the database's key order. */
export function childrenOfValue(value: object, locateParent?: () => string | undefined): StoredDocument[] {
  return Object.entries(value)
    .filter(([, data]) => data !== null && data !== undefined)
    .sort(([left], [right]) => compareKeys(left, right))
    .map(([id, data]: [string, unknown]) => ({
      id,
      data,
      locate: () => [locateParent?.(), id].filter(Boolean).join('/'),
    }));
}

/** The children of a snapshot, in its query's order. */
export function childrenOf(snapshot: DatabaseSnapshot): StoredDocument[] {
  const children = isFromTrigger(snapshot) ? undefined : orderedChildrenOf(snapshot);
  if (children) return children.map(documentOf);
  const value = snapshot.val();
  return isObject(value) ? childrenOfValue(value, () => locationOf(snapshot)) : [];
}

function orderedChildrenOf(snapshot: DatabaseSnapshot): DatabaseSnapshot[] | undefined {
  const children: DatabaseSnapshot[] = [];
  try {
    snapshot.forEach((child) => void children.push(child));
    return children;
  } catch {
    // The snapshot of a child event carries its parent's ordering, which the SDK cannot apply to it.
    return undefined;
  }
}

/** A snapshot as a document. */
export function documentOf(snapshot: DatabaseSnapshot): StoredDocument {
  return { id: snapshot.key, data: snapshot.val() ?? undefined, locate: () => locationOf(snapshot) };
}
