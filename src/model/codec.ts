import type { MappingIssueCode } from './errors.js';
import type { Constructor } from './model-class.js';
import type { Store } from './store.js';

/**
 * Where a value stands: under this id or map key, under one that is not known (`null`), or under none, as an
 * ordinary nested value does (`undefined`).
 */
export type EntryKey = string | null | undefined;

/** A field type, bound to one store and one set of options. It reports bad data to the walk, and goes on. */
export interface Codec {
  readonly read: (stored: unknown, walk: Walk, key?: EntryKey) => unknown;
  /** Call it through {@link Walk.write}, which lets sentinels past. Undefined means nothing to write. */
  readonly write: (value: unknown, walk: Walk, key?: EntryKey) => unknown;
  /** Null is a value of this type. */
  readonly takesNull?: boolean;
  /** The type can read what a server timestamp becomes. */
  readonly holdsServerTime?: boolean;
  /** For a map: every key is text, even that of a server value. */
  readonly takesAnyKey?: boolean;
  /** For a collection: a new, empty one. */
  readonly empty?: () => unknown;
  /** For a collection: the codec of its items. */
  readonly item?: Codec;
  /** The stored value is a list. For `array`, the property is one too. */
  readonly list?: 'array' | 'set' | 'either';
  /** For a type that paths go through: the place that a segment names, if there is one. */
  readonly child?: (segment: string) => Slot | undefined;
  /** For a relation: where it points. */
  readonly relation?: Relation;
  /** The codec for a list of this type, where that is not a list of its values. */
  readonly listCodec?: Codec;
  /** For a single value: tests for the common case, which maps without failing and without the user's code. */
  readonly wellFormed?: WellFormed;
}

/** See {@link Codec.wellFormed}. */
export interface WellFormed {
  readonly isStored: (stored: unknown) => boolean;
  readonly isValue: (value: unknown) => boolean;
  /** All that passes the tests, where that is a list. */
  readonly values?: readonly unknown[];
  /** Maps what passed the test. Without these two, it is the same in the property and in the store. */
  readonly read?: (stored: never) => unknown;
  readonly write?: (value: never) => unknown;
}

/** A property or map key that may have another name in the store. */
export interface Named {
  readonly name: string;
  /** Undefined for `@Extras`, whose keys are stored in the model's own map. */
  readonly storedName: string | undefined;
  readonly aliases?: readonly string[];
}

/** A place that a property path can name. */
export interface Slot extends Named {
  readonly codec: Codec;
  /** Why no path can name it, if none can. */
  readonly problem?: string;
}

/** The target of `refTo`. */
export interface Relation {
  readonly model: Constructor;
  readonly path: string;
}

/** One pass over one document. It knows the current path, and collects the problems. */
export interface Walk {
  readonly store: Store;
  /** A query value is only compared, so it holds no sentinel. */
  readonly purpose: 'read' | 'write' | 'query';
  /** How many problems there are so far. */
  readonly failures: number;
  /** The current value is merged into the stored one, and does not replace it. */
  readonly isMerging: boolean;
  /** `mergeFields` names the current value. */
  readonly isNamed: boolean;
  /** A merge leaves unknown fields alone, unless it names them, or moves their map from a former name. */
  readonly writesKept: boolean;
  /** The map or list that holds the current value. */
  readonly container: object | undefined;
  /** The server can fill in a value here. */
  readonly allowsSentinel: boolean;
  /** Goes into a map or a list. False, and reported, when it is a cycle or too deep: then do not `leave`. */
  enter(container: object, shape?: 'list'): boolean;
  /** Moves to an item of the container that was entered last. */
  step(step: string | number | Named): void;
  leave(): void;
  /** Writes the current value, and lets a sentinel pass. */
  write(codec: Codec, value: unknown, key?: EntryKey): unknown;
  /** The sentinel for the server's time, where one is allowed. */
  serverTimestamp(): unknown;
  /** Whether the store takes this key. It is reported if not. */
  checkKey(key: string): boolean;
  /** Runs the user's code, and reports what it throws. */
  call<Result>(usersCode: () => Result): Result | undefined;
  /** The result of `map`. Undefined, with nothing reported, if the value or its first item has another type. */
  attempt(map: () => unknown): { value: unknown } | undefined;
  /** Reports a problem at the current path. `predicate` goes on from the path: "is missing." */
  fail(code: MappingIssueCode, predicate: string): undefined;
  /** Reports that the current value has the wrong type. */
  mismatch(expected: string, actual: unknown, remedy?: string): undefined;
}

/** What a field type is bound to. */
export interface Scope {
  readonly store: Store;
  readonly coerce: boolean;
  /** The class and the property that the type belongs to. */
  readonly property: string;
  /** The property is a `@ServerTimestamp`. */
  readonly isServerTime: boolean;
  /** Binds a type within this one. */
  readonly bind: (type: unknown) => Codec;
  /** The codec of a model class. */
  readonly model: (model: Constructor) => Codec;
  /** The `@DocumentId` property of a model class. */
  readonly idPropertyOf: (model: Constructor) => string | undefined;
}
