import { getOwn, hasMethods, isDate, isObject, isPlainObject, tagOf } from './plain-data.js';
import { isRef, type Ref, sourceOf } from './ref.js';

/** Whether two acyclic values hold the same data. */
export function isEqual(left: unknown, right: unknown): boolean {
  if (Object.is(left, right)) return true;
  if (!isObject(left) || !isObject(right) || tagOf(left) !== tagOf(right)) return false;
  if (isDate(left)) return Number(left) === Number(right);
  if (left instanceof Map && right instanceof Map) {
    return isEqual(Object.fromEntries(left), Object.fromEntries(right));
  }
  if (left instanceof Set && right instanceof Set) return isEqual([...left], [...right]);
  if (isRef(left) && isRef(right)) return isSameRelation(left, right);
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

function isSameRelation(left: Ref<object>, right: Ref<object>): boolean {
  // A stored reference may lead into any collection.
  const [leftPath, rightPath] = [left, right].map((ref) => sourceOf(ref)?.path);
  return leftPath && rightPath ? leftPath === rightPath : left.id === right.id;
}
