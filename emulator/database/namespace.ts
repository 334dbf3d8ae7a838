import type { Auth } from './auth.js';
import { hashOf } from './hash.js';
import { fromJson } from './json.js';
import type { Query } from './query.js';
import { Refusal } from './refusal.js';
import { Rules } from './rules.js';
import { applyChanges, treeAt, type Path, type Tree } from './tree.js';

/** JSON to be stored at a path. A transaction adds the hash of the data that it expects to replace. */
export interface Write {
  path: Path;
  json: unknown;
  hash?: string;
}

const OPEN_RULES = new Rules('{ "rules": { ".read": true, ".write": true } }');

/** One database: its data, and its rules, which allow everything until others are set. */
export class Namespace {
  /** Called after each change to the data or the rules. */
  readonly observers = new Set<() => void>();
  private root: Tree = null;
  private rules = OPEN_RULES;

  setRules(source: string): void {
    this.rules = new Rules(source);
    this.notify();
  }

  canRead(auth: Auth, path: Path, query: Query): boolean {
    return this.rules.allowRead(path, { auth, now: Date.now(), before: this.root, query });
  }

  /** Everything at a path. The query matters only to the rules. */
  read(auth: Auth, path: Path, query: Query = {}): Tree {
    if (!this.canRead(auth, path, query)) throw new Refusal('permission_denied', 'Permission denied');
    return treeAt(this.root, path);
  }

  /** Makes all the writes or none, and returns the whole database as they left it. */
  write(auth: Auth, writes: readonly Write[]): Tree {
    const before = this.root;
    if (writes.some(({ path, hash }) => hash !== undefined && hash !== hashOf(treeAt(before, path)))) {
      throw new Refusal('datastale', 'Transaction hash does not match');
    }
    // Server timestamps and rules share one reading of the clock, so `newData.val() == now` can hold.
    const now = Date.now();
    const changes = writes.map(({ path, json }) => ({
      path,
      value: fromJson(json, treeAt(before, path), now),
    }));
    const after = applyChanges(before, changes);
    if (!writes.every(({ path }) => this.rules.allowWrite(path, { auth, now, before, after }))) {
      throw new Refusal('permission_denied', 'Permission denied');
    }
    this.root = after;
    this.notify();
    return after;
  }

  private notify(): void {
    for (const observer of this.observers) observer();
  }
}
