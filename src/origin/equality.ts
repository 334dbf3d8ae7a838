import { getOwn, hasMethods, isDate, isObject, isPlainObject, tagOf } from '../values/plain-data.js';
import { refSourceOf } from './ref-source.js';

/** Whether two acyclic values hold the same data. */
export function isEqual(left: unknown, right: unknown): boolean {
  if (Object.is(left, right)) return true;
  if (!isObject(left) || !isObject(right) || tagOf(left) !== tagOf(right)) return false;
  if (isDate(left)) return Number(left) === Number(right);
  if (left instanceof Map && right instanceof Map) {
    return isEqual(Object.fromEntries(left), Object.fromEntries(right));
  }
  if (left instanceof Set && right instanceof Set) return isEqual([...left], [...right]);
  // Two relations with one id may lead into different collections.
  const [leftPath, rightPath] = [refSourceOf(left)?.path, refSourceOf(right)?.path];
  if (leftPath && rightPath) return leftPath === rightPath;
  // A document reference leads to the whole SDK instance.
  if (hasMethods(left, 'withConverter')) return left.path === right.path;
  const keys = Object.keys(left);
  if (keys.length === 0 && !isPlainObject(left)) return isEqualWithoutKeys(left, right);
  return [...keys, ...Object.keys(right).filter((key) => !Object.hasOwn(left, key))].every((key) =>
    isEqual(getOwn(left, key), getOwn(right, key)),
  );
}

// A URL or a decimal keeps its state private, and shows it only as text.
function isEqualWithoutKeys(left: unknown, right: unknown): boolean {
  return JSON.stringify(left) === JSON.stringify(right) && String(left) === String(right);
}
