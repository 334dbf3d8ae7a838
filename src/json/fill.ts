import { type Field, isModelCodec, type Layout } from '../mapper/layout.js';
import type { Mapper } from '../mapper/mapper.js';
import { readField, reportMissing } from '../mapper/read-field.js';
import { readOthers } from '../mapper/read-others.js';
import { otherKeysOf, findStored } from '../mapper/stored-keys.js';
import { validateInstance } from '../mapper/validate.js';
import type { DocumentWalk } from '../mapper/walk.js';
import { KEPT, keptOn } from '../model/kept.js';
import { classOf } from '../model/model-class.js';
import { type Data, getOwn, isObject, isPlainObject } from '../model/plain-data.js';

/** The new values for one instance, and for the nested ones that are filled in place. */
interface Filling {
  readonly layout: Layout;
  readonly instance: Data;
  readonly values: Data;
  readonly nested: readonly (readonly [Field, Filling])[];
}

/** Changes the properties that the data has. On any failure the instance is as it was. */
export function fill(mapper: Mapper<object>, instance: unknown, data: unknown): void {
  const walk = mapper.walk('read');
  if (!(instance instanceof mapper.model)) walk.mismatch(`an instance of ${mapper.modelName}`, instance);
  else if (!isPlainObject(data)) walk.mismatch('a map', data);
  else {
    const filling = walk.finish(plan(mapper, instance, data, walk));
    const undoSteps: (() => void)[] = [];
    try {
      if (filling) apply(filling, undoSteps, walk);
      walk.finish(undefined);
    } catch (error) {
      undoSteps.reverse().forEach((undo) => undo());
      throw error;
    }
  }
  walk.finish(undefined);
}

function plan(mapper: Mapper<object>, instance: Data, data: Data, walk: DocumentWalk): Filling | undefined {
  if (!walk.enter(data)) return undefined;
  const layout = mapper.codecs.exactly(classOf(instance)).layout();
  const tag = layout.options.subtypes?.field;
  const otherKeys = otherKeysOf(layout, data);
  if (tag !== undefined) otherKeys?.delete(tag);
  const kept = new Map(keptOn(instance, 'json'));
  const values: Data = { [KEPT.json]: kept };
  const nested: [Field, Filling][] = [];

  for (const field of layout.readers) {
    walk.step(field);
    const stored = findStored(field, layout, data, otherKeys, walk);
    if (stored === undefined) continue;
    kept.delete(field.storedName);
    const current = field.kind === 'setter' ? undefined : instance[field.name];
    if (isFilledInPlace(field, current, stored)) {
      const filling = plan(mapper, current, stored as Data, walk);
      if (filling) nested.push([field, filling]);
      continue;
    }
    // A null takes the property back to what a new instance has.
    values[field.name] =
      stored === null && !layout.options.construct ? new layout.model()[field.name] : undefined;
    if (!readField(field, stored, values, walk)) reportMissing(field, stored, walk);
  }

  if (otherKeys) readOthers(layout, data, otherKeys, values, walk);
  const extras = layout.extras?.name;
  if (extras !== undefined && otherKeys)
    values[extras] = { ...(instance[extras] as Data), ...(values[extras] as Data) };
  if (kept.size === 0 && !keptOn(instance, 'json')) Reflect.deleteProperty(values, KEPT.json);
  walk.leave();
  return { layout, instance, values, nested };
}

// Data with a tag may be of another subtype, so it replaces the nested model.
function isFilledInPlace({ codec }: Field, current: unknown, stored: unknown): current is Data {
  if (!isModelCodec(codec) || !isPlainObject(stored) || !isObject(current)) return false;
  const hasTag = codec.tagKey !== undefined && getOwn(stored, codec.tagKey()) !== undefined;
  return !hasTag && !Object.isFrozen(current) && current instanceof codec.layout().model;
}

function apply(
  { layout, instance, values, nested }: Filling,
  undoSteps: (() => void)[],
  walk: DocumentWalk,
): void {
  if (!walk.enter(instance)) return;
  for (const [field, filling] of nested) {
    walk.step(field);
    apply(filling, undoSteps, walk);
  }
  for (const key of Reflect.ownKeys(values)) {
    const [existed, previous] = [key in instance, instance[key]];
    walk.step(String(key));
    walk.call(() => {
      instance[key] = values[key];
      undoSteps.push(() =>
        existed ? Reflect.set(instance, key, previous) : Reflect.deleteProperty(instance, key),
      );
    });
  }
  walk.leave();
  if (walk.failures === 0) validateInstance(layout, instance, walk);
}
