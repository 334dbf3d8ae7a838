import type { Codec, Scope } from '../../contracts/codec.js';
import type { KeyEscape } from '../../contracts/store.js';
import type { FieldType, TypeInput, ValueOf } from '../../declaring/type-input.js';
import { type Data, isMap, isPlainObject, setOwn } from '../../values/plain-data.js';
import { defineType } from '../define-type.js';
import { type Entries, entriesCodec } from './entries.js';

/** Options of {@link mapOf} and {@link recordOf}. */
export interface MapOptions {
  /** Makes any text a legal Realtime Database key, by percent-encoding what it forbids. */
  readonly escapeKeys?: boolean;
}

const RECORD: Entries<Data> = {
  expected: 'a plain object',
  empty: () => ({}),
  add: setOwn,
  is: isPlainObject,
  forEach(record, visit) {
    for (const key of Object.keys(record)) visit(record[key], key);
  },
};

const MAP: Entries<Map<unknown, unknown>> = {
  expected: 'a Map',
  empty: () => new Map(),
  add: (map, key, value) => map.set(key, value),
  is: isMap,
  forEach: (map, visit) => map.forEach(visit),
};

/** The codec for a plain object with any keys. */
export function recordCodec(item: Codec, keys?: KeyEscape): Codec {
  return entriesCodec(RECORD, item, keys);
}

/** The codec for a Map with string keys. */
export function mapCodec(item: Codec, keys?: KeyEscape): Codec {
  return entriesCodec(MAP, item, keys);
}

function escapeFor({ escapeKeys }: MapOptions, { store }: Scope): KeyEscape | undefined {
  return escapeKeys ? store.keyEscape : undefined;
}

/** A Map with string keys, stored as a map. Its keys are never renamed. */
export function mapOf<const Type extends TypeInput>(
  type: Type,
  options: MapOptions = {},
): FieldType<Map<string, ValueOf<Type>>> {
  return defineType('mapOf', {
    codec: (scope) => mapCodec(scope.bind(type), escapeFor(options, scope)),
    wraps: { type, container: Map },
  });
}

/** A plain object with any keys, stored as a map. Its keys are never renamed. */
export function recordOf<const Type extends TypeInput>(
  type: Type,
  options: MapOptions = {},
): FieldType<Record<string, ValueOf<Type>>> {
  return defineType('recordOf', {
    codec: (scope) => recordCodec(scope.bind(type), escapeFor(options, scope)),
  });
}
