import type { Codec, Scope } from '../codec.js';

const INTEGER_TEXT = /^-?(0|[1-9]\d{0,999})$/;

/** The codec for `BigInt`: an integer in the databases, and decimal text in JSON. */
export function bigintCodec({ store, coerce }: Scope): Codec {
  const readsText = coerce || store.kind === 'json';
  return {
    read(stored, walk) {
      if (typeof stored === 'bigint') return stored;
      if (typeof stored === 'number' && Number.isSafeInteger(stored)) return BigInt(stored);
      if (typeof stored === 'string' && readsText && INTEGER_TEXT.test(stored)) return BigInt(stored);
      const remedy = Number.isInteger(stored)
        ? 'It lost digits on the way: store it as text, or set useBigInt in the admin SDK.'
        : undefined;
      return walk.mismatch('an exact integer', stored, remedy);
    },
    write(value, walk) {
      if (typeof value !== 'bigint') return walk.mismatch('a bigint', value);
      if (store.kind === 'json') return String(value);
      if (store.native?.takesBigInt && BigInt.asIntN(64, value) === value) return value;
      if (Number.isSafeInteger(Number(value))) return Number(value);
      return walk.fail('unstorable', 'is too large for this SDK to store exactly. Store it as text.');
    },
  };
}
