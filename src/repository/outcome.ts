import type { Mapper } from '../mapper/mapper.js';
import { keptKeysOf, Origin, ORIGIN, readingOf } from '../origin/origin.js';
import { type Data, hasMethods, isObject } from '../values/plain-data.js';

/** The model that `modify` writes, given what its change returned. Another one takes the place of the current one. */
export function outcomeOf<T extends object>(result: unknown, current: T, mapper: Mapper<T>): T {
  if (hasMethods(result, 'then')) throw new TypeError('The change that modify takes cannot be async.');
  // `(model) => (model.address = address)` returns what it assigned.
  if (!isObject(result) || result === current || Object.values(current).includes(result)) return current;

  const { store, layout } = mapper;
  const id = layout.id?.name;
  const reading = readingOf(current, store);
  // It is still the same document, even as another subtype.
  const origin = reading && new Origin({ ...reading, layout, keptKeys: keptKeysOf(reading) });
  const inherited = {
    ...(id && { [id]: (current as Data)[id] }),
    ...(origin && { [ORIGIN[store.kind]]: origin }),
  };
  if (Reflect.ownKeys(inherited).every((key) => Reflect.set(result, key, Reflect.get(inherited, key)))) {
    return result as T;
  }
  return Object.assign(Object.create(Reflect.getPrototypeOf(result)) as T, result, inherited);
}
