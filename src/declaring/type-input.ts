import { hasMethods } from '../values/plain-data.js';
import type { ModelRef } from './model-class.js';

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

/** The type inside a field type, and the class that holds its values, where class-transformer can map both. */
export interface Wrapped {
  readonly type: TypeInput;
  readonly container?: unknown;
}

/** Whether the value is a field type, from this build or another. */
export function isFieldType(value: unknown): value is FieldType<unknown> & { readonly wraps?: Wrapped } {
  return hasMethods(value, 'codec') && 'fieldType' in value;
}
