import type { EntryKey } from '../contracts/codec.js';
import type { Slot } from '../contracts/description.js';
import { childOf, modelOf, takesNull, wrapperOf } from '../contracts/inspect.js';
import { isField } from '../contracts/layout.js';
import type { WalkOptions } from '../contracts/walk.js';
import { storedMapOf } from '../field-types/collections/entries.js';
import { validateInstance } from '../instances/validate.js';
import type { DocumentWalk } from '../mapper/document-walk.js';
import type { Mapper } from '../mapper/mapper.js';
import { isSame, outlineOf } from '../origin/compare.js';
import { isEqual } from '../origin/equality.js';
import { readingFor } from '../origin/give-back.js';
import { keptKeysOf, type Reading } from '../origin/origin.js';
import { entryKeyOf, type Place, placeWithin, rootOf } from '../paths/paths.js';
import { presentKeyOf } from '../reading/stored-keys.js';
import {
  type Data,
  getOwn,
  isAbsent,
  isArray,
  isMap,
  isObject,
  isPlainObject,
  isSet,
} from '../values/plain-data.js';
import { partsOf } from './parts.js';
import { type Assignment, joinPath, replacementAt, storedChangesFor, updateDataOf } from './patch.js';

/** The walk for a diff. */
export const DIFFING: WalkOptions = { keepsUnchanged: true, omitsDefaults: true };

/** One value in both versions of a model. */
interface Pair {
  readonly place: Place;
  readonly before: unknown;
  readonly after: unknown;
  /** What is stored for it, if `before` remembers that. */
  readonly stored: unknown;
  /** The stored document may lack this map, so all that would not read as a default has to be written. */
  readonly mayBeAbsent: boolean;
}

/** Finds the assignments that turn one version of a model into another. */
export class Differ {
  private readonly assignments: Assignment[] = [];

  /** With `movesAliases`, the caller first moves each map that the result writes into to its own name. */
  constructor(
    private readonly mapper: Mapper,
    private readonly walk: DocumentWalk,
    private readonly movesAliases = false,
  ) {}

  between(before: unknown, after: unknown): Assignment[] {
    const { mapper, walk } = this;
    const place = rootOf(mapper);
    if (this.descend({ place, before, after, stored: undefined, mayBeAbsent: false })) {
      return this.assignments;
    }

    // The document changes its class, or a side is no model, which writing it reports.
    const whole = (value: unknown): Data => walk.finish(mapper.codec.write(value, walk, null)) as Data;
    const [old, current] = [whole(before), whole(after)];
    if (!isObject(old) || !isObject(current)) {
      return isEqual(old, current)
        ? []
        : walk.abort('path', 'is a single value, which has no parts to update. Set it whole.');
    }
    const owned = outlineOf(mapper.codec, before, walk, null) as Data;
    return Object.keys({ ...owned, ...current })
      .filter((key) => !isEqual(getOwn(old, key), getOwn(current, key)))
      .map((key) => [
        { ...place, storedPath: [key] },
        Object.hasOwn(current, key) ? current[key] : walk.store.deletion(),
      ]);
  }

  /** Compares the parts of two values. False, with nothing added, if the value has to be replaced whole. */
  private descend(pair: Pair): boolean {
    const { mapper, walk, assignments } = this;
    const { place, before, after, mayBeAbsent } = pair;
    const parts = partsOf(mapper.codecs, place.slot.codec, before, after, pair.stored, walk);
    if (!parts) return false;
    const layout = modelOf(parts.codec)?.layout();
    const key = place.owners.length > 0 ? entryKeyOf(place) : null;
    const reading = layout && readingFor(layout, before as object, walk, key);
    const later = layout && key !== null ? readingFor(layout, after as object, walk, key) : undefined;
    // A model from another place brings its own unknown fields, which must not mix with those that are here.
    if (reading && later && !isEqual(keptIn(reading), keptIn(later))) return false;
    const stored = storedMapOf(reading?.stored ?? pair.stored, walk);
    const count = assignments.length;
    if (!walk.enter(after as object)) return true;

    let isWhole = false;
    for (const name of new Set([...parts.after.keys(), ...parts.before.keys()])) {
      const slot = typeof name === 'string' ? childOf(parts.codec, name) : undefined;
      const [old, current] = [parts.before.get(name), parts.after.get(name)];
      walk.step(slot ?? String(name));
      if (!slot) {
        if (current !== undefined) {
          walk.fail('unknown-field', `is not a field of ${layout?.name ?? 'a map'}.`);
        }
      } else if (slot.problem) walk.fail('key', slot.problem);
      else if (this.differs(slot, old, current, key, mayBeAbsent)) {
        isWhole ||= key !== null && walk.store.pathProblem(slot.storedName ?? '', true) !== undefined;
        if (!isWhole) {
          this.change(placeWithin(place, slot, walk, parts.codec), old, current, stored, mayBeAbsent);
        }
      }
    }
    walk.leave();

    // Removals alone would leave an absent map absent, and could make a store drop the map.
    const added = assignments.slice(count);
    const onlyRemoves = added.every(([, value]) => isEqual(value, walk.store.deletion()));
    const isEmptied =
      layout !== undefined && !walk.store.holdsEmptyValues && [...parts.after.values()].every(isEmpty);
    if (
      key !== null &&
      place.slot.storedName !== undefined &&
      (isWhole || (onlyRemoves && (mayBeAbsent || isEmptied)))
    ) {
      assignments.length = count;
      return false;
    }
    if (added.length === 0) return true;
    const problem = wrapperOf(place.slot.codec, 'constrained')?.problemOf(after);
    if (problem) walk.fail('invalid', problem);
    if (layout && parts.instance) validateInstance(layout, parts.instance, walk);
    return true;
  }

  private differs(slot: Slot, old: unknown, current: unknown, key: EntryKey, mayBeAbsent: boolean): boolean {
    const { walk } = this;
    const field = isField(slot) ? slot : undefined;
    const isUnstamped = field?.stamp !== undefined && (field.stamp === 'always' || isAbsent(current));
    if (isUnstamped || (field?.isId && key !== undefined)) return false;
    // In a map, a null entry is not an absent one.
    if (!field && (old === undefined) !== (current === undefined) && takesNull(slot.codec)) return true;
    const isOtherThan = (value: unknown): boolean =>
      !isSame(slot.codec, value, current, walk, field ? undefined : slot.name);
    return isOtherThan(old) || (mayBeAbsent && isOtherThan(field?.initial));
  }

  private change(
    place: Place,
    before: unknown,
    after: unknown,
    parent: Data | undefined,
    isParentAbsent: boolean,
  ): void {
    const { walk } = this;
    const { slot } = place;
    const field = isField(slot) ? slot : undefined;
    const key = parent && presentKeyOf(slot, parent);
    const stored = slot.storedName === undefined ? parent : key === undefined ? undefined : parent?.[key];
    const isStoredHere = key === slot.storedName && isObject(stored);
    const mayBeUnderAlias = !this.movesAliases && Boolean(slot.aliases?.length) && !isStoredHere;
    const mayBeDefault =
      !isStoredHere && isObject(field?.initial) && isSame(slot.codec, before, field.initial, walk);
    const isUnderAlias = mayBeUnderAlias && key !== undefined && key !== slot.storedName;
    const isLoose =
      !isStoredHere && modelOf(place.owners.at(-1)?.codec ?? slot.codec)?.layout().options.looseKeys === true;
    const mayBeAbsent = isParentAbsent || isAbsent(before) || mayBeUnderAlias || mayBeDefault || isLoose;
    if (!isUnderAlias && this.descend({ place, before, after, stored, mayBeAbsent })) return;
    if (slot.storedName === undefined) return walk.mismatch('a plain object', after);

    // Unchanged items of a list keep what `before` remembers, even where `after` is a plain copy.
    const entryKey = entryKeyOf(place);
    const previous = isObject(before)
      ? walk.aside('write', (aside) => aside.write(slot.codec, before, entryKey, stored), DIFFING)
      : undefined;
    const value =
      after === undefined && (!field || (field.writesNull && !field.explicitNull))
        ? walk.store.deletion()
        : replacementAt(place, after ?? null, walk, previous);
    if (value !== undefined && joinPath(place.storedPath, walk)) this.assignments.push([place, value]);
  }
}

function keptIn(reading: Reading): Data {
  return Object.fromEntries(keptKeysOf(reading).map((key) => [key, reading.stored[key]]));
}

function isEmpty(value: unknown): boolean {
  const isCollection = isArray(value) || isPlainObject(value) || isMap(value) || isSet(value);
  return isCollection ? isEqual(Object.keys(value), []) && !Reflect.get(value, 'size') : isAbsent(value);
}

/** The result of a converter's `diff`. */
export function diffOf(mapper: Mapper, before: unknown, after: unknown): Data | undefined {
  const walk = mapper.walk('write', undefined, DIFFING);
  const changes = storedChangesFor(new Differ(mapper, walk).between(before, after), walk);
  return changes.length > 0 ? updateDataOf(changes) : undefined;
}
