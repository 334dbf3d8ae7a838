import type { EntryKey } from '../contracts/codec.js';
import type { Layout } from '../contracts/layout.js';
import type { Memory, Standing, Walk } from '../contracts/walk.js';
import { type Data, getOwn, isAbsent, isDate, isObject } from '../values/plain-data.js';
import { attach } from './attachment.js';
import { Origin, ORIGIN, type Reading } from './origin.js';
import { PENDING } from './pending.js';

/** The readings that point at data which a caller has only lent. They are collected while `depth` is above 0. */
export const lent: { depth: number; readonly readings: Reading[] } = { depth: 0, readings: [] };

/** The origin for an instance that has just been read from this map. */
export function originFor(
  instance: Data,
  layout: Layout,
  stored: Data,
  standing: Standing,
  keptKeys?: readonly string[],
): Origin {
  const reading = {
    layout,
    standing,
    id: layout.id?.kind === 'data' ? instance[layout.id.name] : undefined,
    stored,
    keptKeys,
    defaults: unusualDefaultsOf(instance, layout, stored),
  };
  if (lent.depth > 0) lent.readings.push(reading);
  return new Origin(reading);
}

/** See {@link Reading.defaults}. */
export function unusualDefaultsOf(instance: Data, { defaulted }: Layout, stored: Data): Data | undefined {
  let defaults: Data | undefined;
  for (const { name, storedName, initial, kind } of defaulted) {
    const isGap = isAbsent(stored[storedName]) || stored[storedName] === PENDING;
    // A getter with no initial value may refuse to answer.
    if (!isGap || (kind !== 'data' && initial === undefined)) continue;
    const value = instance[name];
    if (value === initial || !(name in instance)) continue;
    // The user may change an object in place. A Date is copied, and any other is compared with `initial`.
    if (isDate(value)) (defaults ??= {})[name] = new Date(value);
    else if (!isObject(value)) (defaults ??= {})[name] = value;
  }
  return defaults;
}

/**
 * Ends the reading of one model, which gets its origin if the walk was asked to remember. `outer` is what had been
 * asked for the model around it.
 */
export function endReading(
  instance: Data | undefined,
  layout: Layout,
  stored: Data,
  walk: Walk,
  key: EntryKey,
  outer: Memory,
  keptKeys: readonly string[] | undefined,
): void {
  if (
    layout.defaulted.length > 0 &&
    walk.isInList &&
    layout.defaulted.some(({ storedName }) => getOwn(stored, storedName) === undefined)
  ) {
    walk.remember('item');
  }
  const { memory, store } = walk;
  walk.memory = outer;
  if (!instance || memory === 'none') return;
  const origin = originFor(instance, layout, stored, walk.standingOf(key), keptKeys);
  // Assigning is much quicker than defining.
  if (memory === 'hidden' || !Reflect.set(instance, ORIGIN[store.kind], origin)) {
    attach(instance, ORIGIN[store.kind], origin);
  }
}
