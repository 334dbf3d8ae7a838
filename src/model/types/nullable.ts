import type { Codec } from '../codec.js';
import { defineType, type FieldType, type TypeInput, type ValueOf } from './field-type.js';

/** A codec that takes null as well. */
export function nullableCodec(codec: Codec): Codec {
  return {
    ...codec,
    read: (stored, walk, key) =>
      stored === null || stored === undefined ? null : codec.read(stored, walk, key),
    write: (value, walk, key) =>
      value === null || value === undefined ? null : codec.write(value, walk, key),
    takesNull: true,
  };
}

/** The type or null, for the items of a list or a map. A property that may be null takes `@ExplicitNull`. */
export function nullable<const Type extends TypeInput>(type: Type): FieldType<ValueOf<Type> | null> {
  return defineType('nullable', { codec: (scope) => nullableCodec(scope.bind(type)), wraps: { type } });
}
