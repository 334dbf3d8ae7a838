import { ModelError } from '../errors/errors.js';
import type { Constructor } from '../values/classes.js';
import { isPlainObject } from '../values/plain-data.js';

/** The remedy for an object literal that is given as a type. */
export const USE_SHAPE = 'An object is no type. Wrap it in shape({ … }).';

/** A class whose instances are `T`. Its constructor may take arguments, or be private. */
export type ModelClass<T = object> =
  (abstract new (...args: never) => T) | { readonly prototype: NoInfer<T>; readonly name: string };

/** A model class, or a function that returns one, for a class that is defined later. */
export type ModelRef<T = object> = ModelClass<T> | (() => ModelClass<T>);

/** Marks the class that stands behind a shape. */
export const SHAPE = Symbol.for('firecodable.shape');

/** Whether the model is a shape, whose values are plain objects. */
export function isShape(model: object): boolean {
  return SHAPE in model;
}

/** The type itself, or what it returns if it is a function such as `() => Book`. */
export function resolveType(type: unknown): unknown {
  return typeof type === 'function' && !('declaration' in type && !Object.hasOwn(type, 'prototype'))
    ? unwrap(type as () => unknown)
    : type;
}

/** The class that a {@link ModelRef} stands for. */
export function resolveModel(ref: unknown): Constructor {
  const model = resolveType(ref);
  if (typeof model === 'function') {
    if (Object.hasOwn(model, 'prototype')) return model as Constructor;
    throw new ModelError(
      'optional(…) and the decorators are entries of a shape, and no types. Use { optional: true }.',
    );
  }
  if (isPlainObject(model) && !('fieldType' in model)) throw new ModelError(USE_SHAPE);
  throw new ModelError(
    `Expected a class, but got ${model === undefined ? 'undefined' : typeof model}. ` +
      'If two files import each other, write () => TheClass.',
  );
}

function unwrap(ref: () => unknown): unknown {
  if (!Object.hasOwn(ref, 'prototype')) return ref();
  // Only a class or a built-in has a read-only prototype.
  if (!Object.getOwnPropertyDescriptor(ref, 'prototype')?.writable) return ref;
  // Node warns when `Buffer` is called.
  if (ref.prototype instanceof Uint8Array) return ref;
  // A build for old browsers turns both `Book` and `() => Book` into functions. Only the second returns a class.
  try {
    const result = ref.call({});
    return typeof result === 'function' ? result : ref;
  } catch {
    return ref;
  }
}
