import { isPlainObject } from '../../values/plain-data.js';

/** An SDK's `Timestamp` or `GeoPoint` class. */
export type PairClass = new (first: number, second: number) => object;

/** Whether a map has a third key, such as a geohash, which a pair would lose. The web SDK's `toJSON` adds `type`. */
export function holdsMoreThanPair(value: unknown): boolean {
  return isPlainObject(value) && Object.keys(value).filter((key) => key !== 'type').length > 2;
}
