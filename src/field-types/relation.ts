import type { Codec, Scope } from '../contracts/codec.js';
import type { Relation, RelationDescription } from '../contracts/description.js';
import type { Walk } from '../contracts/walk.js';
import { type ModelRef, resolveModel } from '../declaring/model-class.js';
import { Ref } from '../declaring/ref.js';
import type { FieldType } from '../declaring/type-input.js';
import { ModelError } from '../errors/errors.js';
import { keepingForm } from '../origin/keep-form.js';
import { isRef, type RefTarget, refTargetOf, setRefTarget } from '../origin/ref-target.js';
import { isReadBy, markValue, valueOriginOf } from '../origin/value-origin.js';
import { isArray, isPlainObject } from '../values/plain-data.js';
import { isSdkReference, pathInJson } from '../values/sdk-values.js';
import { keyedItemsCodec } from './collections/keyed-list.js';
import { arrayCodec } from './collections/list.js';
import { defineType, single } from './define-type.js';

/** Options of {@link refTo}. */
export interface RefOptions {
  /** What Firestore stores: a `DocumentReference`, which is the default, or the id. */
  readonly as?: 'reference' | 'id';
}

// The id is checked only when the relation is loaded, so that a bad one leaves its document readable.
function refWith(id: string, target: RefTarget): Ref<object> {
  const ref = Object.assign(Ref.to('unchecked'), { id });
  setRefTarget(ref, target);
  return ref;
}

/** The id of a relation, or of what `structuredClone` and JSON make of one. */
function idOfRef(value: unknown): string | undefined {
  const isCopy = isPlainObject(value) && typeof value.isLoaded === 'boolean';
  return (isCopy || isRef(value)) && typeof value.id === 'string' ? value.id : undefined;
}

function relationCodec(relation: Relation, options: RefOptions, scope: Scope): Codec<RelationDescription> {
  const { store } = scope;
  const form = store.forms.reference;
  const hasReferences = form.storedAs === 'reference';
  const storesReference = hasReferences && options.as !== 'id';
  const pathOf = (id: string): string => `${relation.path}/${id}`;

  function write(value: unknown, walk: Walk): unknown {
    const id = idOfRef(value);
    if (id === undefined) return walk.mismatch('a Ref', value, 'Use Ref.to.');
    const ref = value as object;
    const target = refTargetOf(ref);
    if (walk.purpose === 'compare') {
      const isUnknown = target ? target.path === undefined : !isRef(ref);
      return refWith(id, { relation, path: isUnknown ? undefined : (target?.reference?.path ?? pathOf(id)) });
    }
    // A reference into another collection is more than its id can say.
    if (hasReferences && target?.reference && (storesReference || target.path !== pathOf(id))) {
      return form.write(target.reference);
    }
    const problem = store.idProblem(id);
    if (problem) return walk.fail('id', `has an id that ${problem}.`);
    // `Ref.to(id)` names no collection. The field that it is written through does.
    if (!target && isRef(ref)) setRefTarget(ref, { relation, path: pathOf(id) });
    if (!storesReference) return id;
    const wasStoredAsId = valueOriginOf(ref)?.scope.store.kind === store.kind;
    return (
      form.at(pathOf(id)) ??
      (wasStoredAsId
        ? id
        : walk.fail('unstorable', "needs the converter's firestore option to become a reference."))
    );
  }

  const codec: Codec<RelationDescription> = {
    read(stored, walk) {
      if (isSdkReference(stored)) {
        return refWith(stored.id, { relation, path: stored.path, reference: stored });
      }
      const path = pathInJson(stored);
      if (path !== undefined) {
        // JSON may come from a client, who must not choose the collection.
        const id = path.slice(path.lastIndexOf('/') + 1);
        return path === pathOf(id)
          ? refWith(id, { relation, path })
          : walk.mismatch(`a reference into ${relation.path}`, path);
      }
      if (typeof stored !== 'string') {
        return walk.mismatch(storesReference ? 'a document reference' : 'an id', stored);
      }
      return refWith(stored, { relation, path: store.hasDocumentIds ? pathOf(stored) : undefined });
    },
    write,
    description: {
      kind: 'relation',
      storedAs: storesReference ? 'reference' : 'string',
      relation,
      index: undefined,
    },
  };
  // An illegal id cannot be written, only given back.
  return keepingForm(codec, scope, (stored) =>
    typeof stored === 'string'
      ? !storesReference && !store.idProblem(stored)
      : !isPlainObject(stored) && (!hasReferences || storesReference),
  );
}

// The Realtime Database's usual form for many relations, `{ id: true }`, lets one be added or removed alone.
function indexCodec(one: Codec, scope: Scope): Codec {
  const mark: Codec = {
    read: (stored, walk, key) => (stored === true ? one.read(key, walk) : walk.mismatch('true', stored)),
    write: (value, walk) => (one.write(value, walk) === undefined ? undefined : true),
    description: single('boolean', { values: [true] }),
  };
  const index = keyedItemsCodec(mark, idOfRef, scope);
  // A stored array of ids has an order and may repeat one, so it stays an array.
  const ids = arrayCodec(one, scope);
  const isArrayOfIds = (stored: unknown): boolean => isArray(stored) && !stored.includes(true);
  const isFromThisArray = (ref: unknown): boolean => isRef(ref) && isReadBy(valueOriginOf(ref), scope);
  return {
    read(stored, walk) {
      if (!isArrayOfIds(stored)) return index.read(stored, walk);
      walk.remember('save');
      const refs = ids.read(stored, walk);
      for (const ref of isArray(refs) ? refs.filter(isRef) : []) markValue(ref, ref.id, scope);
      return refs;
    },
    write(value, walk, key, previous) {
      // A patch has no model around it, so there the relations themselves say where they are from.
      const wasArray = previous ? isArrayOfIds(previous) : isArray(value) && value.some(isFromThisArray);
      return (wasArray || walk.purpose === 'compare' ? ids : index).write(value, walk, key, previous);
    },
    description: { ...index.description, item: one, entriesOf: () => undefined },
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
