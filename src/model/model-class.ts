import { ModelError } from './errors.js';
import type { Data } from './plain-data.js';

/** A class whose instances are `T`. Its constructor may take arguments, or be private. */
export type ModelClass<T = object> =
  (abstract new (...args: never) => T) | { readonly prototype: NoInfer<T>; readonly name: string };

/** A model class, or a function that returns one, for a class that is defined later. */
export type ModelRef<T = object> = ModelClass<T> | (() => ModelClass<T>);

/** A model class as reflection sees it. */
export interface Constructor {
  new (): Data;
  readonly prototype: Data;
  readonly name: string;
}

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
  // Builds for old browsers turn classes and arrows alike into functions. Only an arrow returns a class.
  try {
    const result = ref.call({});
    return typeof result === 'function' ? result : ref;
  } catch {
    return ref;
  }
}

/** The class of an instance. Its own `constructor` property could be stored data. */
export function classOf(instance: object): Constructor {
  return (Object.getPrototypeOf(instance) as { constructor: Constructor }).constructor;
}

/** The class and its ancestors, the oldest first. */
export function lineageOf(model: Constructor): Constructor[] {
  const parent = Object.getPrototypeOf(model) as Constructor;
  return Object.hasOwn(parent, 'prototype') ? [...lineageOf(parent), model] : [model];
}

/** Whether `model` is `ancestor` or extends it. */
export function descendsFrom(model: Constructor, ancestor: Constructor): boolean {
  return model === ancestor || model.prototype instanceof ancestor;
}
