import type { Codec, Scope } from '../codec.js';
import type { ModelRef } from '../model-class.js';
import { hasMethods } from '../plain-data.js';

/** A run-time type for properties that hold `T`, such as `integer` or `mapOf(Date)`. */
export interface FieldType<T> {
  /** Marks the object as a field type. */
  readonly fieldType: string;
  /** Never set. It carries `T` for the compiler. */
  readonly valueType?: () => T;
}

/** What `@Field` takes as a type: a field type, a class, a function that returns a class, or a list of one. */
export type TypeInput = FieldType<unknown> | ModelRef<unknown> | readonly [TypeInput];

/** The type of the property that a {@link TypeInput} reads. */
export type ValueOf<Type> =
  Type extends FieldType<infer Value>
    ? Value
    : Type extends readonly [infer Item]
      ? ValueOf<Item>[]
      : Type extends StringConstructor
        ? string
        : Type extends NumberConstructor
          ? number
          : Type extends BooleanConstructor
            ? boolean
            : Type extends BigIntConstructor
              ? bigint
              : Type extends DateConstructor
                ? Date
                : Type extends () => infer Model
                  ? ValueOf<Model>
                  : Type extends { readonly prototype: infer Instance }
                    ? Instance
                    : never;

/** The inside of a {@link FieldType}, which is not public. */
export interface TypeDefinition {
  readonly codec: (scope: Scope) => Codec;
  /** The type inside, where class-transformer can map this shape too. */
  readonly wraps?: { readonly type: TypeInput; readonly container?: unknown };
}

/** Makes a field type. */
export function defineType<T>(name: string, definition: TypeDefinition): FieldType<T> {
  return { fieldType: name, ...definition };
}

/** Whether the value is a field type, from this build or another. */
export function isFieldType(value: unknown): value is FieldType<unknown> & TypeDefinition {
  return hasMethods(value, 'codec') && 'fieldType' in value;
}
