import type { Codec, Scope } from '../contracts/codec.js';
import type { SingleDescription, StoredType } from '../contracts/description.js';
import type { FieldType, Wrapped } from '../declaring/type-input.js';

/** The inside of a {@link FieldType}, which is not public. */
export interface TypeDefinition {
  readonly codec: (scope: Scope) => Codec;
  readonly wraps?: Wrapped;
}

/** Makes a field type. */
export function defineType<T>(name: string, definition: TypeDefinition): FieldType<T> {
  return { fieldType: name, ...definition };
}

/** The definition that {@link defineType} made a field type from. */
export function definitionOf(type: FieldType<unknown>): TypeDefinition {
  return type as FieldType<unknown> & TypeDefinition;
}

/** The description of a type that is stored as one value. */
export function single(
  storedAs: StoredType,
  details?: Partial<Omit<SingleDescription, 'kind' | 'storedAs'>>,
): SingleDescription {
  return { kind: 'single', storedAs, holdsServerTime: false, ...details };
}
