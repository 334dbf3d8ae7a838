import type { Walk } from '../model/codec.js';
import { ModelError } from '../model/errors.js';
import { hasMethods, isArray, isObject } from '../model/plain-data.js';
import type { Layout } from './layout.js';

/** Runs the `validate` option on a whole instance, and reports what it objects to. */
export function validateInstance(
  { model, options: { validate } }: Layout,
  instance: object,
  walk: Walk,
): void {
  if (!validate) return;
  const verdict = walk.call(() => validate(instance));
  if (hasMethods(verdict, 'then')) {
    Promise.resolve(verdict).catch(() => undefined);
    throw new ModelError(
      `validate for ${model.name} returned a promise, and mapping cannot wait. Use validateSync.`,
    );
  }
  if (verdict === false) walk.fail('invalid', 'was refused by validate.');
  else if (isArray(verdict)) verdict.forEach((objection) => report(objection, walk));
  else if (verdict && (typeof verdict === 'string' || verdict instanceof Error)) report(verdict, walk);
}

function report(objection: unknown, walk: Walk): void {
  if (
    !isObject(objection) ||
    objection instanceof Error ||
    !('constraints' in objection || 'children' in objection)
  ) {
    walk.fail('invalid', `is invalid: ${String(isObject(objection) ? objection.message : objection)}`);
    return;
  }
  // class-validator's errors form a tree of properties.
  const { target, property, constraints, children } = objection;
  const hasProperty = typeof property === 'string' && walk.enter(objection);
  if (hasProperty) walk.step(isArray(target) ? Number(property) : property);
  for (const inner of Object.values(constraints ?? {})) report(inner, walk);
  for (const inner of Object.values(children ?? {})) report(inner, walk);
  if (hasProperty) walk.leave();
}
