import type { Tree } from './tree.js';

/** A place in an ordering: the rank of a kind, then a value that is compared within the kind. */
export type Position = readonly [rank: number, value: string | number];

/** The SDKs' name for a key before all others. */
export const MIN_KEY = '[MIN_NAME]';

/** The SDKs' name for a key after all others. */
export const MAX_KEY = '[MAX_NAME]';

/** Keys sort with 32-bit integers first, by value, and then the rest as text. */
export function keyPosition(key: string): Position {
  if (key === MIN_KEY) return [0, 0];
  if (key === MAX_KEY) return [3, 0];
  const number = /^-?0*\d{1,10}$/.test(key) ? Number(key) : NaN;
  // The fraction puts `1` before `01`. A key has at most 768 bytes, so it never reaches the next integer.
  return (number | 0) === number ? [1, number + key.length / 1024] : [2, key];
}

/** Values sort as null, false, true, numbers, strings and then branches, which all tie. */
export function valuePosition(value: Tree): Position {
  if (value === null) return [0, 0];
  if (typeof value === 'boolean') return [1, Number(value)];
  if (typeof value === 'number') return [2, value];
  return typeof value === 'string' ? [3, value] : [4, 0];
}

/** A comparator for `sort`. */
export function comparePositions(a: Position, b: Position): number {
  return a[0] - b[0] || Number(a[1] > b[1]) - Number(a[1] < b[1]);
}
