import { getOwn, isObject } from '../values/plain-data.js';

/** A value to write, with the priorities that `exported`, the `exportVal()` of what it replaces, has at the same places. */
export function withPriorities(value: unknown, exported: unknown): unknown {
  if (value === null || !isObject(exported)) return value;
  // React Native Firebase exports null for no priority.
  const priority = exported['.priority'] ?? undefined;
  if (!isObject(value) || '.sv' in value) {
    return priority === undefined ? value : { '.value': value, '.priority': priority };
  }
  const entries = Object.entries(value).map(([key, child]): [string, unknown] => [
    key,
    withPriorities(child, getOwn(exported, key)),
  ]);
  if (priority !== undefined) entries.push(['.priority', priority]);
  return Object.fromEntries(entries);
}
