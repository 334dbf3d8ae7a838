import type { Codec } from '../contracts/codec.js';
import { isDeletion } from '../contracts/instructions.js';
import { keysOf, type Layout } from '../contracts/layout.js';
import { MIGRATED, type Migrated, migratedOf, type Migrator } from '../contracts/migrator.js';
import type { Walk } from '../contracts/walk.js';
import { looseFormOf } from '../declaring/naming.js';
import type { Migration } from '../declaring/options.js';
import { quote, suggestName } from '../errors/describe.js';
import { ModelError } from '../errors/errors.js';
import { PENDING } from '../origin/pending.js';
import { type Data, getOwn, holdsValue, isAbsent, isPlainObject } from '../values/plain-data.js';
import type { MigrationStep } from './migration.js';

type Bound = Omit<Layout, 'migrator'>;

const NOT_DONE =
  'comes from a migration that is not done, so stored documents may lack it. Run "npx firecodable migrate --write", ' +
  "and then set done: true. Until then, a repository's update and saveChanges can write it.";

/** Binds the steps of a class to its layout. */
export function createMigrator(steps: readonly Migration[], layout: Bound): Migrator {
  checkNewKeys(steps, layout);
  const { store, readKeys } = layout;
  const isStored = (value: unknown): boolean =>
    store.holdsEmptyValues ? value !== undefined && !isDeletion(value, store) : holdsValue(value);
  const namesOf = (key: string): readonly string[] => {
    const field = layout.readers.find(({ storedName }) => storedName === key);
    return field ? keysOf(field) : [key];
  };
  const holdsAny = (data: Data, keys: readonly string[]): boolean =>
    keys.flatMap(namesOf).some((key) => isStored(getOwn(data, key)));

  /** The keys that this one is made from, through any number of steps. A key that a field reads is not old. */
  function sourcesOf(key: string, before = steps.length): string[] {
    return steps
      .slice(0, before)
      .flatMap(({ from, to }, index) =>
        to.includes(key) ? from.flatMap((old) => [old, ...sourcesOf(old, index)]) : [],
      )
      .filter((old) => !readKeys.has(old));
  }

  const newKeys = steps.flatMap(({ to }) => to);
  const oldKeys = steps.flatMap(({ from }) => from);
  const madeFrom = new Map(
    oldKeys.map((old) => [old, newKeys.filter((key) => sourcesOf(key).includes(old))]),
  );
  const keysMadeFrom = (oldKey: string): readonly string[] => madeFrom.get(oldKey) ?? [];

  // A later step may have consumed what this one made.
  const hasRun = ({ to }: Migration, data: Data): boolean =>
    holdsAny(data, to) || to.every((key) => holdsAny(data, keysMadeFrom(key)));

  function apply(stored: Data, walk: Walk): Data | undefined {
    const earlier = migratedOf(stored);
    let data = stored;
    for (const step of steps) {
      const hasInput = step.from.some((key) => isGiven(getOwn(data, key)));
      if (!hasInput || earlier?.steps.includes(step) || hasRun(step, data)) continue;
      const made = valuesMadeBy(step as MigrationStep, data, layout.untyped, walk);
      if (!made) return undefined;
      // With nothing to take their place, dropping the old keys would lose them.
      if (made.length === 0) continue;
      const rest = Object.entries(data).filter(([key]) => !step.from.includes(key) || readKeys.has(key));
      data = Object.fromEntries([...rest, ...made]);
    }
    if (data === stored) return stored;
    const all = [...(earlier?.steps ?? []), ...steps];
    data[MIGRATED] = { stored: earlier?.stored ?? stored, steps: all } satisfies Migrated;
    return data;
  }

  // A step that is done still waits for an earlier one that makes its input.
  function isPending(key: string, before = steps.length): boolean {
    return steps
      .slice(0, before)
      .some(
        ({ from, to, done }, index) =>
          to.includes(key) && (!done || from.some((old) => isPending(old, index))),
      );
  }

  return {
    oldKeys,
    newKeys,
    apply,
    problemOf: (key) => (isPending(key) ? NOT_DONE : undefined),
    keysToRemove: (key, value) => (isStored(value) ? [] : sourcesOf(key)),
    isDue(oldKey, data) {
      const made = keysMadeFrom(oldKey);
      return made.length > 0 && !holdsAny(data, made);
    },
  };
}

function isGiven(value: unknown): boolean {
  return !isAbsent(value) && value !== PENDING;
}

/** The stored entries that a step makes. Undefined, and reported, if it fails. */
function valuesMadeBy(
  { to, up }: MigrationStep,
  data: Data,
  untyped: Codec,
  walk: Walk,
): [string, unknown][] | undefined {
  const { failures, memory } = walk;
  const input = untyped.read(data, walk) as Data;
  walk.memory = memory;
  if (walk.failures > failures || !walk.enter(data)) return undefined;
  walk.step(to[0] ?? '');
  const result: unknown = walk.call(() => up(input)) ?? {};
  const isSound = isPlainObject(result) && Object.keys(result).every((key) => to.includes(key));
  if (!isSound) {
    walk.fail(
      'invalid',
      `comes from a migration whose up must return a plain object with no keys but ${to.map(quote).join(', ')}.`,
    );
  }
  const entries = Object.entries(isSound ? result : {}).flatMap(([key, value]): [string, unknown][] => {
    walk.step(key);
    return value === undefined ? [] : [[key, walk.write(untyped, value)]];
  });
  walk.leave();
  return walk.failures > failures ? undefined : entries;
}

// A key that nothing reads would become an unknown field without a word.
function checkNewKeys(steps: readonly Migration[], layout: Bound): void {
  const { name, propertyKeys, fieldsByName, extras, otherProperties, options } = layout;
  if (extras || otherProperties === 'field' || options.subtypes) return;
  // Another converter of the class may have another `naming`.
  const looseKeys = Array.from(propertyKeys, looseFormOf);
  for (const key of steps.flatMap(({ to }) => to)) {
    if (propertyKeys.has(key) || (!fieldsByName.has(key) && looseKeys.includes(looseFormOf(key)))) continue;
    const storedName = fieldsByName.get(key)?.storedName;
    throw new ModelError(
      `${name} has a migration to ${quote(key)}, which is the stored name of no property.` +
        (storedName === undefined ? suggestName(key, propertyKeys) : ` Use ${quote(storedName)}.`),
    );
  }
}
