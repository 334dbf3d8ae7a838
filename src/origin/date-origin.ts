import type { Data } from '../values/plain-data.js';
import { millisOf, timestampAt, type TimestampLike } from '../values/sdk-values.js';
import { isEstimate } from './estimate.js';

/** How a Date was stored, where writing the Date would give something else. */
export interface DateOrigin {
  /** Names the store, the form and the property, so that a date which is moved takes the form of its new place. */
  readonly place: string;
  readonly stored: unknown;
  readonly millis: number;
}

const ORIGIN = Symbol.for('firecodable.origin');

/** A Date that remembers how it was stored. It is an ordinary Date to everyone else. */
export function dateWithOrigin(millis: number, place: string, stored: unknown): Date {
  const origin: DateOrigin = { place, stored, millis };
  return Object.defineProperty(new Date(millis), ORIGIN, { value: origin });
}

/** How the Date was stored, if it remembers that and has not changed since. */
export function originOf(date: Date): DateOrigin | undefined {
  const origin = (date as unknown as Data)[ORIGIN] as DateOrigin | undefined;
  return origin && origin.millis === date.getTime() ? origin : undefined;
}

// A Timestamp means the same wherever it is stored, so its microseconds follow a Date that is moved.
const ANY_TIMESTAMP = 'timestamp';

/** The Date for a Timestamp. It remembers the microseconds that a Date cannot hold. */
export function dateOfTimestamp(timestamp: TimestampLike): Date {
  const millis = millisOf(timestamp);
  const isWholeMillis = timestamp.nanoseconds % 1e6 === 0 && !isEstimate(timestamp);
  return isWholeMillis ? new Date(millis) : dateWithOrigin(millis, ANY_TIMESTAMP, timestamp);
}

/** The time of a Date, with the microseconds that it remembers. */
export function exactTimeOf(date: Date): TimestampLike {
  const origin = originOf(date);
  return origin?.place === ANY_TIMESTAMP ? (origin.stored as TimestampLike) : timestampAt(date.getTime());
}

/** Whether the Date remembers nothing but microseconds. */
export function isPlainTime(date: Date): boolean {
  const origin = originOf(date);
  return !origin || (origin.place === ANY_TIMESTAMP && !isEstimate(exactTimeOf(date)));
}
