import { childrenOf, contentOf, parsePath, priorityOf, treeAt, type Path, type Tree } from './tree.js';

/**
 * What rules see as `root`, `data` and `newData`. targaryen's own snapshots need their own copy of the data,
 * and take a key such as `constructor` for a member of Object.
 */
export class RuleSnapshot {
  constructor(
    private readonly root: Tree,
    private readonly path: Path,
  ) {}

  val(): Tree {
    return contentOf(treeAt(this.root, this.path));
  }

  child(path: string): RuleSnapshot {
    const keys = parsePath(path);
    return new RuleSnapshot(keys.length > 0 ? this.root : null, [...this.path, ...keys]);
  }

  parent(): RuleSnapshot {
    if (this.path.length === 0) throw new Error('The root has no parent.');
    return new RuleSnapshot(this.root, this.path.slice(0, -1));
  }

  exists(): boolean {
    return this.val() !== null;
  }

  hasChild(path: string): boolean {
    return this.child(path).exists();
  }

  hasChildren(paths?: string[]): boolean {
    return paths ? paths.every((path) => this.hasChild(path)) : childrenOf(this.val()).size > 0;
  }

  isNumber(): boolean {
    return typeof this.val() === 'number';
  }

  isString(): boolean {
    return typeof this.val() === 'string';
  }

  isBoolean(): boolean {
    return typeof this.val() === 'boolean';
  }

  getPriority(): Tree {
    return priorityOf(treeAt(this.root, this.path));
  }
}
