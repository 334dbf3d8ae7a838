import type { Codec, Scope, Walk } from '../codec.js';
import { defineType, type FieldType } from './field-type.js';

interface Primitive {
  readonly expected: string;
  readonly is: (value: unknown) => boolean;
  /** The value as this type, where nothing is lost. */
  readonly coerce: (value: unknown) => unknown;
}

function primitiveCodec({ expected, is, coerce }: Primitive, scope: Scope): Codec {
  const map = (value: unknown, walk: Walk): unknown => {
    if (is(value)) return value;
    const coerced = coerce(value);
    if (!is(coerced)) return walk.mismatch(expected, value);
    // With `useBigInt`, the admin SDK gives every integer as a bigint.
    const isWideInteger = typeof value === 'bigint' && typeof coerced === 'number' && walk.purpose === 'read';
    if (scope.coerce || isWideInteger) return coerced;
    return walk.mismatch(expected, value, 'Set coerce: true to accept it.');
  };
  return { read: map, write: map, wellFormed: { isStored: is, isValue: is } };
}

const isString = (value: unknown): boolean => typeof value === 'string';
const isNumber = (value: unknown): boolean => typeof value === 'number';
const isBoolean = (value: unknown): boolean => typeof value === 'boolean';

const DECIMAL = /^-?((?:0|[1-9]\d*)(?:\.\d+)?)(?:e[+-]?\d{1,2})?$/i;
const EXACT_DIGITS = 15;

/** The number that the text, boolean or bigint stands for exactly, if there is one. */
export function toExactNumber(value: unknown): number | undefined {
  const number = typeof value === 'symbol' || typeof value === 'object' ? NaN : Number(value);
  if (typeof value === 'boolean') return number;
  if (typeof value === 'bigint') return Number.isSafeInteger(number) ? number : undefined;
  const digits = typeof value === 'string' ? DECIMAL.exec(value)?.[1]?.replace('.', '') : undefined;
  return digits && (digits.length <= EXACT_DIGITS || String(number) === value) ? number : undefined;
}

/** A bigint as a number, if that is exact. With `useBigInt`, the admin SDK gives every integer as one. */
export function narrowed(stored: unknown): unknown {
  return typeof stored === 'bigint' ? (toExactNumber(stored) ?? stored) : stored;
}

const BOOLEANS = new Map<unknown, boolean>([
  ['true', true],
  ['false', false],
]);

function toExactBoolean(value: unknown): boolean | undefined {
  const number = typeof value === 'number' ? value : toExactNumber(value);
  return number === 0 || number === 1 ? number === 1 : BOOLEANS.get(value);
}

function toText(value: unknown): string | undefined {
  return isBoolean(value) || Number.isFinite(value) || typeof value === 'bigint' ? String(value) : undefined;
}

/** The codec for `String`. */
export function stringCodec(scope: Scope): Codec {
  return primitiveCodec({ expected: 'a string', is: isString, coerce: toText }, scope);
}

/** The codec for `Boolean`. */
export function booleanCodec(scope: Scope): Codec {
  return primitiveCodec({ expected: 'a boolean', is: isBoolean, coerce: toExactBoolean }, scope);
}

/** The codec for `Number`. Only Firestore holds NaN and the infinities. */
export function numberCodec(scope: Scope): Codec {
  const { kind, name } = scope.store;
  const is = kind === 'firestore' ? isNumber : Number.isFinite;
  const codec = primitiveCodec({ expected: 'a number', is, coerce: toExactNumber }, scope);
  return {
    ...codec,
    write: (value, walk) =>
      is(value) || !isNumber(value)
        ? codec.write(value, walk)
        : walk.fail('unstorable', `is ${String(value)}, which ${name} cannot hold.`),
    holdsServerTime: kind === 'database',
  };
}

/** A whole number that JavaScript holds exactly. */
export const integer: FieldType<number> = /* @__PURE__ */ defineType('integer', {
  codec: (scope) =>
    primitiveCodec({ expected: 'an integer', is: Number.isSafeInteger, coerce: toExactNumber }, scope),
});
