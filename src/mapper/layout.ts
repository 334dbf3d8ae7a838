import type { Codec, Slot, WellFormed } from '../model/codec.js';
import type { MemberKind } from '../model/members.js';
import type { Constructor } from '../model/model-class.js';
import type { Namer } from '../model/naming.js';
import type { ModelOptions } from '../model/options.js';
import type { KeySet } from './key-set.js';

/** One mapped property, for one store and one converter's options. */
export interface Field extends Slot {
  readonly storedName: string;
  readonly aliases: readonly string[];
  readonly kind: MemberKind;
  /** Neither name is inherited by every object, and the store takes the stored one. */
  readonly hasPlainNames: boolean;
  /** Maps its usual values at once. Only for a data property with plain names, that is read and written. */
  readonly wellFormed: WellFormed | undefined;
  readonly reads: boolean;
  readonly writes: boolean;
  readonly isId: boolean;
  /** Undefined in JSON, which has no server. */
  readonly stamp: 'when-unset' | 'always' | undefined;
  readonly explicitNull: boolean;
  /** What `@Field` was given as its type. With one, a stored null counts as missing. */
  readonly type: unknown;
  /** It has no value to fall back on, so to be without one is an error. */
  readonly isRequired: boolean;
  /** It is a collection in the Realtime Database, which stores no empty ones. */
  readonly isEmptyWhenMissing: boolean;
  /** A `@Transform` makes a value even where there is none. */
  readonly derives: { readonly read: boolean; readonly write: boolean };
  /** The value in a new instance. */
  readonly initial: unknown;
}

/** How one class is laid out in one store, under one converter's options. */
export interface Layout {
  readonly model: Constructor;
  readonly options: ModelOptions;
  readonly namer: Namer;
  readonly readers: readonly Field[];
  readonly writers: readonly Field[];
  readonly fieldsByName: ReadonlyMap<string, Field>;
  /** The names and aliases that fields are read from. */
  readonly readKeys: KeySet;
  /** Every property of the class, mapped or not. */
  readonly propertyNames: KeySet;
  /** The stored names of all those properties. */
  readonly propertyKeys: ReadonlySet<string>;
  readonly id: Field | undefined;
  /** The `@Extras` property. */
  readonly extras: Slot | undefined;
  /** What becomes of a property that the class does not show. It is a field in an open class. */
  readonly otherProperties: 'field' | 'error' | 'ignored';
  /** For the other properties of an open class, and for what is kept aside. */
  readonly untyped: Codec;
}

/** The codec of a model class. */
export interface ModelCodec extends Codec {
  readonly layout: () => Layout;
  /** Where there are subtypes: the field that tells them apart, and the class for each of its values. */
  readonly tag?: {
    readonly field: () => Field;
    readonly classFor: (tag: unknown) => Constructor | undefined;
    /** The codec of the one subtype that has this property, if only one has. */
    readonly soleOwnerOf: (name: string) => Codec | undefined;
  };
}

/** Whether the codec is that of a model class. */
export function isModelCodec(codec: Codec): codec is ModelCodec {
  return 'layout' in codec;
}

/** Whether the slot is a property of a model, and not an entry of a map. */
export function isField(slot: Slot): slot is Field {
  return 'isRequired' in slot;
}

/** The keys that a field is read from: its stored name, and then its aliases. */
export function keysOf(field: Field): string[] {
  return [field.storedName, ...field.aliases];
}

const NEVER_DERIVED = { read: false, write: false };

/** A field with nothing declared about it, as the other properties of an open class are. */
export function plainField(name: string, storedName: string, codec: Codec): Field {
  return {
    name,
    storedName,
    codec,
    aliases: [],
    kind: 'data',
    hasPlainNames: false,
    wellFormed: undefined,
    reads: true,
    writes: true,
    isId: false,
    stamp: undefined,
    explicitNull: false,
    type: undefined,
    isRequired: false,
    isEmptyWhenMissing: false,
    derives: NEVER_DERIVED,
    initial: undefined,
  };
}
