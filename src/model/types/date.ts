import type { Codec, Scope, Walk } from '../codec.js';
import { isDate, isPlainObject } from '../plain-data.js';
import type { NativeValues } from '../store.js';
import { dateWithOrigin, originOf } from './date-origin.js';
import { parseIsoDate } from './iso-date.js';
import { toExactNumber } from './primitives.js';
import { isSdkTimestamp, millisOf, timestampAt, type TimestampLike, timestampOf } from './sdk-shapes.js';
import { isEstimate, isInFirestoreRange, writeTimestamp } from './timestamps.js';

/** One way to store a date. */
export interface DateForm {
  readonly name: string;
  readonly expected: string;
  readonly remedy?: string;
  /** Unix milliseconds, if the stored value is of this form. */
  readonly parse: (stored: unknown) => number | undefined;
  readonly format: (date: Date, walk: Walk) => unknown;
  /** Whether `format` gives the stored value back. Without it, that is found out by formatting. */
  readonly isCanonical?: (stored: unknown) => boolean;
}

const MAX_MILLIS = 8.64e15;
const isMillis = (millis: unknown): millis is number =>
  Number.isInteger(millis) && Math.abs(millis as number) <= MAX_MILLIS;
const isValidDate = (value: unknown): value is Date => isDate(value) && !Number.isNaN(value.getTime());

/** The codec for dates in one form. A date that is not changed goes back exactly as it was stored. */
export function dateFormCodec(form: DateForm, { store, property }: Scope): Codec {
  const place = `${store.kind} ${form.name} ${property}`;
  const copy = (stored: unknown): unknown => (isPlainObject(stored) ? { ...stored } : stored);
  return {
    read(stored, walk) {
      if (isValidDate(stored)) return new Date(stored);
      const millis = form.parse(typeof stored === 'bigint' ? toExactNumber(stored) : stored);
      if (!isMillis(millis)) return walk.mismatch(form.expected, stored, form.remedy);
      const date = new Date(millis);
      const isCanonical = form.isCanonical?.(stored) ?? form.format(date, walk) === stored;
      return isCanonical ? date : dateWithOrigin(millis, place, copy(stored));
    },
    write(value, walk) {
      if (!isValidDate(value)) return walk.mismatch('a valid Date', value);
      const origin = originOf(value);
      return origin?.place === place ? copy(origin.stored) : form.format(value, walk);
    },
  };
}

// A smaller number is before March 1973 as milliseconds, and more likely to be seconds.
const MIN_CERTAIN_MILLIS = 1e11;
const TIMESTAMP_PLACE = 'timestamp';

/** The codec for `Date`. It writes the store's own form, and reads every form that can mean only one time. */
export function dateCodec(scope: Scope): Codec {
  const { native, kind } = scope.store;
  const form: DateForm = {
    name: 'default',
    expected: 'a date',
    remedy: 'Name any other form with dateText or dateAs.',
    parse(stored) {
      if (typeof stored === 'number') {
        return kind === 'database' || Math.abs(stored) >= MIN_CERTAIN_MILLIS ? stored : undefined;
      }
      const time = timestampOf(stored);
      return time ? millisOf(time) : parseIsoDate(stored);
    },
    format(date, walk) {
      if (!native) return kind === 'database' ? date.getTime() : date.toISOString();
      const origin = originOf(date);
      const isExact = origin?.place === TIMESTAMP_PLACE;
      return writeTimestamp(
        isExact ? (origin.stored as TimestampLike) : timestampAt(date.getTime()),
        native,
        walk,
      );
    },
    ...(native && { isCanonical: () => false }),
  };
  const codec = { ...dateFormCodec(form, scope), holdsServerTime: true };
  if (native) return withTimestamps(codec, native);
  if (kind === 'json') return codec;
  return {
    ...codec,
    read: (stored, walk) => (isMillis(stored) ? new Date(stored) : codec.read(stored, walk)),
    wellFormed: { stored: isMillis, value: isValidDate },
  };
}

function withTimestamps(codec: Codec, { Timestamp }: NativeValues): Codec {
  const isOwnTimestamp = (stored: unknown): stored is TimestampLike => stored instanceof Timestamp;
  return {
    ...codec,
    read(stored, walk) {
      if (!isOwnTimestamp(stored) && !isSdkTimestamp(stored)) return codec.read(stored, walk);
      const millis = millisOf(stored);
      const isWholeMillis = stored.nanoseconds % 1e6 === 0 && !isEstimate(stored);
      return isWholeMillis ? new Date(millis) : dateWithOrigin(millis, TIMESTAMP_PLACE, stored);
    },
    wellFormed: {
      stored: isOwnTimestamp,
      value: (value) => isDate(value) && isInFirestoreRange(value.getTime() / 1000) && !isEstimated(value),
    },
  };
}

function isEstimated(date: Date): boolean {
  const origin = originOf(date);
  return origin?.place === TIMESTAMP_PLACE && isEstimate(origin.stored as TimestampLike);
}
