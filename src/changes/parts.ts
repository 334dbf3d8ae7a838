import type { Codecs } from '../binding/codecs.js';
import type { Codec } from '../contracts/codec.js';
import type { ModelDescription } from '../contracts/description.js';
import { classByTags, coreOf, tagsOf, wrapperOf } from '../contracts/inspect.js';
import type { Walk } from '../contracts/walk.js';
import { instantiate } from '../instances/create.js';
import { classOf, type Constructor, descendsFrom } from '../values/classes.js';
import { type Data, getOwn, isObject, isPlainObject } from '../values/plain-data.js';
import { propertyOf } from '../writing/write-model.js';

/** Two values that a path can go into, taken apart side by side. */
export interface Parts {
  /** The codec of their exact class, if they are models. */
  readonly codec: Codec;
  readonly before: Map<unknown, unknown>;
  readonly after: Map<unknown, unknown>;
  /** The later one as an instance, if it is a model. */
  readonly instance?: Data;
}

/** The properties or entries of two values of a type. Undefined if they can only be compared whole. */
export function partsOf(
  codecs: Codecs,
  codec: Codec,
  before: unknown,
  after: unknown,
  stored: unknown,
  walk: Walk,
): Parts | undefined {
  const core = coreOf(codec);
  if (core.kind === 'union') {
    const [old, member] = [before, after].map((value) =>
      isObject(value) ? core.memberOf(value, stored, walk) : undefined,
    );
    return member && member === old ? partsOf(codecs, member, before, after, stored, walk) : undefined;
  }
  // The stored data under a fallback is of another kind, so no path may go into it. A plain copy does not
  // know what is stored, so there any value that equals the fallback may stand for such data.
  const fallback = wrapperOf(codec, 'fallback');
  const mayBeMisfit =
    stored === undefined ? fallback?.isFallback(before, walk) : fallback?.standsFor(before, stored, walk);
  if (mayBeMisfit) return undefined;
  // Someone else may add the first entry too, so a new map is written entry by entry.
  const former = core.kind === 'map' ? (before ?? core.empty()) : before;
  if (!isObject(former) || !isObject(after) || walk.store.instructionOf(after)) return undefined;
  if (core.kind === 'model') return propertyPartsOf(codecs, core, former, after, walk);

  const [old, current] = [former, after].map((value) => {
    if (core.kind === 'map') {
      return walk.aside('compare', (aside) => aside.enter(value) && core.entriesOf(value, aside));
    }
    return core.kind === 'untyped' && isPlainObject(value) ? new Map(Object.entries(value)) : undefined;
  });
  return old instanceof Map && current instanceof Map ? { codec, before: old, after: current } : undefined;
}

function propertyPartsOf(
  codecs: Codecs,
  description: ModelDescription,
  before: Data,
  after: Data,
  walk: Walk,
): Parts | undefined {
  const base = description.layout;
  const tagNames = tagsOf(description).map((tag) => tag.field().name);
  // A plain copy without a tag is of the other side's class.
  const classes = [before, after].map((value) =>
    isPlainObject(value) ? classByTags(description, ({ name }) => value[name]) : classOf(value),
  );
  const model = (classes[0] ?? classes[1] ?? base().model) as Constructor;
  if (classes.some((each) => each && each !== model) || !descendsFrom(model, base().model)) return undefined;

  const codec = codecs.exactly(model);
  const layout = codec.description.layout();
  const [old, current] = [before, after].map((value) =>
    value instanceof model ? value : walk.call(() => instantiate(model, value, layout.options.construct)),
  );
  if (!old || !current) return undefined;
  const parts = {
    codec,
    before: new Map<unknown, unknown>(),
    after: new Map<unknown, unknown>(),
    instance: current,
  };
  for (const field of layout.writers) {
    // Where neither side has a value, a new default such as a random id must not count as a change.
    if (field.kind === 'data' && before[field.name] === undefined && after[field.name] === undefined) {
      continue;
    }
    // A copy that leaves a property out gets its default, and one that sets it to undefined unsets it.
    const isUnset = (copy: Data): boolean =>
      Object.hasOwn(copy, field.name) && copy[field.name] === undefined;
    parts.before.set(field.name, isUnset(before) ? undefined : propertyOf(old, field, walk));
    parts.after.set(field.name, isUnset(after) ? undefined : propertyOf(current, field, walk));
  }
  const others = layout.otherProperties === 'ignored' ? [] : Object.keys({ ...before, ...after });
  for (const name of others) {
    const isOther =
      !layout.propertyNames.has(name) &&
      !layout.hides(name) &&
      !tagNames.includes(name) &&
      typeof after[name] !== 'function';
    if (!isOther && name !== layout.extras?.name) continue;
    parts.before.set(name, getOwn(before, name));
    parts.after.set(name, getOwn(after, name));
  }
  return parts;
}
