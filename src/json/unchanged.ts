import type { Codec } from '../contracts/codec.js';
import { coreOf, itemOf } from '../contracts/inspect.js';
import type { MappedField } from '../contracts/layout.js';
import type { Walk } from '../contracts/walk.js';
import { isEqual, matcherOf } from '../origin/equality.js';
import { readingOf } from '../origin/origin.js';
import { storedValueIn } from '../reading/stored-keys.js';
import { type Data, getOwn, isArray, isMap, isObject, isPlainObject, isSet } from '../values/plain-data.js';
import { writeField } from '../writing/write-field.js';
import { propertyOf } from '../writing/write-model.js';

/** What `toJson` would say for a field of an instance. Undefined if it says nothing. */
export function shownFor(field: MappedField, instance: Data, walk: Walk): unknown {
  const stored = readingOf(instance, walk.store)?.stored;
  const previous = stored && storedValueIn(stored, field);
  const write = (aside: Walk): unknown =>
    aside.enter(instance)
      ? writeField(field, propertyOf(instance, field, aside), 'whole', aside, previous)
      : undefined;
  return field.writes ? walk.aside('write', write) : undefined;
}

/** One version of a value, with its JSON. */
export interface Side {
  readonly value: unknown;
  readonly json: unknown;
}

/** The fresh value, with the current one in place of each part that the JSON does not change, at any depth. */
export function withUnchangedParts(codec: Codec, current: Side, fresh: Side, walk: Walk): unknown {
  if (!isObject(current.value) || current.json === undefined) return fresh.value;
  if (isEqual(current.json, fresh.json)) return current.value;
  return isArray(fresh.json)
    ? withUnchangedItems(current, fresh)
    : withUnchangedEntries(codec, current, fresh, walk);
}

function withUnchangedItems(current: Side, fresh: Side): unknown {
  const match = matcherOf(itemsOf(current)?.filter(([, item]) => isObject(item)) ?? []);
  const items = itemsOf(fresh)?.map(([json, item]) => match(json) ?? item);
  if (!items) return fresh.value;
  return isSet(fresh.value) ? new Set(items) : items;
}

/** The items of a list, each after its JSON. */
function itemsOf({ value, json }: Side): [unknown, unknown][] | undefined {
  const items = isArray(value) || isSet(value) ? [...value] : undefined;
  return isArray(json) && items?.length === json.length
    ? items.map((item, index) => [json[index], item])
    : undefined;
}

function withUnchangedEntries(codec: Codec, current: Side, fresh: Side, walk: Walk): unknown {
  const [old, given] = [current, fresh].map(({ value }) => entriesIn(codec, value, walk));
  const item = itemOf(codec);
  if (!old || !given || !item) return fresh.value;
  const entries = Array.from(given, ([key, value]) => {
    const jsonIn = ({ json }: Side): unknown => (isObject(json) ? getOwn(json, String(key)) : undefined);
    const before = { value: old.get(key), json: jsonIn(current) };
    return [key, withUnchangedParts(item, before, { value, json: jsonIn(fresh) }, walk)] as const;
  });
  // A keyed list is an array that is stored as a map.
  if (isArray(fresh.value)) return entries.map(([, value]) => value);
  if (!isMap(fresh.value)) return Object.fromEntries(entries);
  // The keys of the entries are text, and those of the Map may be numbers.
  return new Map(Array.from(fresh.value.keys(), (key, index) => [key, entries[index]?.[1]]));
}

function entriesIn(codec: Codec, value: unknown, walk: Walk): Map<unknown, unknown> | undefined {
  const core = coreOf(codec);
  if (core.kind === 'untyped' && isPlainObject(value)) return new Map(Object.entries(value));
  if (core.kind !== 'map' || !isObject(value)) return undefined;
  const entries = walk.aside('read', (aside) => aside.enter(value) && core.entriesOf(value, aside));
  return isMap(entries) ? entries : undefined;
}
