import type { Codec, Scope, Walk } from '../codec.js';
import { PENDING } from '../kept.js';
import { memoized } from '../memoized.js';
import { classOf, type Constructor } from '../model-class.js';
import { isArray, isByteArray, isDate, isObject, isPlainObject, tagOf } from '../plain-data.js';
import { isDecorated } from '../schema.js';
import { bigintCodec } from './bigint.js';
import { bytesCodec } from './bytes.js';
import { dateCodec } from './date.js';
import { isLaterSdkClass, laterSdkClassCodec, noteSdkClass } from './later-sdk-values.js';
import { arrayCodec, setCodec } from './list.js';
import { mapCodec, recordCodec } from './map.js';
import { numberCodec } from './primitives.js';
import { isPlainBytes, hasSdkShape, isSdkTimestamp, millisOf } from './sdk-shapes.js';
import { sdkClassCodec } from './sdk-values.js';

const isScalar = (value: unknown): boolean =>
  typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);

/** The codec for a value of no known type. It copies plain data, and leaves SDK values as they are. */
export function untypedCodec(scope: Scope): Codec {
  const { native, name: storeName } = scope.store;
  const untyped: Codec = {
    read,
    write,
    takesNull: true,
    list: 'either',
    get item() {
      return untyped;
    },
    child: (name) => ({ name, storedName: name, codec: untyped }),
    wellFormed: { isStored: isScalar, isValue: isScalar },
  };
  const [array, set] = [arrayCodec(untyped, scope), setCodec(untyped, scope)];
  const [record, map] = [recordCodec(untyped), mapCodec(untyped)];
  const [number, bigint] = [numberCodec(scope), bigintCodec(scope)];
  const [date, bytes] = [dateCodec(scope), bytesCodec(scope)];
  const isModel = memoized(isDecorated);
  const sdkCodecOf = memoized((model: Constructor) => hasSdkShape(model) && sdkClassCodec(model, scope));

  function read(stored: unknown, walk: Walk): unknown {
    if (!isObject(stored)) return stored ?? null;
    if (isArray(stored)) return array.read(stored, walk);
    if (isPlainObject(stored)) return record.read(stored, walk);
    if (isDate(stored) || isSdkTimestamp(stored)) return date.read(stored, walk);
    if (isPlainBytes(stored)) return bytes.read(stored, walk);
    if (native) noteSdkClass(classOf(stored));
    return stored;
  }

  function write(value: unknown, walk: Walk): unknown {
    if (isScalar(value) || value === null || value === undefined) return value ?? null;
    if (value === PENDING) return walk.serverTimestamp();
    if (typeof value === 'number') return number.write(value, walk);
    if (typeof value === 'bigint') return bigint.write(value, walk);
    if (isArray(value)) return array.write(value, walk);
    if (isPlainObject(value)) return record.write(value, walk);
    if (isDate(value)) return date.write(value, walk);
    if (isByteArray(value)) return bytes.write(value, walk);
    if (value instanceof Set) return set.write(value, walk);
    if (value instanceof Map) return map.write(value, walk);
    return isObject(value) ? writeInstance(value, walk) : refuse(value, walk);
  }

  function writeInstance(value: object, walk: Walk): unknown {
    const model = classOf(value);
    if (isModel(model)) return scope.model(model).write(value, walk);
    if (!native && isSdkTimestamp(value)) return date.write(new Date(millisOf(value)), walk);
    const sdkCodec = sdkCodecOf(model);
    if (sdkCodec) return sdkCodec.write(value, walk);
    if (isLaterSdkClass(model)) return laterSdkClassCodec(model, scope).write(value, walk);
    const showsItsState = tagOf(value) === 'Object' && Object.keys(value).length > 0;
    return showsItsState ? scope.model(model).write(value, walk) : refuse(value, walk);
  }

  function refuse(value: unknown, walk: Walk): undefined {
    return walk.mismatch(
      `a value that ${storeName} can hold`,
      value,
      'Give it a custom type, or use @Ignore.',
    );
  }

  return untyped;
}
