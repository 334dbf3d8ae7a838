import type { Codec } from './codec.js';

/** The three kinds of store. What reading keeps aside goes back only to the kind that it came from. */
export type StoreKind = 'firestore' | 'database' | 'json';

/** Makes Firestore's own values, with one SDK. */
export interface NativeValues {
  readonly Timestamp: new (seconds: number, nanoseconds: number) => object;
  readonly GeoPoint: new (latitude: number, longitude: number) => object;
  readonly DocumentReference: { [Symbol.hasInstance](value: unknown): boolean };
  readonly vector: (values: number[]) => unknown;
  /** The result shares no memory with the argument. */
  readonly bytes: (bytes: Uint8Array) => unknown;
  /** The SDK writes a bigint as a 64-bit integer. */
  readonly takesBigInt: boolean;
  /** Absent when the converter has no `firestore` option. */
  readonly reference: ((path: string) => unknown) | undefined;
}

/** Copes with a store that drops nulls and empty collections. The store brings it, so that no other bundles it. */
export interface Pruning {
  /** Lets the reader of a list take one that has lost items. */
  readonly readingHoles: (read: Codec['read'], item: Codec) => Codec['read'];
  /** Makes a codec refuse a value of which nothing would be left. */
  readonly refusingEmpty: <Inner extends Codec>(codec: Inner) => Inner;
}

/** All that the mapper knows about Firestore, the Realtime Database or JSON. */
export interface Store {
  readonly kind: StoreKind;
  /** The name in messages. */
  readonly name: string;
  /** How many maps and lists may enclose a value, the document included. */
  readonly maxDepth: number;
  /** Firestore only. The other stores hold plain data. */
  readonly native?: NativeValues;
  /** The Realtime Database only. */
  readonly pruning?: Pruning;
  /** The rule that a key breaks, if any. */
  readonly keyProblem: (key: string) => string | undefined;
  /** The rule that a document id breaks, if any. */
  readonly idProblem: (id: string) => string | undefined;
  /** Whether the value is an instruction to the server, such as an increment. */
  readonly isSentinel: (value: object) => boolean;
  /** Absent in JSON, which has no server. */
  readonly serverTimestamp?: () => unknown;
  /** The value that removes a field in a merge or an update. */
  readonly deletion: () => unknown;
}

/** How deep any data may be nested. It is far from the end of the call stack. */
export const MAX_DEPTH = 256;

/** Whether the text takes more than this many bytes in UTF-8. */
export function exceedsBytes(text: string, limit: number): boolean {
  return text.length * 3 > limit && new TextEncoder().encode(text).length > limit;
}
