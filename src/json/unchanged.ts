import type { Codec } from '../contracts/codec.js';
import { coreOf } from '../contracts/inspect.js';
import type { MappedField } from '../contracts/layout.js';
import type { Walk } from '../contracts/walk.js';
import { matcherOf } from '../origin/equality.js';
import { readingOf } from '../origin/origin.js';
import { storedValueIn } from '../reading/stored-keys.js';
import { type Data, getOwn, isArray, isMap, isObject, isSet } from '../values/plain-data.js';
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

/** One version of a list or a map, with its JSON. */
export interface Side {
  readonly value: unknown;
  readonly json: unknown;
}

/** The fresh collection, with the current one's item in place of each that the JSON does not change. */
export function withUnchangedItems(codec: Codec, current: Side, fresh: Side, walk: Walk): unknown {
  const { value } = fresh;
  const match = matcherOf(itemsOf(codec, current, walk));
  const originals = new Map(itemsOf(codec, fresh, walk).map(([json, item]) => [item, match(json)]));
  if (originals.size === 0) return value;
  const swap = (item: unknown): unknown => originals.get(item) ?? item;
  if (isArray(value)) return value.map(swap);
  if (isSet(value)) return new Set(Array.from(value, swap));
  const entries = Array.from(
    isMap(value) ? value : Object.entries(value as Data),
    ([key, item]) => [key, swap(item)] as const,
  );
  return isMap(value) ? new Map(entries) : Object.fromEntries(entries);
}

/** The items that could remember anything, each after its JSON. */
function itemsOf(codec: Codec, { value, json }: Side, walk: Walk): [unknown, unknown][] {
  if (!isObject(json) || !isObject(value)) return [];
  const core = coreOf(codec);
  let items: [unknown, unknown][] = [];
  if (core.kind === 'map') {
    const entries = walk.aside('read', (aside) => aside.enter(value) && core.entriesOf(value, aside));
    if (isMap(entries)) {
      items = Array.from(entries, ([key, item]) => [[key, getOwn(json, String(key))], item]);
    }
  } else if (isArray(json) && (isArray(value) || isSet(value))) {
    const all = [...value];
    if (all.length === json.length) items = all.map((item, index) => [json[index], item]);
  }
  return items.filter(([, item]) => isObject(item));
}
