import type { Codec, Scope } from '../codec.js';
import type { Constructor } from '../model-class.js';
import { hasMethods, isArray, isObject, isPlainObject } from '../plain-data.js';
import type { NativeValues } from '../store.js';
import { bytesCodec } from './bytes.js';
import { defineType, type FieldType } from './field-type.js';
import { narrowed } from './primitives.js';
import {
  type GeoPointLike,
  isSdkBytes,
  isSdkGeoPoint,
  isSdkReference,
  isSdkTimestamp,
  isSdkVector,
  millisOf,
  type ReferenceLike,
  timestampAt,
  type TimestampLike,
  timestampOf,
  type VectorLike,
} from './sdk-shapes.js';
import { writeTimestamp } from './timestamps.js';

type PairClass = new (first: number, second: number) => object;

// A map with a third key, such as a geohash, would lose it. The web SDK's `toJSON` adds only `type`.
function holdsMore(pair: unknown): boolean {
  return isPlainObject(pair) && Object.keys(pair).filter((key) => key !== 'type').length > 2;
}

/** The codec for timestamps. `Class` makes the property's value, which is plain data without one. */
function timestampCodec(
  { store: { native, kind }, isServerTime }: Scope,
  Class: PairClass | undefined = native?.Timestamp,
): Codec {
  // The Realtime Database's server timestamp is a number, and stays one so that its field can be ordered.
  const isNumber = isServerTime && kind === 'database';
  return {
    read(stored, walk) {
      if (native && isSdkTimestamp(stored)) return stored;
      const isMillis = kind === 'database' && Number.isSafeInteger(stored);
      const time = isMillis ? timestampAt(Number(stored)) : timestampOf(stored);
      if (!time || holdsMore(stored)) return walk.mismatch('a timestamp', stored);
      return Class ? walk.call(() => new Class(time.seconds, time.nanoseconds)) : time;
    },
    write(value, walk) {
      const time = timestampOf(value);
      if (!time) return walk.mismatch('a timestamp', value);
      if (native) return writeTimestamp(isSdkTimestamp(value) ? value : time, native, walk);
      return isNumber ? millisOf(time) : time;
    },
    holdsServerTime: true,
  };
}

function geoPointOf(value: unknown): GeoPointLike | undefined {
  if (!isObject(value)) return undefined;
  const latitude = narrowed(value.latitude ?? value._latitude);
  const longitude = narrowed(value.longitude ?? value._longitude);
  if (typeof latitude !== 'number' || typeof longitude !== 'number') return undefined;
  return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180 ? { latitude, longitude } : undefined;
}

/** The codec for geographic points. `Class` makes the property's value, which is plain data without one. */
function geoPointCodec({ store: { native } }: Scope, Class: PairClass | undefined = native?.GeoPoint): Codec {
  const mapTo =
    (Target: PairClass | undefined): Codec['read'] =>
    (value, walk) => {
      const point = geoPointOf(value);
      if (!point || holdsMore(value)) return walk.mismatch('a geographic point', value);
      return Target ? new Target(point.latitude, point.longitude) : point;
    };
  return { read: mapTo(Class), write: mapTo(native?.GeoPoint) };
}

class PlainVector implements VectorLike {
  constructor(readonly values: readonly number[]) {}

  toArray(): number[] {
    return [...this.values];
  }
}

function numbersOf(value: unknown): number[] | undefined {
  const items: unknown = hasMethods(value, 'toArray') ? (value as unknown as VectorLike).toArray() : value;
  // `findIndex` stops at the first hole, where `every` would walk past it.
  return isArray(items) && items.findIndex((item) => !Number.isFinite(narrowed(item))) < 0
    ? items.map(Number)
    : undefined;
}

/** The codec for vectors, which are lists of numbers outside Firestore. */
function vectorCodec({ store: { native } }: Scope): Codec {
  const mapTo =
    (make: (numbers: number[]) => unknown): Codec['read'] =>
    (value, walk) => {
      const numbers = numbersOf(value);
      return numbers ? make(numbers) : walk.mismatch('a vector', value);
    };
  return {
    read: mapTo(native?.vector ?? ((numbers) => new PlainVector(numbers))),
    write: mapTo(native?.vector ?? ((numbers) => numbers)),
  };
}

/** The reference for this SDK, which refuses those of another. */
export function ownReference(reference: ReferenceLike, native: NativeValues): unknown {
  return reference instanceof native.DocumentReference
    ? reference
    : (native.reference?.(reference.path) ?? reference);
}

/** The codec for a raw `DocumentReference`, which is its path outside Firestore. */
function referenceCodec({ store: { native } }: Scope): Codec {
  return {
    read: (stored, walk) =>
      isSdkReference(stored)
        ? stored
        : walk.mismatch('a document reference', stored, 'refTo reads an id too.'),
    write(value, walk) {
      if (!isSdkReference(value)) return walk.mismatch('a document reference', value);
      return native ? ownReference(value, native) : value.path;
    },
  };
}

/** The codec for a property that is typed with an SDK's own class. */
export function sdkClassCodec(sdkClass: Constructor, scope: Scope): Codec {
  const { prototype } = sdkClass;
  if (isSdkTimestamp(prototype)) return timestampCodec(scope, sdkClass);
  if (isSdkGeoPoint(prototype)) return geoPointCodec(scope, sdkClass);
  if (isSdkVector(prototype)) return vectorCodec(scope);
  if (!isSdkBytes(prototype)) return referenceCodec(scope);
  const bytes = bytesCodec(scope);
  const Bytes = sdkClass as unknown as { fromUint8Array(bytes: unknown): unknown };
  return {
    read(stored, walk) {
      if (stored instanceof sdkClass) return stored;
      const value = bytes.read(stored, walk);
      return value && Bytes.fromUint8Array(value);
    },
    write: (value, walk) =>
      scope.store.native && isSdkBytes(value) && value.subtype ? value : bytes.write(value, walk),
  };
}

/** The SDK's `Timestamp`, with its nanoseconds. Without an SDK it is `{ seconds, nanoseconds }`. */
export const timestampType: FieldType<TimestampLike> = /* @__PURE__ */ defineType('timestamp', {
  codec: timestampCodec,
});

/** The SDK's `GeoPoint`. Without an SDK it is `{ latitude, longitude }`. */
export const geoPointType: FieldType<GeoPointLike> = /* @__PURE__ */ defineType('geoPoint', {
  codec: geoPointCodec,
});

/** The SDK's `VectorValue`. Without an SDK it is an object with `toArray`, stored as a list of numbers. */
export const vectorType: FieldType<VectorLike> = /* @__PURE__ */ defineType('vector', { codec: vectorCodec });
