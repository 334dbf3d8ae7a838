import type { Scope } from '../contracts/codec.js';
import type { Data } from '../values/plain-data.js';
import { millisOf, timestampAt, type TimestampLike, timestampOf } from '../values/sdk-values.js';
import { attach, attachedTo } from './attachment.js';
import { areRelated } from './origin.js';
import { isEstimate } from './pending.js';

/** What one value was read from, where writing the value would give something else. */
export interface ValueOrigin {
  readonly stored: unknown;
  /** The field that it was read by. A Timestamp has none, because its microseconds are part of the value. */
  readonly scope?: Scope;
  /** The time that a Date had. Once that has changed, its origin says nothing. */
  readonly millis?: number;
}

const VALUE_ORIGIN = Symbol.for('firecodable.origin.value');

// A constructor that returns its argument lets a subclass put a private field on any object. That is several times
// quicker than `Object.defineProperty`, and no library wraps a Date in a proxy, which would hide the field.
const Returning = function (date: Date): Date {
  return date;
} as unknown as new (date: Date) => object;

class OwnDateMark extends Returning {
  readonly #origin: ValueOrigin;

  constructor(date: Date, origin: ValueOrigin) {
    super(date);
    this.#origin = origin;
  }

  static of(date: object): ValueOrigin | undefined {
    return #origin in date ? date.#origin : undefined;
  }
}

// The ESM and the CJS build must use one class, since a private field belongs to its class.
const DateMark = ((globalThis as Data)[VALUE_ORIGIN] ??= OwnDateMark) as typeof OwnDateMark;

/** Notes on a new value what it was read from. */
export function markValue(value: object, stored: unknown, scope: Scope): void {
  if (value instanceof Date) new DateMark(value, { stored, scope, millis: value.getTime() });
  // A function, because no library wraps one in a proxy.
  else attach(value, VALUE_ORIGIN, () => ({ stored, scope }));
}

/** What the value was read from, if it remembers. */
export function valueOriginOf(value: object): ValueOrigin | undefined {
  if (value instanceof Date) return dateOriginOf(value);
  return (attachedTo(value, VALUE_ORIGIN) as (() => ValueOrigin) | undefined)?.();
}

/** What the Date was read from, if it remembers, and has not changed since. */
export function dateOriginOf(date: Date): ValueOrigin | undefined {
  const origin = DateMark.of(date);
  return origin && origin.millis === date.getTime() ? origin : undefined;
}

/** The Date for a Timestamp. It remembers the microseconds that a Date cannot hold. */
export function dateOfTimestamp(stored: TimestampLike): Date {
  const millis = millisOf(stored);
  const date = new Date(millis);
  if (stored.nanoseconds % 1e6 !== 0 || isEstimate(stored)) new DateMark(date, { stored, millis });
  return date;
}

/** The time of a Date, with the microseconds that it remembers. */
export function exactTimeOf(date: Date): TimestampLike {
  const origin = dateOriginOf(date);
  if (origin && !origin.scope) return origin.stored as TimestampLike;
  const time = timestampAt(date.getTime());
  if (!origin) return time;
  const { stored } = origin;
  const beyondMillis = typeof stored === 'string' && /:\d\d[.,]\d{3}(\d{1,6})/.exec(stored)?.[1];
  if (!beyondMillis) return timestampOf(stored) ?? time;
  return { ...time, nanoseconds: time.nanoseconds + Number(beyondMillis.padEnd(6, '0')) };
}

/** Whether the value with this origin was read by the same field, in the same kind of store. */
export function isReadBy(origin: ValueOrigin | undefined, { store, owner, property }: Scope): boolean {
  const from = origin?.scope;
  return from?.store.kind === store.kind && from.property === property && areRelated(from.owner, owner);
}
