import type { Relation } from '../contracts/description.js';
import type { StoreKind } from '../contracts/store.js';

/** Where a relation was read from. */
export interface RefSource {
  readonly relation: Relation;
  readonly kind: StoreKind;
  readonly property: string;
  /** The stored id or reference. */
  readonly stored: unknown;
  /** The path of a stored reference, which may lead into another collection than the declared one. */
  readonly path?: string;
}

const SOURCE = Symbol.for('firecodable.source');

/** Notes on a relation where it was read from. */
export function withRefSource<Target extends object>(ref: Target, source: RefSource): Target {
  return Object.defineProperty(ref, SOURCE, { value: source });
}

/** Where a relation was read from. One that `Ref.to` made has no source. */
export function refSourceOf(ref: object): RefSource | undefined {
  return Reflect.get(ref, SOURCE) as RefSource | undefined;
}
