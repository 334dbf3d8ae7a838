import type { Query, Reference } from 'firebase-admin/database';
import { type ErrorHandler, type Unsubscribe, watchOne } from '../listening/listener.js';
import type { DocumentKey, Repository } from '../repository/repository.js';
import { databaseRepository } from './collection.js';
import { databaseConverter, type DatabaseConverter, type ServerValue } from './converter.js';
import { type ListenTo, watchChildren } from './watch.js';

export { databaseConverter };
export type { DatabaseConverter, ErrorHandler, Repository, ServerValue, Unsubscribe };

function listenTo(query: Query): ListenTo {
  return (event) => (next, error) => {
    query.on(event, next, error);
    return () => query.off(event, next);
  };
}

/** Listens to one node. `next` gets undefined while nothing is stored, and a bad version goes to `error`. */
export function watch<T>(
  converter: DatabaseConverter<T, unknown>,
  reference: Reference,
  next: (model: T | undefined) => void,
  error?: ErrorHandler,
): Unsubscribe {
  return watchOne(converter, listenTo(reference)('value'), next, error);
}

/** Listens to a query. Unchanged models keep their identity, and `error` hears of each child that does not fit. */
export function watchList<T>(
  converter: DatabaseConverter<T, unknown>,
  query: Query,
  next: (models: T[]) => void,
  error?: ErrorHandler,
): Unsubscribe {
  return watchChildren(converter, listenTo(query), next, error);
}

/** Saves, fetches and removes the models that are the children of one node. */
export function repository<T>(
  converter: DatabaseConverter<T, unknown>,
  node: Reference,
): Repository<T, Query, ServerValue, DocumentKey> {
  const at = (path: string): Reference => node.root.child(path);
  return databaseRepository<T, Query>(converter, node, {
    newId: () => node.push().key,
    get: (path) => at(path).get(),
    list: (query = node) => query.get(),
    set: (path, data) => at(path).set(data),
    update: (path, data) => at(path).update(data),
    listen(path, next, error) {
      const reference = at(path);
      reference.on('value', next, error);
      return () => reference.off('value', next);
    },
    transact: (path, attempt) => at(path).transaction(attempt, undefined, false),
  });
}
