import type { Codec, Scope, WellFormed } from '../codec.js';
import type { NativeValues } from '../store.js';
import { type DateForm, dateFormCodec, isMillis, isValidDate } from './date-form.js';
import { dateWithOrigin, originOf } from './date-origin.js';
import { parseIsoDate } from './iso-date.js';
import { isSdkTimestamp, millisOf, timestampAt, type TimestampLike, timestampOf } from './sdk-shapes.js';
import { isEstimate, isInFirestoreRange, writeTimestamp } from './timestamps.js';

// A smaller number is before March 1973 as milliseconds, and more likely to be seconds.
const MIN_CERTAIN_MILLIS = 1e11;

// A Timestamp means the same wherever it is stored, so its microseconds follow a Date that is moved.
const ANY_TIMESTAMP = 'timestamp';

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
      if (native) return writeTimestamp(exactTimeOf(date), native, walk);
      return kind === 'database' ? date.getTime() : date.toISOString();
    },
    isCanonical: (stored, date) =>
      kind === 'json' ? stored === date.toISOString() : kind === 'database' && isMillis(stored),
  };
  const { read, write } = dateFormCodec(form, scope);
  return {
    read: native ? (stored, walk) => (isSdkTimestamp(stored) ? dateOf(stored) : read(stored, walk)) : read,
    write,
    holdsServerTime: true,
    wellFormed: native ? asTimestamp(native) : kind === 'database' ? AS_MILLIS : undefined,
  };
}

function dateOf(timestamp: TimestampLike): Date {
  const millis = millisOf(timestamp);
  const isWholeMillis = timestamp.nanoseconds % 1e6 === 0 && !isEstimate(timestamp);
  return isWholeMillis ? new Date(millis) : dateWithOrigin(millis, ANY_TIMESTAMP, timestamp);
}

function exactTimeOf(date: Date): TimestampLike {
  const origin = originOf(date);
  return origin?.place === ANY_TIMESTAMP ? (origin.stored as TimestampLike) : timestampAt(date.getTime());
}

function asTimestamp({ Timestamp }: NativeValues): WellFormed {
  return {
    isStored: (stored) => stored instanceof Timestamp,
    isValue(value) {
      if (!(value instanceof Date && isInFirestoreRange(value.getTime() / 1000))) return false;
      const origin = originOf(value);
      return !origin || (origin.place === ANY_TIMESTAMP && !isEstimate(exactTimeOf(value)));
    },
    read: dateOf,
    write(date: Date) {
      const { seconds, nanoseconds } = exactTimeOf(date);
      return new Timestamp(seconds, nanoseconds);
    },
  };
}

const AS_MILLIS: WellFormed = {
  isStored: isMillis,
  isValue: (value) => isValidDate(value) && !originOf(value),
  read: (millis: number) => new Date(millis),
  write: (date: Date) => date.getTime(),
};
