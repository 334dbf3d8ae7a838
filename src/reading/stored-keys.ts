import { keysOf, type Layout, type MappedField } from '../contracts/layout.js';
import type { Walk } from '../contracts/walk.js';
import { looseFormOf } from '../declaring/naming.js';
import { quote } from '../errors/describe.js';
import { type Data, getOwn } from '../values/plain-data.js';

/** The keys of a stored map that no field is read from by name or alias. Most maps have none. */
export function otherKeysOf({ readKeys }: Layout, data: Data): Set<string> | undefined {
  return readKeys.covers(data) ? undefined : new Set(Object.keys(data).filter((key) => !readKeys.has(key)));
}

/**
 * The stored value of a field: under its name, else an alias, else a key that matches loosely.
 * A loose match is taken out of `otherKeys`.
 */
export function findStored(
  field: MappedField,
  layout: Layout,
  data: Data,
  otherKeys: Set<string> | undefined,
  walk: Walk,
): unknown {
  let stored = field.hasPlainNames ? data[field.storedName] : getOwn(data, field.storedName);
  if (stored !== undefined && stored !== null) return stored;
  for (const alias of field.aliases) stored ??= getOwn(data, alias) ?? stored;
  if (stored !== undefined || !otherKeys || !layout.options.looseKeys) return stored;

  const forms = keysOf(field).map(looseFormOf);
  const [match, second] = [...otherKeys].filter(
    (key) => !layout.propertyKeys.has(key) && forms.includes(looseFormOf(key)),
  );
  if (match === undefined) return undefined;
  if (second !== undefined) {
    walk.fail('key', `matches both ${quote(match)} and ${quote(second)}. Name one of them in aliases.`);
    otherKeys.delete(second);
  }
  otherKeys.delete(match);
  return data[match];
}
