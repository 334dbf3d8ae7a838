import type * as web from 'firebase/firestore';
import {
  Field,
  geoPointType,
  type GeoPointLike,
  timestampType,
  type TimestampLike,
  vectorType,
  type VectorLike,
} from 'firecodable';
import { DATE, make, type Samples } from '../sample.js';

// Firestore keeps microseconds, and drops what is finer.
const TIME = { seconds: 1614834367, nanoseconds: 89_123_000 };
const PLACE = { latitude: 59.91, longitude: -10.75 };

class Portable {
  @Field(timestampType) time!: TimestampLike;
  @Field(geoPointType) place!: GeoPointLike;
  @Field(vectorType) embedding!: VectorLike;
}

class Part {
  @Field(String, { name: 'part_name' }) name = 'bolt';
}

class Untyped {
  @Field() value: unknown;
}

export const sdkValues: Samples = {
  portableTypes: ({ kind, sdk }) => {
    const value = make(Portable, { time: TIME, place: PLACE, embedding: { toArray: () => [0.5, -2] } });
    const native = {
      time: new sdk.Timestamp(TIME.seconds, TIME.nanoseconds),
      place: new sdk.GeoPoint(PLACE.latitude, PLACE.longitude),
    };
    return {
      model: Portable,
      value,
      readsAs: make(Portable, { ...value, ...(kind === 'firestore' && native) }),
    };
  },
  sdkClasses: ({ sdk }) => {
    class SdkClasses {
      @Field(sdk.Timestamp) time = new sdk.Timestamp(0, 0);
      @Field(sdk.GeoPoint) place = new sdk.GeoPoint(0, 0);
      @Field(sdk.VectorValue) embedding!: web.VectorValue;
    }
    const value = make(SdkClasses, {
      time: new sdk.Timestamp(TIME.seconds, TIME.nanoseconds),
      place: new sdk.GeoPoint(PLACE.latitude, PLACE.longitude),
      embedding: sdk.vector([0.5, -2]),
    });
    return { model: SdkClasses, value };
  },
  sdkBytes: ({ sdk: { Bytes } }) => {
    if (!Bytes) return undefined;
    class SdkBytes {
      @Field(Bytes) bytes!: web.Bytes;
    }
    return {
      model: SdkBytes,
      value: make(SdkBytes, { bytes: Bytes.fromUint8Array(Uint8Array.of(251, 255)) }),
    };
  },
  sdkReference: ({ sdk, reference }) => {
    if (!reference) return undefined;
    class SdkReference {
      @Field(sdk.DocumentReference) owner!: web.DocumentReference;
      @Field() untyped: unknown;
    }
    return {
      model: SdkReference,
      value: make(SdkReference, { owner: reference('users/ada'), untyped: reference('users/ada/notes/n1') }),
    };
  },
  untypedData: ({ kind, has64Bits }) => {
    // Under useBigInt the admin SDK gives untyped integers as bigints, so these numbers have fractions.
    const data = {
      text: 'a',
      number: 1.5,
      flag: false,
      list: ['b', { deep: true }],
      snake_key: { camelKey: 'c' },
    };
    const value = { ...data, whole: 7, map: new Map([['k', 'v']]), set: new Set(['x']), part: new Part() };
    const whole = kind === 'firestore' && has64Bits ? 7n : 7;
    const read = { ...data, whole, map: { k: 'v' }, set: ['x'], part: { part_name: 'bolt' } };
    return { model: Untyped, value: make(Untyped, { value }), readsAs: make(Untyped, { value: read }) };
  },
  untypedSdkValues: ({ kind, sdk }) => {
    const value = {
      date: DATE,
      time: sdk.Timestamp.fromDate(DATE),
      bytes: Uint8Array.of(251, 255),
      place: new sdk.GeoPoint(PLACE.latitude, PLACE.longitude),
      embedding: sdk.vector([0.5, -2]),
    };
    const date = { firestore: DATE, database: DATE.getTime(), json: DATE.toISOString() }[kind];
    const asData = kind !== 'firestore' && { bytes: '+/8=', place: PLACE, embedding: [0.5, -2] };
    return {
      model: Untyped,
      value: make(Untyped, { value }),
      readsAs: make(Untyped, { value: { ...value, date, time: date, ...asData } }),
    };
  },
};
