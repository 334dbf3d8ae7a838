import type { Codec, Relation, Scope, Walk } from '../codec.js';
import { ModelError } from '../errors.js';
import { type ModelRef, resolveModel } from '../model-class.js';
import { isArray } from '../plain-data.js';
import { refSourceOf } from '../ref-source.js';
import { isRef, type Ref, storedRef } from '../ref.js';
import { defineType, type FieldType } from './field-type.js';
import { keyedItemsCodec } from './keyed-list.js';
import { arrayCodec } from './list.js';
import { isSdkReference } from './sdk-shapes.js';
import { ownReference } from './sdk-values.js';

/** Options of {@link refTo}. */
export interface RefOptions {
  /** What Firestore stores: a `DocumentReference`, which is the default, or the id. */
  readonly as?: 'reference' | 'id';
}

// `Ref.to(id)` names no collection. The field that it was written through does.
const writtenThrough = new WeakMap<Ref<object>, Relation>();

/** Where a relation points, if it was ever read or written. */
export function relationOf(ref: Ref<object>): Relation | undefined {
  return refSourceOf(ref)?.relation ?? writtenThrough.get(ref);
}

function relationCodec(relation: Relation, options: RefOptions, { store, property }: Scope): Codec {
  const { kind, native } = store;
  const storesReference = native !== undefined && options.as !== 'id';

  function write(ref: Ref<object>, walk: Walk): unknown {
    const source = refSourceOf(ref);
    if (source?.kind === kind) {
      const isUnmoved = source.property === property && source.relation.path === relation.path;
      // A reference into another collection is more than its id can say.
      const isReferenceNeeded = storesReference || source.path !== `${relation.path}/${ref.id}`;
      if (isUnmoved || (source.path !== undefined && isReferenceNeeded)) {
        return native && isSdkReference(source.stored) ? ownReference(source.stored, native) : source.stored;
      }
    }
    const problem = store.idProblem(ref.id);
    if (problem) return walk.fail('id', `has an id that ${problem}.`);
    writtenThrough.set(ref, relation);
    if (!storesReference) return ref.id;
    return (
      native.reference?.(`${relation.path}/${ref.id}`) ??
      walk.fail('unstorable', "needs the converter's firestore option to become a reference.")
    );
  }

  return {
    read(stored, walk) {
      const source = { relation, kind, property, stored };
      if (typeof stored === 'string') return storedRef(stored, source);
      if (isSdkReference(stored)) return storedRef(stored.id, { ...source, path: stored.path });
      return walk.mismatch(storesReference ? 'a document reference' : 'an id', stored);
    },
    write: (value, walk) =>
      isRef(value) ? write(value, walk) : walk.mismatch('a Ref', value, 'Use Ref.to.'),
    relation,
  };
}

// A stored array of ids has an order and may repeat one, so it stays an array.
const readFromArray = new WeakSet<Ref<object>>();

// The Realtime Database's usual form for many relations, `{ id: true }`, lets one be added or removed alone.
function indexCodec(single: Codec, scope: Scope): Codec {
  const mark: Codec = {
    read: (stored, walk, key) => (stored === true ? single.read(key, walk) : walk.mismatch('true', stored)),
    write: (value, walk) => (single.write(value, walk) === undefined ? undefined : true),
  };
  const index = keyedItemsCodec(mark, (ref) => (isRef(ref) ? ref.id : undefined), scope);
  const ids = arrayCodec(single, scope);
  return {
    ...index,
    read(stored, walk) {
      if (!isArray(stored) || stored.includes(true)) return index.read(stored, walk);
      const refs = ids.read(stored, walk);
      if (isArray(refs)) refs.filter(isRef).forEach((ref) => readFromArray.add(ref));
      return refs;
    },
    write(value, walk) {
      const wasArray = isArray(value) && value.some((ref) => isRef(ref) && readFromArray.has(ref));
      return (wasArray ? ids : index).write(value, walk);
    },
    item: single,
  };
}

/**
 * A relation to a model in the collection at `path`.
 *
 * @example
 * ```ts
 * class Book {
 *   @Field(refTo(() => Author, 'authors')) author!: Ref<Author>;
 * }
 * ```
 */
export function refTo<T extends object>(
  model: ModelRef<T>,
  path: string,
  options: RefOptions = {},
): FieldType<Ref<T>> {
  return defineType('refTo', {
    codec(scope) {
      const segments = path.split('/').filter(Boolean);
      if (segments.length === 0 || (scope.store.native && segments.length % 2 === 0)) {
        throw new ModelError(`refTo needs the path of a collection, and "${path}" is not one.`);
      }
      const codec = relationCodec({ model: resolveModel(model), path: segments.join('/') }, options, scope);
      return scope.store.kind === 'database' ? { ...codec, listCodec: indexCodec(codec, scope) } : codec;
    },
  });
}
