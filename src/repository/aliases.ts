import { type Assignment, joinPath, type StoredChange } from '../changes/patch.js';
import { isRelative } from '../contracts/instructions.js';
import type { Store } from '../contracts/store.js';
import type { DocumentWalk } from '../mapper/document-walk.js';
import type { Owner } from '../paths/paths.js';
import { presentKeyOf } from '../reading/stored-keys.js';
import { getOwn, isObject, setOwn } from '../values/plain-data.js';

/** The fields on the way to an assignment whose stored value it builds on, and which may be under an alias. */
export function aliasedOwnersOf([{ owners }, stored]: Assignment, store: Store): Owner[] {
  // A plain value replaces its own field, wherever that was.
  return (isRelative(stored, store) ? owners : owners.slice(0, -1)).filter(
    ({ next }) => next.aliases?.length,
  );
}

/** The changes that move these fields of a stored document from their aliases to their own names. */
export function movesOf(owners: readonly Owner[], stored: unknown, walk: DocumentWalk): StoredChange[] {
  const document = walk.copy(stored);
  const moves: StoredChange[] = [];
  // An outer field comes first, and takes the moves within it along.
  for (const { storedPath, next } of [...owners].sort((a, b) => a.storedPath.length - b.storedPath.length)) {
    const map = storedPath.reduce(
      (outer, key) => (isObject(outer) ? getOwn(outer, key) : undefined),
      document,
    );
    const { storedName = '' } = next;
    const alias = isObject(map) ? presentKeyOf(next, map) : undefined;
    if (!isObject(map) || alias === undefined || alias === storedName) continue;
    const value = map[alias];
    setOwn(map, storedName, value);
    Reflect.deleteProperty(map, alias);
    if (moves.some(({ path }) => path.every((key, index) => key === storedPath[index]))) continue;
    for (const [key, each] of [
      [storedName, value],
      [alias, walk.store.deletion()],
    ] as const) {
      const path = [...storedPath, key];
      moves.push({ path, key: joinPath(path, walk), value: each });
    }
  }
  return walk.finish(moves);
}
