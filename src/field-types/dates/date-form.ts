import type { Codec, Scope } from '../../contracts/codec.js';
import type { SingleDescription, StoredType } from '../../contracts/description.js';
import type { Walk } from '../../contracts/walk.js';
import { dateWithOrigin, originOf } from '../../origin/date-origin.js';
import { narrowed } from '../../values/numbers.js';
import { isDate, isPlainObject } from '../../values/plain-data.js';
import { single } from '../define-type.js';

/** One way to store a date. */
export interface DateForm {
  readonly name: string;
  readonly storedAs: StoredType;
  readonly expected: string;
  readonly remedy?: string;
  /** Unix milliseconds, if the stored value is of this form. */
  readonly parse: (stored: unknown) => number | undefined;
  readonly format: (date: Date, walk: Walk) => unknown;
  /** Whether `format` gives the stored value back. Without it, that is found out by formatting. */
  readonly isCanonical?: (stored: unknown, date: Date) => boolean;
}

const MAX_MILLIS = 8.64e15;

/** Whether the value is a time that a Date can hold, in Unix milliseconds. */
export function isMillis(value: unknown): value is number {
  return typeof value === 'number' && Number.isInteger(value) && Math.abs(value) <= MAX_MILLIS;
}

/** Whether the value is a Date that holds a time. */
export function isValidDate(value: unknown): value is Date {
  return isDate(value) && !Number.isNaN(value.getTime());
}

/** The codec for dates in one form. A date that is not changed goes back exactly as it was stored. */
export function dateFormCodec(
  form: DateForm,
  { store, property }: Scope,
  details?: Partial<SingleDescription>,
): Codec {
  const place = `${store.kind} ${form.name} ${property}`;
  const copy = (stored: unknown): unknown => (isPlainObject(stored) ? { ...stored } : stored);
  return {
    read(stored, walk) {
      if (typeof stored === 'object' && isValidDate(stored)) return new Date(stored);
      const millis = form.parse(narrowed(stored));
      if (!isMillis(millis)) return walk.mismatch(form.expected, stored, form.remedy);
      const date = new Date(millis);
      const isCanonical = form.isCanonical?.(stored, date) ?? form.format(date, walk) === stored;
      return isCanonical ? date : dateWithOrigin(millis, place, copy(stored));
    },
    write(value, walk) {
      if (!isValidDate(value)) return walk.mismatch('a valid Date', value);
      const origin = originOf(value);
      return origin?.place === place ? copy(origin.stored) : form.format(value, walk);
    },
    description: single(form.storedAs, details),
  };
}
