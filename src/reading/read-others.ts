import { itemOf, takesNull } from '../contracts/inspect.js';
import { type Layout, type MappedField, plainField } from '../contracts/layout.js';
import type { Walk } from '../contracts/walk.js';
import { isAssignable, memberKindOf } from '../declaring/members.js';
import { propertyStoredAs } from '../declaring/naming.js';
import { suggestName } from '../errors/describe.js';
import { keepAside, PENDING } from '../origin/kept.js';
import { type Data, setOwn } from '../values/plain-data.js';
import { readField } from './read-field.js';

/** The field for a property that an open class does not show, if it can have one of that name. */
export function otherFieldOf(layout: Layout, name: string | undefined): MappedField | undefined {
  if (name === undefined || layout.otherProperties !== 'field' || layout.propertyNames.has(name)) {
    return undefined;
  }
  return isAssignable(memberKindOf(layout.model, name))
    ? plainField(name, layout.namer(name), layout.untyped)
    : undefined;
}

/** Keeps a stored value aside, to be written back under its key. */
export function keepUnknown(layout: Layout, key: string, stored: unknown, target: Data, walk: Walk): void {
  if (stored === undefined || layout.options.unknownFields === 'drop') return;
  keepAside(target, walk.store.kind, key, { stored: layout.untyped.read(stored, walk) });
}

/** Reads the stored keys that no field claims: into `@Extras`, as properties of an open class, or aside. */
export function readOthers(
  layout: Layout,
  data: Data,
  keys: Iterable<string>,
  target: Data,
  walk: Walk,
): void {
  const { extras, options } = layout;
  const collected: Data = {};
  for (const key of keys) {
    const stored = data[key];
    if (stored === undefined) continue;
    const isReserved = layout.propertyKeys.has(key);
    const mayBeProperty = !isReserved && layout.otherProperties === 'field';
    const field = mayBeProperty ? otherFieldOf(layout, propertyStoredAs(key, layout.namer)) : undefined;
    walk.step(field ?? key);
    if (field) readField(field, stored, target, walk);
    else if (isReserved) keepUnknown(layout, key, stored, target, walk);
    else if (
      extras &&
      stored !== PENDING &&
      (stored !== null || takesNull(itemOf(extras.codec) ?? extras.codec))
    ) {
      setOwn(collected, key, stored);
    } else if (extras || options.unknownFields !== 'error') keepUnknown(layout, key, stored, target, walk);
    else {
      walk.fail(
        'unknown-field',
        `is not a field of ${layout.model.name}.${suggestName(key, layout.readKeys)}`,
      );
    }
  }
  if (!extras) return;
  walk.step(extras);
  target[extras.name] = extras.codec.read(collected, walk);
}
