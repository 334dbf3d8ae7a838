import type { Codec } from '../../model/codec.js';
import { isObject } from '../../model/plain-data.js';

/** The Realtime Database stores no null and no empty collection, so this refuses a value of nothing else. */
export function refusingEmpty<Inner extends Codec>(codec: Inner): Inner {
  const write: Codec['write'] = (value, walk, key) => {
    const { failures } = walk;
    const stored = codec.write(value, walk, key);
    if (walk.failures > failures || holdsValue(stored)) return stored;
    return walk.fail(
      'unstorable',
      'has no value to store, so the Realtime Database would drop it. Set one of its fields.',
    );
  };
  return { ...codec, write };
}

function holdsValue(stored: unknown): boolean {
  if (!isObject(stored)) return stored !== null && stored !== undefined;
  for (const key in stored) if (holdsValue(stored[key])) return true;
  return false;
}
