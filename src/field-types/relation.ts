import type { Codec, Scope } from '../contracts/codec.js';
import type { Relation, RelationDescription } from '../contracts/description.js';
import type { Walk } from '../contracts/walk.js';
import { type ModelRef, resolveModel } from '../declaring/model-class.js';
import { isRef, Ref } from '../declaring/ref.js';
import type { FieldType } from '../declaring/type-input.js';
import { ModelError } from '../errors/errors.js';
import { type RefSource, refSourceOf, withRefSource } from '../origin/ref-source.js';
import { isArray } from '../values/plain-data.js';
import { isSdkReference } from '../values/sdk-values.js';
import { keyedItemsCodec } from './collections/keyed-list.js';
import { arrayCodec } from './collections/list.js';
import { defineType, single } from './define-type.js';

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

// The id is checked only when the relation is loaded, so that a bad one leaves its document readable.
function storedRef(id: string, source: RefSource): Ref<object> {
  return withRefSource(Object.assign(Ref.to('unchecked'), { id }), source);
}

function relationCodec(
  relation: Relation,
  options: RefOptions,
  { store, property }: Scope,
): Codec<RelationDescription> {
  const { kind } = store;
  const form = store.forms.reference;
  const storesReference = form.storedAs === 'reference' && options.as !== 'id';

  function write(ref: Ref<object>, walk: Walk): unknown {
    const source = refSourceOf(ref);
    if (source?.kind === kind) {
      const isUnmoved = source.property === property && source.relation.path === relation.path;
      // A reference into another collection is more than its id can say.
      const isReferenceNeeded = storesReference || source.path !== `${relation.path}/${ref.id}`;
      if (isUnmoved || (source.path !== undefined && isReferenceNeeded)) {
        return store.holdsSdkValues && isSdkReference(source.stored)
          ? form.write(source.stored)
          : source.stored;
      }
    }
    const problem = store.idProblem(ref.id);
    if (problem) return walk.fail('id', `has an id that ${problem}.`);
    writtenThrough.set(ref, relation);
    if (!storesReference) return ref.id;
    return (
      form.at(`${relation.path}/${ref.id}`) ??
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
    description: {
      kind: 'relation',
      storedAs: storesReference ? 'reference' : 'string',
      relation,
      index: undefined,
    },
  };
}

// A stored array of ids has an order and may repeat one, so it stays an array.
const readFromArray = new WeakSet<Ref<object>>();

// The Realtime Database's usual form for many relations, `{ id: true }`, lets one be added or removed alone.
function indexCodec(one: Codec, scope: Scope): Codec {
  const mark: Codec = {
    read: (stored, walk, key) => (stored === true ? one.read(key, walk) : walk.mismatch('true', stored)),
    write: (value, walk) => (one.write(value, walk) === undefined ? undefined : true),
    description: single('boolean', { values: [true] }),
  };
  const index = keyedItemsCodec(mark, (ref) => (isRef(ref) ? ref.id : undefined), scope);
  const ids = arrayCodec(one, scope);
  return {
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
    description: { ...index.description, item: one },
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
      if (!scope.store.isCollectionPath(segments)) {
        throw new ModelError(`refTo needs the path of a collection, and "${path}" is not one.`);
      }
      const codec = relationCodec({ model: resolveModel(model), path: segments.join('/') }, options, scope);
      if (!scope.store.indexesRelations) return codec;
      return { ...codec, description: { ...codec.description, index: indexCodec(codec, scope) } };
    },
  });
}
