import type { EntryKey, ModelCodec } from '../contracts/codec.js';
import type { Walk } from '../contracts/walk.js';
import { isLeftAlone, reread } from '../origin/compare.js';
import { type Reading, readingOf } from '../origin/origin.js';
import { type Data, isObject } from '../values/plain-data.js';
import { writeModel } from './write-model.js';

/** Writes a model that was read and not changed exactly as it is stored, and any other as usual. */
export function writeKeepingUnchanged(
  codec: ModelCodec,
  value: Data,
  walk: Walk,
  key: EntryKey,
  reading: Reading | undefined,
  previous: unknown,
): unknown {
  const layout = codec.description.layout();
  // What is only looked for, as by `arrayRemove`, writes no unknown field.
  const mayHoldUnknown = walk.purpose === 'query' || (layout.options.unknownFields ?? 'keep') === 'keep';
  if (
    reading &&
    mayHoldUnknown &&
    isLeftAlone(codec, value, reading.stored, walk, key, { omitsDefaults: true })
  ) {
    return walk.copy(reading.stored);
  }
  // A plain copy takes the origin of what was stored in its place.
  const original = reading || previous === undefined ? undefined : reread(codec, previous, walk, key);
  return writeModel(layout, value, walk, key, isObject(original) ? readingOf(original, walk.store) : reading);
}
