import { classOf } from '../model/model-class.js';
import { type Data, getOwn, isEqual, isObject, isPlainObject } from '../model/plain-data.js';
import type { Codecs } from './codecs.js';
import { type Field, isModelCodec, type Layout } from './layout.js';
import type { Mapper } from './mapper.js';
import { type InvalidOptions, readOrReport } from './results.js';

/** Both sides of a write, and what differs between them. */
export interface ModelChange<Side> {
  readonly before: Side;
  readonly after: Side;
  /** Dotted property paths, down through nested models. With one side only, they are its set properties. */
  readonly changed: string[];
}

/** One side of a change. */
export interface Version<T> {
  readonly model: T;
  readonly stored: unknown;
}

/** Reads both sides of a trigger's change. `read` gives undefined for a side that does not exist. */
export function changeOf<T extends object, Snapshot>(
  mapper: Mapper<T>,
  change: { readonly before?: Snapshot; readonly after?: Snapshot } | undefined,
  read: (snapshot: Snapshot) => Version<T> | undefined,
  options: InvalidOptions | undefined,
): ModelChange<T | undefined> {
  const [before, after] = [change?.before, change?.after].map(
    (snapshot) => snapshot && readOrReport(() => read(snapshot), options),
  ) as (Version<T & Data> | undefined)[];
  const changed = changedPaths(mapper.codecs, before, after);
  return { before: before?.model, after: after?.model, changed };
}

function changedPaths(
  codecs: Codecs,
  before: Version<Data> | undefined,
  after: Version<Data> | undefined,
): string[] {
  const layouts = [before, after].flatMap((side) =>
    side ? codecs.exactly(classOf(side.model)).layout() : [],
  );
  const names = new Set([before, after].flatMap((side) => (side ? namesOf(codecs, side.model) : [])));
  return [...names].flatMap((name) => {
    const field = layouts.map((layout) => layout.fieldsByName.get(name)).find(Boolean);
    const [old, current] = [before, after].map((side) => side?.model[name] ?? null);
    if (!before || !after) return (old ?? current) === null ? [] : name;
    const [oldStored, currentStored] = [before, after].map(({ stored }) => storedAt(stored, field));
    if (field && isDefaultOnBothSides(field, layouts, before, after)) return [];
    if (field && isModelCodec(field.codec) && areSameModel(old, current)) {
      const [from, to] = [
        { model: old, stored: oldStored },
        { model: current as Data, stored: currentStored },
      ];
      return changedPaths(codecs, from, to).map((path) => `${name}.${path}`);
    }
    return isEqual(old, current) ? [] : name;
  });
}

function namesOf(codecs: Codecs, instance: Data): string[] {
  const { readers, extras, otherProperties, propertyNames } = codecs.exactly(classOf(instance)).layout();
  const others =
    otherProperties === 'field' ? Object.keys(instance).filter((name) => !propertyNames.has(name)) : [];
  return [...readers, ...(extras ? [extras] : [])].map(({ name }) => name).concat(others);
}

function storedAt(stored: unknown, field: Field | undefined): unknown {
  if (!field || !isPlainObject(stored)) return undefined;
  return [field.storedName, ...field.aliases]
    .map((key) => getOwn(stored, key) ?? undefined)
    .find((value) => value !== undefined);
}

// An initial value such as `new Date()` differs between any two instances, and that is no change.
function isDefaultOnBothSides(field: Field, layouts: Layout[], ...sides: Version<Data>[]): boolean {
  if (field.isId || field.derives.read || layouts.some((layout) => layout.options.looseKeys)) return false;
  return sides.every(({ stored }) => isPlainObject(stored) && storedAt(stored, field) === undefined);
}

function areSameModel(left: unknown, right: unknown): left is Data {
  return (
    isObject(left) &&
    isObject(right) &&
    !Array.isArray(left) &&
    !isPlainObject(left) &&
    classOf(left) === classOf(right)
  );
}
