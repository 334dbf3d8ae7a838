import type * as v from 'valibot';
import type { z } from 'zod';

/** Stored data. Hand-written converters do not check it. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Stored = Record<string, any>;

/** How one database stores dates and nulls, for the contenders that need to be told. */
export interface Forms {
  readonly readDate: (stored: never) => Date;
  readonly writeDate: (date: Date) => unknown;
  /** Only Firestore holds a null. */
  readonly holdsNull: boolean;
  /** A time as a server stamps it, as exactly as the database holds one. */
  readonly withMicroseconds: (millis: number) => unknown;
  readonly zodDate: z.ZodType;
  readonly valibotDate: v.GenericSchema;
}

/** One kind of document, with what each contender needs to map it. */
export interface Document<T extends object = object> {
  readonly name: string;
  readonly model: new () => T;
  /** How many documents one timed call maps. */
  readonly batch: number;
  /** The top-level properties that are dates. class-transformer cannot map a Timestamp itself. */
  readonly dateKeys: readonly string[];
  readonly sample: (index: number) => Stored;
  /** What a save that loses nothing writes, where that is not the sample. Only firecodable is held to it. */
  readonly saved?: (stored: Stored) => Stored;
  decode(data: Stored, id: string): T;
  encode(instance: T): Stored;
  readonly zod: z.ZodType;
  readonly valibot: v.GenericSchema;
}
