import type { StoreKind } from '../contracts/store.js';
import type { Data } from '../values/plain-data.js';

/** A stored value that the properties of its model do not show. */
export interface KeptValue {
  readonly stored: unknown;
  /** What the property got in its place. The stored value goes back while the property still equals this. */
  readonly readAs?: unknown;
}

/** What reading kept aside from one map, by stored key. */
export type Kept = ReadonlyMap<string, KeptValue>;

/** Stands, in data being read, for a server timestamp that the server has not confirmed. */
export const PENDING = Symbol.for('firecodable.pending');

/** Where each kind of store keeps it: symbols are not properties to JSON or `Object.keys`, yet a spread copies them. */
export const KEPT: Readonly<Record<StoreKind, symbol>> = {
  firestore: Symbol.for('firecodable.kept.firestore'),
  database: Symbol.for('firecodable.kept.database'),
  json: Symbol.for('firecodable.kept.json'),
};

// A constructor may freeze its instance, which then has no room for a symbol.
let onFrozen: WeakMap<object, Data> | undefined;

/** What was kept aside on this object from this kind of store. */
export function keptOn(holder: object, kind: StoreKind): Kept | undefined {
  const symbol = KEPT[kind];
  return ((holder as Data)[symbol] ?? onFrozen?.get(holder)?.[symbol]) as Kept | undefined;
}

/** Gives an object what was kept aside under one of the symbols. */
export function attachKept(holder: object, symbol: symbol, kept: unknown): void {
  if (Reflect.set(holder, symbol, kept)) return;
  onFrozen ??= new WeakMap();
  onFrozen.set(holder, { ...onFrozen.get(holder), [symbol]: kept });
}

/** Keeps a stored value aside on an object that is being read, and that nobody else has yet. */
export function keepAside(holder: object, kind: StoreKind, key: string, value: KeptValue): void {
  const kept = keptOn(holder, kind) as Map<string, KeptValue> | undefined;
  if (kept) kept.set(key, value);
  else attachKept(holder, KEPT[kind], new Map([[key, value]]));
}
