import { MAX_DEPTH } from '../contracts/store.js';
import {
  getOwn,
  hasMethods,
  isDate,
  isMap,
  isObject,
  isPlainObject,
  isSet,
  tagOf,
} from '../values/plain-data.js';
import { isSdkReference } from '../values/sdk-values.js';
import { isRef, namedPathOf, refTargetOf } from './ref-target.js';

/** Whether two values hold the same data, whatever their classes. Two cycles differ. */
export function isEqual(left: unknown, right: unknown, depth = 0): boolean {
  if (Object.is(left, right)) return true;
  if (depth > MAX_DEPTH) return false;
  if (isJsonOf(left, right, depth) || isJsonOf(right, left, depth)) return true;
  if (!isObject(left) || !isObject(right) || tagOf(left) !== tagOf(right)) return false;
  if (isDate(left)) return Number(left) === Number(right);
  if (isMap(left)) {
    return isEqual(Object.fromEntries(left), Object.fromEntries(right as unknown as typeof left), depth);
  }
  if (isSet(left)) return isEqual([...left], [...(right as unknown as typeof left)], depth);
  if (isRef(left) || isRef(right)) {
    // Two relations with one id may lead into different collections.
    const [leftPath, rightPath] = [left, right].map((ref) => namedPathOf(ref) ?? refTargetOf(ref)?.path);
    return left.id === right.id && (leftPath ?? rightPath) === (rightPath ?? leftPath);
  }
  // The properties of a document reference lead to the whole SDK instance.
  if (hasMethods(left, 'withConverter')) return left.path === right.path;
  const keys = Object.keys(left);
  if (keys.length === 0 && !isPlainObject(left)) {
    // A URL or a decimal keeps its state private, and shows it only as text.
    return JSON.stringify(left) === JSON.stringify(right) && textOf(left) === textOf(right);
  }
  return [...keys, ...Object.keys(right).filter((key) => !Object.hasOwn(left, key))].every((key) =>
    isEqual(getOwn(left, key), getOwn(right, key), depth + 1),
  );
}

const textOf: (value: unknown) => string = String;

// A copy through JSON has turned each Date into text, and each of the web SDK's values into a map.
function isJsonOf(value: unknown, copy: unknown, depth: number): boolean {
  if (isDate(value)) return typeof copy === 'string' && value.toJSON() === copy;
  if (!isObject(value) || !hasMethods(value, 'toJSON') || !isPlainObject(copy)) return false;
  return isEqual((value.toJSON as () => unknown)(), copy, depth + 1);
}

/** Text that equal values share, so that few of them have to be compared. */
function digestOf(value: unknown): string {
  if (isRef(value)) return value.id;
  if (isSdkReference(value)) return value.path;
  if (isDate(value)) return value.toJSON();
  return isObject(value) ? Object.values(value).map(digestOf).sort().join() : String(value);
}

/** Looks results up by an equal value. Each is found once, and the earliest of several first. */
export function matcherOf<Result>(
  candidates: Iterable<readonly [unknown, Result]>,
): (value: unknown) => Result | undefined {
  const byDigest = new Map<string, (readonly [unknown, Result])[]>();
  for (const candidate of candidates) {
    const digest = digestOf(candidate[0]);
    if (!byDigest.get(digest)?.push(candidate)) byDigest.set(digest, [candidate]);
  }
  return (value) => {
    const alike = byDigest.get(digestOf(value)) ?? [];
    const index = alike.findIndex(([candidate]) => isEqual(candidate, value));
    return index < 0 ? undefined : alike.splice(index, 1)[0]?.[1];
  };
}
