import { branchOf, contentOf, isBranch, treeAt, withPriority, type Leaf, type Tree } from './tree.js';

/** Reads written JSON. Server values resolve against the time of the write and the data that it replaces. */
export function fromJson(json: unknown, replaced: Tree, now: number): Tree {
  if (json === null || json === undefined) return null;
  if (typeof json !== 'object') return json as Leaf;
  if ('.priority' in json) {
    const { '.priority': priority, ...content } = json;
    return withPriority(fromJson(content, replaced, now), fromJson(priority, null, now));
  }
  if ('.value' in json) return fromJson(json['.value'], replaced, now);
  if ('.sv' in json) return resolveServerValue(json['.sv'], contentOf(replaced), now);
  return branchOf(
    Object.entries(json).map(([key, child]) => [key, fromJson(child, treeAt(replaced, [key]), now)]),
  );
}

/** Writes a tree as the SDKs receive it: every branch an object, which they may then turn into an array. */
export function toJson(tree: Tree): unknown {
  return isBranch(tree) ? Object.fromEntries([...tree].map(([key, child]) => [key, toJson(child)])) : tree;
}

/** Writes a tree as the REST API does, where a branch that mostly fills the indexes from 0 is an array. */
export function toRestJson(stored: Tree): unknown {
  const tree = contentOf(stored);
  if (!isBranch(tree)) return tree;
  const keys = [...tree.keys()];
  if (keys.every((key) => /^(0|[1-9]\d*)$/.test(key) && Number(key) < 2 * keys.length)) {
    const length = keys.reduce((longest, key) => Math.max(longest, Number(key) + 1), 0);
    return Array.from({ length }, (_, index) => toRestJson(treeAt(tree, [String(index)])));
  }
  return Object.fromEntries([...tree].map(([key, child]) => [key, toRestJson(child)]));
}

function resolveServerValue(request: unknown, replaced: Tree, now: number): number {
  if (request === 'timestamp') return now;
  const increment = (request as { increment?: unknown } | null)?.increment;
  if (typeof increment !== 'number') throw new Error(`${JSON.stringify(request)} is not a server value.`);
  return (typeof replaced === 'number' ? replaced : 0) + increment;
}
