import type { EntryKey } from '../contracts/codec.js';
import { type Layout, type MappedField, plainField } from '../contracts/layout.js';
import type { Walk } from '../contracts/walk.js';
import { instantiate } from '../instances/create.js';
import { instanceFor, validateInstance } from '../instances/validate.js';
import { isEqual } from '../origin/equality.js';
import { type Kept, keptOn } from '../origin/kept.js';
import { type Data, getOwn, isObject, isPlainObject, setOwn } from '../values/plain-data.js';
import { writeField, type WriteMode } from './write-field.js';

/** One model on its way into a stored map. */
interface Writing {
  readonly layout: Layout;
  readonly mode: WriteMode;
  readonly kept: Kept | undefined;
  readonly output: Data;
  readonly walk: Walk;
}

/** Makes a stored map from an instance or a plain object. This is the one definition of how a model is written. */
export function writeModel(layout: Layout, value: Data, walk: Walk, key: EntryKey): Data | undefined {
  const { failures, isMerging, store } = walk;
  const kept = keptOn(value, store.kind);
  const writesKept = kept && walk.writesKept;
  const isPlain = !(value instanceof layout.model);
  const mode = !isMerging ? 'whole' : isPlain ? 'partial' : 'instance';
  const needsDefaults = isPlain && mode === 'whole';
  const instance = needsDefaults
    ? walk.call(() => instantiate(layout.model, value, layout.options.construct))
    : value;
  if (!instance || !walk.enter(value)) return undefined;

  const output: Data = {};
  const writing: Writing = { layout, mode, kept, output, walk };
  let isWhole = mode !== 'partial';
  for (const field of layout.writers) {
    if (field.isId && key !== undefined) continue;
    const fastPath = mode === 'whole' && !kept ? field.fastPath : undefined;
    const usual = fastPath && instance[field.name];
    if (fastPath?.isValue(usual)) {
      output[field.storedName] = fastPath.write ? fastPath.write(usual as never) : usual;
      continue;
    }
    walk.step(field);
    const property = propertyOf(instance, field, walk);
    if (mode === 'instance' && property === undefined && field.isRequired) isWhole = false;
    writeProperty(field, property, writing);
  }
  writeOtherProperties(value, writing);
  if (layout.extras) writeExtras(instance, writing);
  if (writesKept) writeKept(writing);
  walk.leave();

  if (layout.options.validate && isWhole && walk.failures === failures) {
    validateInstance(layout, needsDefaults ? instanceFor(layout, value) : instance, walk);
  }
  // In a merge, an empty map would wipe the stored one.
  return isMerging && Object.keys(output).length === 0 ? undefined : output;
}

/** The value of a property. A getter or an exposed method is the user's code. */
export function propertyOf(instance: Data, { name, kind, hasPlainNames }: MappedField, walk: Walk): unknown {
  if (kind === 'data') {
    return !hasPlainNames && name in Object.prototype ? getOwn(instance, name) : instance[name];
  }
  return walk.call((): unknown => {
    const member = instance[name];
    return typeof member === 'function' ? member.call(instance) : member;
  });
}

function writeProperty(
  field: MappedField,
  value: unknown,
  { layout, mode, kept, output, walk }: Writing,
): void {
  const { storedName } = field;
  const original = kept?.get(storedName);
  const isUnchanged = original && !field.stamp && isEqual(value ?? null, original.readAs ?? null);
  const stored =
    isUnchanged && (value === undefined || 'readAs' in original)
      ? layout.untyped.write(original.stored, walk)
      : writeField(field, value === undefined && mode !== 'whole' && walk.isNamed ? null : value, mode, walk);
  if (stored === undefined || !(field.hasPlainNames || walk.checkKey(storedName))) return;
  setOwn(output, storedName, stored);

  // Part of a map must not replace all of it under its former name.
  const isPart = mode === 'partial' && walk.isMerging && (isPlainObject(value) || value instanceof Map);
  if (mode === 'whole' || isPart) {
    return;
  }
  for (const alias of field.aliases) setOwn(output, alias, walk.store.deletion());
}

function writeOtherProperties(value: Data, writing: Writing): void {
  const { layout, kept, walk } = writing;
  if (layout.otherProperties === 'ignored' || layout.propertyNames.covers(value)) return;
  for (const name of Object.keys(value)) {
    if (layout.propertyNames.has(name)) continue;
    const property = value[name];
    const field = plainField(name, layout.namer(name), layout.untyped);
    // An unset property may stand for a pending server timestamp.
    const isAbsent =
      property === undefined && !(layout.otherProperties === 'field' && kept?.has(field.storedName));
    if (isAbsent || typeof property === 'function') continue;
    walk.step(layout.otherProperties === 'error' ? name : field);
    if (layout.otherProperties === 'error') {
      walk.fail(
        'unknown-field',
        `is not a field of ${layout.model.name}. Declare it with @Field, or with @Ignore.`,
      );
    } else if (isFree(field.storedName, writing)) writeProperty(field, property, writing);
  }
}

function writeExtras(instance: Data, writing: Writing): void {
  const { extras } = writing.layout;
  const record = extras && instance[extras.name];
  if (!extras || record === undefined || record === null) return;
  const { walk, output } = writing;
  walk.step(extras);
  const stored = extras.codec.write(record, walk);
  if (!isObject(stored) || !walk.enter(stored)) return;
  for (const [key, value] of Object.entries(stored)) {
    walk.step(key);
    if (isFree(key, writing)) setOwn(output, key, value);
  }
  walk.leave();
}

function writeKept({ layout, kept, output, walk }: Writing): void {
  for (const [key, original] of kept ?? []) {
    // What a property was read from is not wanted back once that has changed.
    if (Object.hasOwn(output, key) || 'readAs' in original) continue;
    walk.step(key);
    if (walk.checkKey(key)) setOwn(output, key, layout.untyped.write(original.stored, walk));
  }
}

function isFree(key: string, { layout, output, walk }: Writing): boolean {
  const isTaken = layout.propertyKeys.has(key) || Object.hasOwn(output, key);
  if (isTaken) walk.fail('key', 'would be stored under the name of another property.');
  return !isTaken;
}
