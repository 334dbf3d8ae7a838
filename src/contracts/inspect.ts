import type { Codec, ModelCodec } from './codec.js';
import type { Description, FastPath, ModelDescription, Slot, Tag } from './description.js';
import type { MappedField } from './layout.js';

// The questions that several folders ask of a description, each answered once.

/** The description of a value of this type that is not null, and not one of `@Type`'s lists. */
export function coreOf({ description }: Codec): Description {
  return description.kind === 'nullable' || description.kind === 'oneOrMany'
    ? coreOf(description.inner)
    : description;
}

/** The description of a value of this type that is not null. */
export function nonNullOf({ description }: Codec): Description {
  return description.kind === 'nullable' ? nonNullOf(description.inner) : description;
}

/** Whether null is a value of this type. */
export function takesNull({ description: { kind } }: Codec): boolean {
  return kind === 'nullable' || kind === 'oneOrMany' || kind === 'untyped';
}

/** Whether the type can read what a server timestamp becomes. */
export function holdsServerTime(codec: Codec): boolean {
  const core = coreOf(codec);
  if (core.kind === 'transformed') return holdsServerTime(core.inner);
  return core.kind === 'single' && core.holdsServerTime;
}

/** What makes a new, empty value, if the type is a collection. */
export function emptyMakerOf(codec: Codec): (() => unknown) | undefined {
  const core = coreOf(codec);
  if (core.kind === 'transformed') return emptyMakerOf(core.inner);
  return core.kind === 'list' || core.kind === 'map' ? core.empty : undefined;
}

/** The codec of the items, if the type may be stored as a list. */
export function listItemOf(codec: Codec): Codec | undefined {
  const description = nonNullOf(codec);
  if (description.kind === 'untyped') return codec;
  if (description.kind === 'oneOrMany') return description.inner;
  return description.kind === 'list' ? description.item : undefined;
}

/** The codec of the items, if the type may be stored as a list or a map. */
export function itemOf(codec: Codec): Codec | undefined {
  const description = nonNullOf(codec);
  return description.kind === 'map' ? description.item : listItemOf(codec);
}

/** The description of the model, if the type is one. */
export function modelOf(codec: Codec): ModelDescription | undefined {
  const core = coreOf(codec);
  return core.kind === 'model' ? core : undefined;
}

/** The tags that tell the subtypes of a model apart. A subtype may have subtypes of its own, under another tag. */
export function tagsOf({ tag }: ModelDescription): Tag[] {
  return tag ? [tag, ...tag.members.flatMap((member) => tagsOf(member.description))] : [];
}

/** The codec of each class that a value of this model may have. */
export function leavesOf(model: ModelCodec): ModelCodec[] {
  return model.description.tag?.members.flatMap(leavesOf) ?? [model];
}

/** The class that the tags in some data pick. Undefined if it has no tag, and `Object` if they pick none. */
export function classByTags({ tag }: ModelDescription, tagIn: (field: MappedField) => unknown): unknown {
  const given = tag && tagIn(tag.field());
  if (given === undefined) return undefined;
  const picked = tag?.codecFor(given)?.description;
  return picked ? (classByTags(picked, tagIn) ?? picked.layout().model) : Object;
}

/** What a path segment names in a value of this type, if anything. */
export function childOf(codec: Codec, name: string): Slot | undefined {
  const core = coreOf(codec);
  if (core.kind === 'untyped') return { name, storedName: name, codec };
  return core.kind === 'map' || core.kind === 'model' ? core.child(name) : undefined;
}

/** The tests for the usual values of the type, if it has any. */
export function fastPathOf(codec: Codec): FastPath | undefined {
  const core = coreOf(codec);
  return core.kind === 'single' || core.kind === 'untyped' ? core.fastPath : undefined;
}
