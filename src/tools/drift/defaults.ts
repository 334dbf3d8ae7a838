import { setTimeout as sleep } from 'node:timers/promises';
import type { Layout, MappedField } from '../../contracts/layout.js';
import type { Walk } from '../../contracts/walk.js';
import { isEqual } from '../../origin/equality.js';
import { memoized } from '../../values/memoized.js';
import { holdsValue, isAbsent } from '../../values/plain-data.js';

const CLOCK_TICK_MILLIS = 1100;

/** Whether a field that is absent reads as something that a whole write would store. */
export function hasDefault(field: MappedField, { store }: Layout): boolean {
  if (field.stamp || !field.writes || field.kind !== 'data' || field.derives.read || field.emptyWhenMissing)
    return false;
  const isNull = field.explicitNull || (field.initial === null && field.writesNull);
  return isNull ? store.holdsEmptyValues : !isAbsent(field.initial);
}

/** The stored default of a field. Undefined if it is made anew for each instance, as a time or a random id is. */
export type Filler = (field: MappedField, layout: Layout, walk: Walk) => unknown;

/** Makes a {@link Filler}. Call it once the models are bound, which is when their first instances are made. */
export async function createFiller(): Promise<Filler> {
  // A default from a clock in seconds shows itself only in an instance that is made later.
  await sleep(CLOCK_TICK_MILLIS);
  const laterInstanceOf = memoized(({ model }: Layout) => new model());
  return (field, layout, walk) => {
    if (field.explicitNull || field.initial === null) return null;
    if (!isEqual(field.initial, laterInstanceOf(layout)[field.name])) return undefined;
    // A query takes no sentinel, so a nested default with a stamp is left out.
    const stored = walk.aside('query', (aside) => aside.write(field.codec, field.initial));
    return layout.store.holdsEmptyValues || holdsValue(stored) ? stored : undefined;
  };
}
