import { storedChangesOf } from '../changes/patch.js';
import type { Relation } from '../contracts/description.js';
import type { Ref } from '../declaring/ref.js';
import { NotFoundError } from '../errors/errors.js';
import { at } from '../errors/location.js';
import { readAll } from '../errors/results.js';
import { relationOf } from '../field-types/relation.js';
import type { Mapper } from '../mapper/mapper.js';
import type { Changes } from '../paths/path-types.js';
import { type Data, isObject } from '../values/plain-data.js';
import type { Collection } from './collection.js';
import { fetchAll } from './fetch.js';
import { documentPath, idPropertyOf } from './ids.js';
import { outcomeOf } from './outcome.js';
import type { RelationPath } from './relation-path.js';
import { linksAt, loadLinks, relationsOf } from './relations.js';

/** Saves, fetches and removes the models in one place. An illegal id is refused before any request. */
export interface Repository<T, Query, Sentinel> {
  /** Writes the model whole. If it has no id, one is made and set on it. Resolves to the id. */
  readonly save: (model: T) => Promise<string>;
  /** The model, or a `NotFoundError`. */
  readonly get: (id: string) => Promise<T>;
  /** The model, or undefined. */
  readonly find: (id: string) => Promise<T | undefined>;
  /** The models in the order asked, with undefined for the absent ones. */
  readonly getMany: (ids: readonly string[]) => Promise<(T | undefined)[]>;
  /** All the models, or those of a query that is made with the SDK. */
  readonly list: (query?: Query) => Promise<T[]>;
  /** Applies a patch. An absent document is a `NotFoundError`, and is not created. */
  readonly update: <Paths extends string = never>(
    id: string,
    changes: Changes<T, Paths, Sentinel>,
  ) => Promise<void>;
  /**
   * Reads, changes and writes in one transaction, and resolves to the model that it wrote. `change` edits the
   * instance or returns another. It may be called more than once, and cannot be async.
   */
  // eslint-disable-next-line @typescript-eslint/no-invalid-void-type
  readonly modify: (id: string, change: (model: T) => T | void) => Promise<T>;
  /** Removes the document, if there is one. */
  readonly remove: (idOrModel: string | T) => Promise<void>;
  /** Fetches a relation unless it is loaded. Resolves to its value, which is undefined for an absent document. */
  readonly load: <Target extends object>(ref: Ref<Target>) => Promise<Target | undefined>;
  /** Loads these relations on all the models, each distinct document once. Resolves to the models. */
  readonly populate: <Models extends readonly (T | undefined)[], Path extends string>(
    models: Models,
    ...properties: RelationPath<T, Path>[]
  ) => Promise<Models>;
}

/** The one repository, over any database. */
export function createRepository<T extends object, Query, Sentinel>(
  mapper: Mapper<T>,
  collection: Collection<Query>,
): Repository<T, Query, Sentinel> {
  const pathOf = (id: unknown): string => documentPath(mapper, collection.path, id);
  const notFound = (id: string): NotFoundError => new NotFoundError(mapper.model.name, pathOf(id));

  async function getMany(ids: readonly string[]): Promise<(T | undefined)[]> {
    const paths = ids.map(pathOf);
    const documents = await fetchAll(collection, paths);
    return paths.map((path) => mapper.readDocument(documents.get(path)));
  }

  const find = async (id: string): Promise<T | undefined> => (await getMany([id]))[0];

  // `Ref.to(id)` names no collection. It can only mean this one, unless the model has relations to others.
  function ownRelation(): Relation {
    if (relationsOf(mapper.codec).every(({ path }) => path === collection.path)) {
      return { model: mapper.model, path: collection.path };
    }
    const remedy = 'Use populate on the model that holds it, or find with its id.';
    return mapper
      .walk('read')
      .abort('id', `is a Ref that was never read or saved, so its collection is not known. ${remedy}`);
  }

  return {
    find,
    getMany,
    async get(id) {
      const model = await find(id);
      if (!model) throw notFound(id);
      return model;
    },
    list: async (query) => readAll(await collection.list(query), (document) => mapper.readDocument(document)),

    async save(model) {
      const idProperty = idPropertyOf(mapper);
      const givenId = isObject(model) ? model[idProperty] : undefined;
      const id = (givenId ?? collection.newId()) as string;
      const path = pathOf(id);
      const data = mapper.write(model, null, at(id === givenId ? path : collection.path));
      // Set before the request, so that a second save, even during this one, goes to the same document.
      if (id !== givenId) (model as Data)[idProperty] = id;
      await collection.set(path, data);
      return id;
    },

    async update(id, changes) {
      const path = pathOf(id);
      const stored = storedChangesOf(mapper, changes, collection.joinPath, at(path));
      if (!(await collection.update(path, stored))) throw notFound(id);
    },

    async modify(id, change) {
      const path = pathOf(id);
      let written: T | undefined;
      const exists = await collection.transact(path, (stored) => {
        const current = mapper.read(stored, id, at(path));
        written = outcomeOf(change(current), current, mapper);
        return mapper.write(written, null, at(path));
      });
      if (!exists || !written) throw notFound(id);
      return written;
    },

    async remove(idOrModel) {
      await collection.remove(pathOf(isObject(idOrModel) ? idOrModel[idPropertyOf(mapper)] : idOrModel));
    },

    async load(ref) {
      if (!ref.isLoaded) await loadLinks(mapper, collection, [[ref, relationOf(ref) ?? ownRelation()]]);
      return ref.value;
    },

    async populate(models, ...properties) {
      await loadLinks(
        mapper,
        collection,
        properties.flatMap((path) => linksAt(mapper, models, path as string)),
      );
      return models;
    },
  };
}
