import { modelOf, takesNull } from '../contracts/inspect.js';
import { isField } from '../contracts/layout.js';
import { quote } from '../errors/describe.js';
import type { Located } from '../errors/location.js';
import type { DocumentWalk } from '../mapper/document-walk.js';
import type { Mapper } from '../mapper/mapper.js';
import { entryKeyOf, type Place, placeOf } from '../paths/paths.js';
import { type Data, isPlainObject } from '../values/plain-data.js';
import { writeField } from '../writing/write-field.js';

/** One stored path, and what it is set to. */
export interface StoredChange {
  readonly path: readonly string[];
  /** The path as the SDK's `update` spells it. */
  readonly key: string;
  readonly value: unknown;
}

type Assignment = Omit<StoredChange, 'key'>;

/** Spells a stored path as the SDK's `update` takes it, or aborts the walk where it cannot. */
export type JoinPath = (path: readonly string[], walk: DocumentWalk) => string;

/** The stored value that replaces the one at this place. */
export function replacementAt(place: Place, value: unknown, walk: DocumentWalk): unknown {
  const { slot } = place;
  if (isField(slot)) {
    if (place.isDocumentId) return walk.fail('path', 'is the id of the document, which cannot change.');
    if (!slot.writes) return walk.fail('path', 'is excluded from writing.');
    return writeField(slot, value, 'partial', walk);
  }
  if (value === null && !takesNull(slot.codec)) return walk.store.deletion();
  return value === undefined ? undefined : walk.write(slot.codec, value, entryKeyOf(place));
}

/** The stored changes for a patch: those that it names, the aliases that they delete, and the stamps. */
export function storedChangesOf(
  mapper: Mapper<object>,
  changes: unknown,
  join: JoinPath,
  document?: Located,
): StoredChange[] {
  const walk = mapper.walk('write', document);
  if (!isPlainObject(changes)) {
    return walk.abort('type', 'must be a plain object of changes. To write a model, save it.');
  }
  const given = new Map<string, StoredChange>();
  const add = ({ path, value }: Assignment): void => {
    const key = join(path, walk);
    given.set(key, { path, key, value });
  };
  const implied = stampsOf([{ codec: mapper.codec, storedPath: [] }], walk);

  for (const [key, value] of Object.entries(changes)) {
    const place = placeOf(mapper, key, walk, changes);
    const stored = value === undefined ? undefined : replacementAt(place, value, walk);
    if (stored !== undefined) {
      const { storedPath: path, slot, owners } = place;
      add({ path, value: stored });
      const aliases = (slot.aliases ?? []).map((alias) => [...path.slice(0, -1), alias]);
      implied.push(
        ...aliases.map((each) => ({ path: each, value: walk.store.deletion() })),
        ...stampsOf(owners, walk),
      );
    }
    place.owners.forEach(() => walk.leave());
  }

  checkOverlaps(
    Object.keys(changes).filter((key) => changes[key] !== undefined),
    walk,
  );
  implied.forEach(add);
  if (given.size === 0 && walk.failures === 0) {
    walk.fail('missing', 'changes nothing. Give a patch one value at least.');
  }
  return walk.finish([...given.values()]);
}

/** The data for the SDK's `update`. */
export function updateDataOf(changes: readonly StoredChange[]): Data {
  return Object.fromEntries(changes.map(({ key, value }) => [key, value]));
}

function stampsOf(owners: Place['owners'], walk: DocumentWalk): Assignment[] {
  return owners.flatMap(({ codec, storedPath }) =>
    (modelOf(codec)?.layout().writers ?? [])
      .filter((field) => field.stamp === 'always')
      .map((field) => ({
        path: [...storedPath, field.storedName],
        value: walk.store.serverTime?.sentinel(),
      })),
  );
}

function checkOverlaps(keys: readonly string[], walk: DocumentWalk): void {
  const all = new Set(keys);
  for (const key of keys) {
    for (let end = key.indexOf('.'); end >= 0; end = key.indexOf('.', end + 1)) {
      const outer = key.slice(0, end);
      if (!all.has(outer)) continue;
      walk.fail('path', `sets both ${quote(outer)} and ${quote(key)}, which overlap. Keep one.`);
    }
  }
}
