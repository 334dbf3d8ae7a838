import type { Mapper } from '../mapper/mapper.js';
import { KEPT, keptOn } from '../origin/kept.js';
import { type Data, hasMethods, isObject } from '../values/plain-data.js';

/** The model that `modify` writes, given what its change returned. Another one takes the place of the current one. */
export function outcomeOf<T extends object>(result: unknown, current: T, mapper: Mapper<T>): T {
  if (hasMethods(result, 'then')) throw new TypeError('The change that modify takes cannot be async.');
  // `(model) => (model.address = address)` returns what it assigned.
  if (!isObject(result) || result === current || Object.values(current).includes(result)) return current;

  const { kind } = mapper.store;
  const id = mapper.layout.id?.name;
  const kept = keptOn(result, kind) ?? keptOn(current, kind);
  const inherited = { ...(id && { [id]: (current as Data)[id] }), ...(kept && { [KEPT[kind]]: kept }) };
  if (Reflect.ownKeys(inherited).every((key) => Reflect.set(result, key, Reflect.get(inherited, key)))) {
    return result as T;
  }
  return Object.assign(Object.create(Reflect.getPrototypeOf(result)) as T, result, inherited);
}
