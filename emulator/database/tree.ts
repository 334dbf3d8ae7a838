/** A stored value that has no children. */
export type Leaf = string | number | boolean;

/**
 * Stored data. A branch is a Map, so that `__proto__` is a key like any other, and is never empty. Trees are
 * immutable and share what a write leaves alone, so identity tells what did not change. As in an export, a priority
 * stands under the key `.priority`, and a leaf that has one is a branch with the key `.value`.
 */
export type Tree = Leaf | Branch | null;

/** A stored value that has children. */
export type Branch = ReadonlyMap<string, Tree>;

/** The keys that lead to a place in a tree. */
export type Path = readonly string[];

/** A place and its new content. */
export interface Change {
  path: Path;
  value: Tree;
}

const NO_CHILDREN: Branch = new Map();

/** Splits `/a/b` into its keys. */
export function parsePath(text: string): Path {
  return text.split('/').filter((key) => key !== '');
}

/** Whether a tree has children. */
export function isBranch(tree: Tree): tree is Branch {
  return tree instanceof Map;
}

/** A tree's children, of which a leaf and null have none. */
export function childrenOf(tree: Tree): Branch {
  const content = contentOf(tree);
  return isBranch(content) ? content : NO_CHILDREN;
}

/** A tree's priority, or null. */
export function priorityOf(tree: Tree): Tree {
  return treeAt(tree, ['.priority']);
}

/** A tree without its own priority. */
export function contentOf(tree: Tree): Tree {
  if (!isBranch(tree) || !tree.has('.priority')) return tree;
  return tree.get('.value') ?? new Map([...tree].filter(([key]) => key !== '.priority'));
}

/** Gives a priority to a tree that has none. Null cannot have one. */
export function withPriority(content: Tree, priority: Tree): Tree {
  if (content === null || priority === null) return content;
  return new Map<string, Tree>(isBranch(content) ? content : [['.value', content]]).set(
    '.priority',
    priority,
  );
}

/** Makes a tree of children. Null children vanish, and so does a branch that is left empty. */
export function branchOf(children: readonly (readonly [string, Tree])[]): Tree {
  const present = children.filter(([, child]) => child !== null);
  return present.length > 0 ? new Map(present) : null;
}

/** What is stored at a path. */
export function treeAt(root: Tree, path: Path): Tree {
  return path.reduce<Tree>((tree, key) => (isBranch(tree) ? (tree.get(key) ?? null) : null), root);
}

/** Applies changes whose paths do not overlap. Each branch is copied once, however many changes it takes. */
export function applyChanges(tree: Tree, changes: readonly Change[]): Tree {
  if (changes.length === 0) return tree;
  const changesByKey = new Map<string, Change[]>();
  for (const { path, value } of changes) {
    const [key, ...rest] = path;
    if (key === undefined) return value;
    const group = changesByKey.get(key) ?? [];
    group.push({ path: rest, value });
    changesByKey.set(key, group);
  }

  const priority = applyChanges(priorityOf(tree), changesByKey.get('.priority') ?? []);
  changesByKey.delete('.priority');
  const content = contentOf(tree);
  const children = new Map(childrenOf(content));
  for (const [key, group] of changesByKey) {
    const child = applyChanges(children.get(key) ?? null, group);
    if (child === null) children.delete(key);
    else children.set(key, child);
  }
  if (children.size > 0) return withPriority(children, priority);
  // Deleting below a leaf deletes nothing.
  return isBranch(content) ? null : withPriority(content, priority);
}

/** The smallest changes that turn one tree into another. */
export function changesBetween(before: Tree, after: Tree, path: Path = []): Change[] {
  if (before === after) return [];
  if (!isBranch(before) || !isBranch(after)) return [{ path, value: after }];
  if (before.has('.priority') || after.has('.priority')) return [{ path, value: after }];
  const changes: Change[][] = [];
  for (const [key, child] of after) {
    const previous = before.get(key) ?? null;
    if (previous !== child) changes.push(changesBetween(previous, child, [...path, key]));
  }
  for (const key of before.keys()) {
    if (!after.has(key)) changes.push([{ path: [...path, key], value: null }]);
  }
  return changes.flat();
}
