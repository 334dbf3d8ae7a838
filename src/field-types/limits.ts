import type { Codec } from '../contracts/codec.js';
import type { Limits } from '../contracts/description.js';
import { alternativesOf, coreOf } from '../contracts/inspect.js';
import { describeValue, quote, suggestName } from '../errors/describe.js';
import { ModelError } from '../errors/errors.js';
import { getOwn, isArray, isByteArray, isMap, isPlainObject, isSet, tagOf } from '../values/plain-data.js';
import { bytesOf } from '../values/sdk-values.js';

/** What each limit is for. */
const SUITS: Readonly<Record<keyof Limits, readonly string[]>> = {
  min: ['number'],
  max: ['number'],
  minLength: ['text', 'bytes', 'list', 'map'],
  maxLength: ['text', 'bytes', 'list', 'map'],
  pattern: ['text'],
};

/** Throws a `ModelError` if the limits contradict each other, or do not suit the type. */
export function checkLimits(limits: Limits, codec: Codec): void {
  const held = alternativesOf(codec).map((each) => {
    const core = coreOf(each);
    return core.kind === 'single' ? core.holds : core.kind;
  });
  const given: [string, unknown][] = isPlainObject(limits)
    ? Object.entries(limits).filter(([, limit]) => limit !== undefined)
    : [];
  if (given.length === 0) throw new ModelError('constrained needs a limit, as in { maxLength: 80 }.');
  for (const [name, limit] of given) {
    const suits = getOwn(SUITS, name) as string[] | undefined;
    if (!suits) {
      throw new ModelError(
        `constrained has no limit ${quote(name)}.${suggestName(name, Object.keys(SUITS))}`,
      );
    }
    // Inside a union that contains itself, the members are not bound yet.
    if (held.length > 0 && !suits.some((kind) => held.includes(kind as never))) {
      throw new ModelError(`${name} does not suit this type. It is for: ${suits.join(', ')}.`);
    }
    const expected = expectationOf(name, limit);
    if (expected) throw new ModelError(`${name} must be ${expected}, but is ${describeValue(limit)}.`);
  }
  const { min = -Infinity, max = Infinity, minLength = 0, maxLength = Infinity } = limits;
  if (min > max) throw new ModelError('min is above max, so no value fits.');
  if (minLength > maxLength) throw new ModelError('minLength is above maxLength, so no value fits.');
}

/** What a limit should be, if it is not that. */
function expectationOf(name: string, limit: unknown): string | undefined {
  if (name === 'pattern') return tagOf(limit) === 'RegExp' ? undefined : 'a regular expression';
  if (name.endsWith('Length')) {
    return Number.isSafeInteger(limit) && Number(limit) >= 0 ? undefined : 'a whole number, 0 or more';
  }
  return typeof limit === 'bigint' || (typeof limit === 'number' && !Number.isNaN(limit))
    ? undefined
    : 'a number';
}

/** The limit that a value breaks, if any. In a union, each limit applies to the values that it suits. */
export function brokenLimitOf(
  value: unknown,
  { min, max, minLength, maxLength, pattern }: Limits,
): string | undefined {
  if (typeof value === 'number' || typeof value === 'bigint') {
    // NaN is within no limit.
    if (min !== undefined && !(value >= min)) return `must be at least ${min}, but is ${value}.`;
    return max === undefined || value <= max ? undefined : `must be at most ${max}, but is ${value}.`;
  }
  const length = lengthOf(value);
  if (length === undefined) return undefined;
  if (length < (minLength ?? 0)) {
    return `must have a length of at least ${minLength ?? 0}, but has ${length}.`;
  }
  if (length > (maxLength ?? Infinity)) {
    return `must have a length of at most ${maxLength ?? 0}, but has ${length}.`;
  }
  // Unlike `test`, `search` keeps no state in a global pattern.
  const isMismatch = pattern && typeof value === 'string' && value.search(pattern) < 0;
  return isMismatch ? `must match ${String(pattern)}, but is ${describeValue(value)}.` : undefined;
}

/** The length of text or bytes, or the number of items in a collection. */
export function lengthOf(value: unknown): number | undefined {
  if (typeof value === 'string' || isArray(value) || isByteArray(value)) return value.length;
  if (isMap(value) || isSet(value)) return value.size;
  return isPlainObject(value)
    ? Object.values(value).filter((each) => each !== undefined).length
    : bytesOf(value)?.length;
}
