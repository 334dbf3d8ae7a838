import type { Data } from '../plain-data.js';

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
