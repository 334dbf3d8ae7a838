import { ModelError } from '../errors/errors.js';
import type { Constructor } from '../values/classes.js';

/** A class whose instances are `T`. Its constructor may take arguments, or be private. */
export type ModelClass<T = object> =
  (abstract new (...args: never) => T) | { readonly prototype: NoInfer<T>; readonly name: string };

/** A model class, or a function that returns one, for a class that is defined later. */
export type ModelRef<T = object> = ModelClass<T> | (() => ModelClass<T>);

/** The class that a {@link ModelRef} stands for. */
export function resolveModel(ref: unknown): Constructor {
  const model = typeof ref === 'function' ? unwrap(ref as () => unknown) : ref;
  if (typeof model === 'function') return model as Constructor;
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
