import type { Codec } from '../contracts/codec.js';
import type { Relation } from '../contracts/description.js';
import { coreOf, itemOf, listItemOf } from '../contracts/inspect.js';
import { defaultsOf } from '../declaring/options.js';
import type { Ref } from '../declaring/ref.js';
import type { DocumentWalk } from '../mapper/document-walk.js';
import { Mapper } from '../mapper/mapper.js';
import { isRef, refTargetOf } from '../origin/ref-target.js';
import { segmentsOf, stepInto } from '../paths/paths.js';
import type { Constructor } from '../values/classes.js';
import { isArray, isMap, isObject, isPlainObject, isSet } from '../values/plain-data.js';
import type { Collection } from './collection.js';
import { fetchAll } from './fetch.js';
import { documentPath } from './ids.js';

/** A relation that a model holds, and where it points. */
export type Link = readonly [Ref<object>, Relation];

/** The relations at a property path of the models. A path that leads to none is thrown, even with no models. */
export function linksAt(mapper: Mapper, models: readonly unknown[], path: string): Link[] {
  const walk = mapper.walk('read');
  return follow(mapper.codec, models, segmentsOf(path, walk), walk);
}

function follow(
  codec: Codec,
  values: readonly unknown[],
  path: readonly string[],
  walk: DocumentWalk,
): Link[] {
  const [core, item] = [coreOf(codec), itemOf(codec)];
  if (item && item !== codec) {
    return follow(
      item,
      values.flatMap((value) => itemsOf(value, codec)),
      path,
      walk,
    );
  }
  const [name, ...rest] = path;
  if (name !== undefined) {
    const children = values.map((value) => (isObject(value) ? value[name] : undefined));
    return follow(stepInto(codec, name, walk).codec, children, rest, walk);
  }
  if (core.kind !== 'relation') return walk.abort('path', 'is not a relation. Declare it with refTo.');
  return values.filter(isRef).map((ref) => [ref, core.relation]);
}

function itemsOf(value: unknown, codec: Codec): readonly unknown[] {
  if (isArray(value)) return value;
  if (isMap(value) || isSet(value)) return [...value.values()];
  return isPlainObject(value) && !listItemOf(codec) ? Object.values(value) : [value];
}

/** Every relation that a class or its nested classes declare. */
export function relationsOf(codec: Codec, seen = new Set<Codec>()): Relation[] {
  if (seen.has(codec)) return [];
  seen.add(codec);
  const [core, item] = [coreOf(codec), itemOf(codec)];
  if (core.kind === 'relation') return [core.relation];
  const inner = core.kind === 'model' ? core.layout().readers.map((field) => field.codec) : [];
  return [...inner, ...(item ? [item] : [])].flatMap((each) => relationsOf(each, seen));
}

/**
 * Loads the relations that are not loaded yet, and resolves to their values. Those that lead to one document share its
 * instance. A frozen relation stays as it is.
 */
export async function loadLinks(
  mapper: Mapper,
  collection: Pick<Collection<unknown>, 'getAll' | 'batchSize'>,
  links: readonly Link[],
): Promise<unknown[]> {
  const targets = links
    .filter(([ref]) => !ref.isLoaded)
    .map(([ref, { model, path }]) => ({
      ref,
      model,
      path: refTargetOf(ref)?.reference?.path ?? documentPath(mapper, path, ref.id),
    }));
  const documents = await fetchAll(
    collection,
    targets.map(({ path }) => path),
  );

  // Every document is read before any relation changes, so a bad one leaves them all as they were.
  const readerOf = memoized((model: Constructor) => {
    const related =
      model === mapper.model ? mapper : new Mapper(model, defaultsOf(mapper.options), mapper.store);
    return memoized((path: string) => related.readDocument(documents.get(path)));
  });
  const values = targets.map(({ model, path }) => readerOf(model)(path));
  targets.forEach(
    ({ ref }, index) => Reflect.set(ref, 'value', values[index]) && Reflect.set(ref, 'isLoaded', true),
  );
  return values;
}

function memoized<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const made = new Map<Key, Value>();
  return (key) => (made.has(key) ? made : made.set(key, make(key))).get(key) as Value;
}
