import type { Codec } from '../../contracts/codec.js';
import type {
  Limits,
  MapDescription,
  ModelDescription,
  SingleDescription,
  StoredType,
} from '../../contracts/description.js';
import { modelOf } from '../../contracts/inspect.js';
import { nullableCodec } from '../../field-types/nullable.js';
import { literalOf } from '../printable.js';
import type { Site } from './site.js';

/** The limits on one form of a value, with those of nested `constrained` types joined. */
export interface Bounds extends Omit<Limits, 'pattern'> {
  readonly patterns: readonly RegExp[];
}

/** A value that is stored whole. */
export interface ScalarForm extends Bounds {
  readonly kind: 'scalar';
  readonly storedAs: StoredType;
  readonly values?: readonly unknown[] | undefined;
}

/** A list or a map. `type` is what tells it from any other. */
export interface CollectionForm extends Bounds {
  readonly kind: 'list' | 'map';
  readonly type: object;
  readonly item: Codec;
  readonly keys?: MapDescription['keys'];
  readonly isIndex?: boolean | undefined;
}

/** One thing that a converter may store for a type. */
export type StoredForm =
  ScalarForm | CollectionForm | { readonly kind: 'model'; readonly type: ModelDescription };

/** All that a converter may store for a type, but for null. It is undefined where that may be anything. */
export function formsOf(codec: Codec, site: Site, limits: readonly Limits[] = []): StoredForm[] | undefined {
  const { description } = codec;
  switch (description.kind) {
    case 'nullable':
    case 'fallback':
      return formsOf(description.inner, site, limits);
    case 'constrained':
      return formsOf(description.inner, site, [...limits, description.limits]);
    case 'union': {
      const members = description.members.map((member) => formsOf(member, site, limits));
      return members.includes(undefined) ? undefined : members.flatMap((forms) => forms ?? []);
    }
    case 'oneOrMany': {
      const one = formsOf(description.inner, site);
      // `@Type` also takes a list of lists, which Firestore cannot hold.
      if (site.isListItem) return one;
      const item = nullableCodec(description.inner);
      return one && [...one, { kind: 'list', type: description, item, patterns: [] }];
    }
    case 'list':
      return [{ kind: 'list', type: description, item: description.item, ...lengthsIn(limits) }];
    case 'map': {
      const { item, isIndex } = description;
      const keys = description.keys ?? (modelOf(item)?.layout().id?.isNumericId ? 'integer' : undefined);
      return [{ kind: 'map', type: description, item, keys, isIndex, ...lengthsIn(limits) }];
    }
    case 'model':
      return [{ kind: 'model', type: description }];
    case 'relation':
      return [{ kind: 'scalar', storedAs: description.storedAs, patterns: [] }];
    case 'single':
      return scalarFormsOf(description, site, limits);
    case 'transformed':
      site.leaveUnchecked('its value, which a @Transform makes');
      return undefined;
    case 'untyped':
      return undefined;
  }
}

/** The furthest times from 1970 that a Date holds, in milliseconds and in seconds. */
const TIME_LIMITS: Partial<Record<StoredType, number>> = { integer: 8.64e15, number: 8.64e12 };

function scalarFormsOf(
  { storedAs, values, holds }: SingleDescription,
  site: Site,
  limits: readonly Limits[],
): ScalarForm[] | undefined {
  if (storedAs === 'any' && !values) {
    site.leaveUnchecked('its value, which has a custom type');
    return undefined;
  }
  const form: ScalarForm = { kind: 'scalar', storedAs, values, patterns: [] };
  if (holds === 'text') {
    return [{ ...form, ...lengthsIn(limits), patterns: limits.flatMap(({ pattern }) => pattern ?? []) }];
  }
  if (holds === 'number') return [{ ...form, min: tightest(limits, 'min'), max: tightest(limits, 'max') }];
  if (storedAs === 'bytes') return [{ ...form, ...lengthsIn(limits) }];
  const time = holds === 'time' ? TIME_LIMITS[storedAs] : undefined;
  if (time) return [{ ...form, min: -time, max: time }];
  if (storedAs === 'map' || storedAs === 'list') site.leaveUnchecked('the numbers in it');
  if (storedAs === 'string' && holds) {
    site.leaveUnchecked(`that the text is ${holds === 'time' ? 'a date' : 'base64, and its length'}`);
  }
  return [form];
}

function lengthsIn(limits: readonly Limits[]): Bounds {
  const [minLength, maxLength] = [tightest(limits, 'minLength'), tightest(limits, 'maxLength')];
  return { minLength: minLength === 0 ? undefined : minLength, maxLength, patterns: [] };
}

function tightest<Name extends Exclude<keyof Limits, 'pattern'>>(
  limits: readonly Limits[],
  name: Name,
): Limits[Name] {
  const given = limits.map((each) => each[name]).filter((limit) => Number.isFinite(Number(limit)));
  return given.sort((left, right) => Number(left) - Number(right)).at(name.startsWith('min') ? -1 : 0);
}

/** The comparisons of an expression with a lower and an upper limit, which both languages spell alike. */
export function comparisonsOf(
  value: string,
  min: number | bigint | undefined,
  max: number | bigint | undefined,
): string[] {
  return [
    ...(min === undefined ? [] : [`${value} >= ${valueLiteralOf(Number(min))}`]),
    ...(max === undefined ? [] : [`${value} <= ${valueLiteralOf(Number(max))}`]),
  ];
}

/** Text, a number or a boolean as a literal of either language. */
export function valueLiteralOf(value: unknown): string {
  if (typeof value === 'string') return literalOf(value);
  if (typeof value !== 'number' || Number.isSafeInteger(value)) return String(value);
  // Firestore's language has no exponents, and a huge number without a fraction would overflow as an integer.
  return value
    .toLocaleString('en', { useGrouping: false, maximumSignificantDigits: 21 })
    .replace(/^-?\d+$/, '$&.0');
}
