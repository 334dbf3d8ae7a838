import type { EntryKey, Walk } from '../model/codec.js';
import { instantiate } from '../model/create.js';
import { type Data, getOwn } from '../model/plain-data.js';
import { storedMapOf } from '../model/types/entries.js';
import type { Field, Layout } from './layout.js';
import { assign, readField, reportMissing } from './read-field.js';
import { keepUnknown, readOthers } from './read-others.js';
import { findStored, otherKeysOf } from './stored-keys.js';
import { validateInstance } from './validate.js';

/** Makes an instance from a stored map. This is the one definition of how a model is read. */
export function readModel(layout: Layout, stored: unknown, walk: Walk, key: EntryKey): Data | undefined {
  const data = storedMapOf(stored, walk);
  if (!data) return walk.mismatch('a map', stored);
  const { failures } = walk;
  if (!walk.enter(data)) return undefined;

  const { construct } = layout.options;
  const target: Data = construct ? {} : new layout.model();
  const otherKeys = otherKeysOf(layout, data);
  let leftToConstruct: Field[] | undefined;
  for (const field of layout.readers) {
    const { wellFormed } = field;
    const usual = wellFormed && data[field.storedName];
    if (wellFormed?.isStored(usual)) {
      target[field.name] = wellFormed.read ? wellFormed.read(usual as never) : usual;
      continue;
    }
    walk.step(field);
    if (field.isId && key !== undefined) {
      if (key !== null) assign(target, field, key, walk);
      // A stored copy of the id may be stale, so it is only kept.
      keepUnknown(layout, field.storedName, getOwn(data, field.storedName), target, walk);
      for (const alias of field.aliases) keepUnknown(layout, alias, getOwn(data, alias), target, walk);
      continue;
    }
    const value = findStored(field, layout, data, otherKeys, walk);
    if (!readField(field, value, target, walk)) {
      if (construct) (leftToConstruct ??= []).push(field);
      else reportMissing(field, value, walk);
    }
    // A save replaces the document, so it must put back what the class reads and does not write.
    if (!field.writes && walk.store.kind !== 'json') {
      keepUnknown(layout, field.storedName, value, target, walk);
    }
  }
  if (otherKeys || layout.extras) readOthers(layout, data, otherKeys ?? [], target, walk);
  walk.leave();

  if (walk.failures > failures) return undefined;
  const instance = construct ? constructFrom(layout, target, leftToConstruct ?? [], walk) : target;
  if (instance && walk.failures === failures) validateInstance(layout, instance, walk);
  return instance;
}

// `construct` supplies its own defaults, so a field is missing only if the instance lacks it too.
function constructFrom(
  layout: Layout,
  properties: Data,
  absent: readonly Field[],
  walk: Walk,
): Data | undefined {
  const instance = walk.call(() => instantiate(layout.model, properties, layout.options.construct));
  if (!walk.enter(properties)) return undefined;
  for (const field of absent) if (instance?.[field.name] === undefined) reportMissing(field, undefined, walk);
  walk.leave();
  return instance;
}
