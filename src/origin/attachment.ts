import type { Data } from '../values/plain-data.js';

/** Something that hangs on a user's object under a symbol, and that state libraries must leave as it is. */
export class Attachment {
  // Vue wraps no object with a tag of its own in a proxy, and Valtio none that is iterable.
  get [Symbol.toStringTag](): string {
    return 'firecodable';
  }

  *[Symbol.iterator](): Iterator<never> {}
}

// A frozen object has no room for a symbol.
const onFrozen = new WeakMap<object, Data>();

/** Hangs a value on an object. A spread copies it only if it is `enumerable`, and `toEqual` then sees it too. */
export function attach(holder: object, symbol: symbol, value: unknown, enumerable = false): void {
  if (Reflect.defineProperty(holder, symbol, { value, enumerable, writable: true, configurable: true })) {
    return;
  }
  onFrozen.set(holder, { ...onFrozen.get(holder), [symbol]: value });
}

/** What {@link attach} hung on an object. */
export function attachedTo(holder: object, symbol: symbol): unknown {
  return (holder as Data)[symbol] ?? onFrozen.get(holder)?.[symbol];
}
