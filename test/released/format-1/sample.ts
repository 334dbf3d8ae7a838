import type * as web from 'firebase/firestore';
import type { ConverterOptions, ModelClass } from 'firecodable';

export type StoreKind = 'firestore' | 'database' | 'json';

/** What a sample must know of the store and the SDK that it goes through. */
export interface Target {
  readonly kind: StoreKind;
  /** Whether the SDK keeps all 64 bits of an integer. */
  readonly has64Bits: boolean;
  /** The Firestore SDK whose classes the models use. The admin SDK has no `Bytes`. */
  readonly sdk: Pick<typeof web, 'Timestamp' | 'GeoPoint' | 'VectorValue' | 'DocumentReference' | 'vector'> &
    Partial<Pick<typeof web, 'Bytes'>>;
  /** Only in Firestore. */
  reference?(path: string): web.DocumentReference;
}

export interface Sample {
  readonly model: ModelClass<any>;
  readonly options?: ConverterOptions<any>;
  /** The instance whose stored form is the fixture. */
  readonly value: object;
  /** What the fixture reads as, where that is not `value`. */
  readonly readsAs?: object;
  /** For a form that only a read can lead to: the fixture is this data, read and saved. */
  readonly seed?: object;
}

/** Samples by name. One that a target cannot hold gives undefined. */
export type Samples = Record<string, (target: Target) => Sample | undefined>;

/** The id of every sample's document. */
export const ID = 'sample';

/** Stands in the fixtures for the time that a server stamped. */
export const SERVER_TIME = new Date('2020-01-01T00:00:00.250Z');

export const DATE = new Date('2021-03-04T05:06:07.089Z');
export const WHOLE_SECOND = new Date('2021-03-04T05:06:07Z');

/** An instance that is built without the library, so that a fault there cannot hide on both sides of a test. */
export const make = <T extends object>(Class: new () => T, values: Partial<T> = {}): T =>
  Object.assign(new Class(), values);
