import type { Codecs } from '../binding/codecs.js';
import { modelOf } from '../contracts/inspect.js';
import { keysOf, type Layout, type MappedField } from '../contracts/layout.js';
import { type InvalidOptions, readOrReport } from '../errors/results.js';
import type { Mapper } from '../mapper/mapper.js';
import { isEqual } from '../origin/equality.js';
import { classOf } from '../values/classes.js';
import { type Data, getOwn, isAbsent, isInstance, isPlainObject } from '../values/plain-data.js';

/** Both sides of a write, and what differs between them. */
export interface ModelChange<Side> {
  readonly before: Side;
  readonly after: Side;
  /** The paths of the properties that differ, such as `address.city`. A lone side gives those that have a value. */
  readonly changed: string[];
}

/** One side of a change: a model, and the data that it was read from if that is known. */
export interface Version<T = Data> {
  readonly model: T;
  readonly stored: unknown;
}

/** Reads both sides of a trigger's change. `read` gives undefined for a side that does not exist. */
export function changeOf<T extends object, Snapshot>(
  { codecs }: Mapper<T>,
  change: { readonly before?: Snapshot; readonly after?: Snapshot } | undefined,
  read: (snapshot: Snapshot) => Version<T> | undefined,
  options: InvalidOptions | undefined,
): ModelChange<T | undefined> {
  const [before, after] = [change?.before, change?.after].map(
    (snapshot) => snapshot && readOrReport(() => read(snapshot), options),
  ) as (Version<T & Data> | undefined)[];
  const changed =
    before && after ? changedPaths(codecs, before, after) : setProperties(codecs, (before ?? after)?.model);
  return { before: before?.model, after: after?.model, changed };
}

function setProperties(codecs: Codecs, model: Data | undefined): string[] {
  if (!model) return [];
  const { readers, extras, otherProperties, propertyNames } = codecs.layoutOf(model);
  const known = [...readers, ...(extras ? [extras] : [])].map(({ name }) => name);
  const others =
    otherProperties === 'field' ? Object.keys(model).filter((name) => !propertyNames.has(name)) : [];
  return [...known, ...others].filter((name) => !isAbsent(model[name]));
}

function changedPaths(codecs: Codecs, before: Version, after: Version): string[] {
  const layout = codecs.layoutOf(after.model);
  const isSameClass = classOf(before.model) === classOf(after.model);
  // The tag need not be a property.
  const tag = isSameClass ? undefined : layout.options.subtypes?.field;
  const names = new Set([
    ...(tag ? [tag] : []),
    ...setProperties(codecs, after.model),
    ...setProperties(codecs, before.model),
  ]);
  return [...names].flatMap((name) => {
    if (name === tag) return name;
    const [old, current] = [before.model[name], after.model[name]];
    const field = layout.fieldsByName.get(name);
    if (field && isSameClass && isStoredAlike(before, after, field, layout)) return [];
    if (
      field &&
      modelOf(field.codec) &&
      isInstance(old) &&
      isInstance(current) &&
      classOf(old) === classOf(current)
    ) {
      const from = { model: old, stored: storedIn(before, field) };
      const to = { model: current, stored: storedIn(after, field) };
      return changedPaths(codecs, from, to).map((path) => `${name}.${path}`);
    }
    return isEqual(old, current) ? [] : name;
  });
}

function storedIn({ stored }: Version, field: MappedField): unknown {
  const values = isPlainObject(stored) ? keysOf(field).map((key) => getOwn(stored, key)) : [];
  return values.find((value) => !isAbsent(value));
}

// An initial value such as `new Date()` differs between any two instances, and that is no change.
function isStoredAlike(before: Version, after: Version, field: MappedField, { options }: Layout): boolean {
  const isKnowable =
    [before, after].every(({ stored }) => isPlainObject(stored)) && !field.derives.read && !options.looseKeys;
  return isKnowable && isEqual(storedIn(before, field), storedIn(after, field));
}
