import type { ConverterOptions } from '../declaring/options.js';
import { Mapper } from '../mapper/mapper.js';
import { recipeOf } from '../mapper/recipe.js';
import type { Collection } from '../repository/collection.js';
import { createRepository, type Repository } from '../repository/repository.js';
import { type Data, setAt } from '../values/plain-data.js';
import type { ServerValue } from './converter.js';
import { childrenOf, type DatabaseLocation, type DatabaseSnapshot, documentOf, pathOf } from './snapshots.js';
import { databaseStore } from './store.js';
import { afterTransactions, inTurn } from './turns.js';

/** The requests that a repository makes, through one SDK. Paths start at the root of the database. */
export interface Requests<Query> {
  readonly newId: () => string | null;
  readonly get: (path: string) => Promise<DatabaseSnapshot>;
  readonly list: (query: Query | undefined) => Promise<DatabaseSnapshot>;
  readonly set: (path: string, data: Data | null) => Promise<unknown>;
  /** A transaction whose attempts raise no local events. */
  readonly transact: (path: string, attempt: (value: unknown) => unknown) => Promise<unknown>;
}

/** The repository over the children of one node. */
export function databaseRepository<T extends object, Query>(
  converter: object,
  node: DatabaseLocation & { readonly root: { toString(): string } },
  requests: Requests<Query>,
): Repository<T, Query, ServerValue> {
  const { model, options } = recipeOf<T, ConverterOptions<T>>(converter);
  const mapper = new Mapper(model, options, databaseStore);

  const urlOf = (path: string): string => `${node.root.toString()}/${path}`;
  const set: Requests<Query>['set'] = (path, data) =>
    afterTransactions(urlOf(path), () => requests.set(path, data));

  const transact: Collection<Query>['transact'] = async (path, change) => {
    let outcome = { exists: false } as { exists: boolean } | { error: unknown };
    const attempt = (value: unknown): unknown => {
      outcome = { exists: value !== null };
      try {
        // Null may only mean that nothing is cached. Writing it back makes the server confirm it, or send the data.
        return value === null ? null : change(value);
      } catch (error) {
        // The SDK does not catch what a retry throws.
        outcome = { error };
        return undefined;
      }
    };
    await inTurn(urlOf(path), () => requests.transact(path, attempt));
    if ('error' in outcome) throw outcome.error;
    return outcome.exists;
  };

  return createRepository(mapper, {
    path: pathOf(node),
    batchSize: 1,
    newId: () => requests.newId() ?? '',
    updateAfter: () => Promise.reject(new Error()),
    getAll: (paths) => Promise.all(paths.map(async (path) => documentOf(await requests.get(path)))),
    list: async (query) => childrenOf(await requests.list(query), mapper),
    set,
    remove: (path) => set(path, null),
    // The SDK's `update` creates what is absent, and only a transaction can rule that out.
    update: (path, changes) =>
      transact(path, (stored) => {
        const root: Data = { stored };
        for (const change of changes) setAt(root, ['stored', ...change.path], change.value);
        return root.stored as Data;
      }),
    transact,
  });
}
