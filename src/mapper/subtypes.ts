import type { TypeMetadata } from 'class-transformer';
import type { Walk } from '../model/codec.js';
import { keepAside, keptOn } from '../model/kept.js';
import { classOf, type Constructor, descendsFrom, lineageOf, resolveModel } from '../model/model-class.js';
import type { Subtypes } from '../model/options.js';
import { type Data, getOwn, isObject, isPlainObject, setOwn } from '../model/plain-data.js';
import { storedMapOf } from '../model/types/entries.js';
import { type Field, type Layout, type ModelCodec, plainField } from './layout.js';

/** Classes that one stored field tells apart. */
export interface Hierarchy {
  readonly field: string;
  readonly types: ReadonlyMap<string, Constructor>;
  /** The class for any other tag. `'base'` is the class that the property names. */
  readonly fallback: Constructor | 'base' | undefined;
  /** The tag never becomes a property, as with class-transformer's discriminators. */
  readonly hidesTag: boolean;
}

/** The hierarchy of a `subtypes` option. A class that only inherits the option stands for its own branch. */
export function hierarchyOf(subtypes: Subtypes, branch: Constructor | undefined): Hierarchy | undefined {
  const isInBranch = (model: Constructor): boolean => !branch || descendsFrom(model, branch);
  const all = Object.entries(subtypes.types).map(([tag, type]) => [tag, resolveModel(type)] as const);
  const types = new Map(all.filter(([, model]) => isInBranch(model)));
  const fallback = subtypes.fallback && resolveModel(subtypes.fallback);
  if (types.size === 0) return undefined;
  return {
    field: subtypes.field,
    types,
    fallback: fallback && isInBranch(fallback) ? fallback : undefined,
    hidesTag: false,
  };
}

/** The hierarchy of a `@Type` with a discriminator. */
export function discriminatedBy({ options }: TypeMetadata): Hierarchy | undefined {
  const { discriminator, keepDiscriminatorProperty } = options;
  if (!discriminator) return undefined;
  const types = new Map(discriminator.subTypes.map(({ name, value }) => [name, resolveModel(value)]));
  return { field: discriminator.property, types, fallback: 'base', hidesTag: !keepDiscriminatorProperty };
}

/** The codec that picks a class by its tag. `codecOf` gives the codec of exactly one class. */
export function hierarchyCodec(
  base: Constructor,
  hierarchy: Hierarchy,
  codecOf: (model: Constructor) => ModelCodec,
): ModelCodec {
  const { field, types, hidesTag } = hierarchy;
  const hasBase = base !== (Object as unknown);
  const fallback = hierarchy.fallback === 'base' ? (hasBase ? base : undefined) : hierarchy.fallback;
  const codecs = [...(hasBase ? [base] : []), ...types.values(), ...(fallback ? [fallback] : [])].map(
    codecOf,
  );
  const [first = codecOf(base)] = codecs;
  const expected = `one of ${Array.from(types.keys(), (tag) => JSON.stringify(tag)).join(', ')}`;

  const tagField = (): Field =>
    codecs.map((codec) => codec.layout().fieldsByName.get(field)).find(Boolean) ??
    plainField(field, field, first.layout().untyped);
  const tagOf = (model: Constructor): string | undefined =>
    [...types].find(([, type]) => type === model)?.[0];
  const classFor = (tag: unknown): Constructor | undefined => {
    if (tag === undefined || tag === null) return tagOf(base) === undefined ? fallback : base;
    const text = typeof tag === 'number' || typeof tag === 'boolean' ? String(tag) : tag;
    return (typeof text === 'string' ? types.get(text) : undefined) ?? fallback;
  };
  const showsTag = (layout: Layout, key: string): boolean =>
    !hidesTag &&
    (layout.readKeys.has(key) || (layout.otherProperties === 'field' && layout.namer(field) === key));

  function refuseTag(container: object, tag: unknown, walk: Walk, wanted = expected): undefined {
    if (!walk.enter(container)) return undefined;
    walk.step(tagField());
    if (tag === undefined)
      walk.fail('missing', `is missing, so the class is not known. It must be ${wanted}.`);
    else walk.mismatch(wanted, tag);
    walk.leave();
    return undefined;
  }

  return {
    layout: first.layout,
    tagKey: () => tagField().storedName,
    child: (name) =>
      codecs.map((codec) => codec.layout().fieldsByName.has(name) && codec.child?.(name)).find(Boolean) ||
      (name === field ? tagField() : first.child?.(name)),

    read(stored, walk, key) {
      const data = storedMapOf(stored, walk);
      if (!data) return walk.mismatch('a map', stored);
      const { storedName } = tagField();
      const tag = getOwn(data, storedName);
      const model = classFor(tag);
      if (!model) return refuseTag(data, tag, walk);
      const codec = codecOf(model);
      if (showsTag(codec.layout(), storedName)) return codec.read(data, walk, key);
      const instance = codec.read(without(data, storedName), walk, key);
      const isLostOtherwise = tag !== undefined && tag !== tagOf(model);
      if (isLostOtherwise && isObject(instance))
        keepAside(instance, walk.store.kind, storedName, { stored: tag });
      return instance;
    },

    write(value, walk, key) {
      if (!isObject(value)) return walk.mismatch(`an instance of ${first.layout().model.name}`, value);
      const { storedName } = tagField();
      const isPlain = isPlainObject(value);
      const givenTag = value[field] ?? keptOn(value, walk.store.kind)?.get(storedName)?.stored;
      if (isPlain && givenTag === undefined && walk.isMerging) return first.write(value, walk, key);
      const model = isPlain ? classFor(givenTag) : lineageOf(classOf(value)).reverse().find(isKnown);
      if (!model && isPlain) return refuseTag(value, givenTag, walk);
      if (!model) return walk.mismatch(`an instance of a class whose ${field} is ${expected}`, value);
      const ownTag = tagOf(model);
      if (givenTag !== undefined && classFor(givenTag) !== model) {
        return refuseTag(
          value,
          givenTag,
          walk,
          ownTag === undefined ? `not ${expected}` : JSON.stringify(ownTag),
        );
      }
      const codec = codecOf(model);
      const isTagInTheWay = isPlain && !codec.layout().propertyNames.has(field);
      const output = codec.write(isTagInTheWay ? without(value, field) : value, walk, key) ?? {};
      const tag = givenTag ?? ownTag;
      if (tag !== undefined && isObject(output) && !Object.hasOwn(output, storedName))
        setOwn(output, storedName, tag);
      return walk.isMerging && Object.keys(output).length === 0 ? undefined : output;
    },
  };

  function isKnown(model: Constructor): boolean {
    return model === fallback || tagOf(model) !== undefined;
  }
}

function without(data: Data, key: string): Data {
  const rest = { ...data };
  Reflect.deleteProperty(rest, key);
  return rest;
}
