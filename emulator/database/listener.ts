import { toJson } from './json.js';
import { select, type Query } from './query.js';
import { changesBetween, parsePath, type Path, type Tree } from './tree.js';

/** What a client reads or listens to, under the names that the SDKs send. */
export interface Target {
  /** The path. */
  p: string;
  q?: Query;
  /** The tag by which the client tells its queries at one path apart. */
  t?: number;
}

/** A message that the server sends unasked: data (`d`), a merge (`m`) or a cancellation (`c`). */
export interface Push {
  a: 'd' | 'm' | 'c';
  b: object;
}

/** Remembers what a listening client has been sent, to send it only what is new. */
export class Listener {
  readonly path: Path;
  readonly query: Query;
  private last?: { tree: Tree; selected: Tree };

  constructor(private readonly target: Target) {
    this.path = parsePath(target.p);
    this.query = target.q ?? {};
  }

  /** Takes the data now at the path, and gives the message that brings the client up to date, if it needs one. */
  catchUp(tree: Tree): Push | undefined {
    const { last } = this;
    if (last?.tree === tree) return undefined;
    const selected = select(tree, this.query);
    this.last = { tree, selected };
    if (!last) return this.push('d', toJson(selected));

    const changes = changesBetween(last.selected, selected);
    if (changes.length === 0) return undefined;
    // A client trims a limited query by itself as other data arrives, so what it still holds is unknown.
    const replacesAll = this.query.l !== undefined || changes[0]?.path.length === 0;
    if (replacesAll) return this.push('d', toJson(selected));
    // The SDKs copy these keys onto a plain object, where `__proto__` would be lost without the leading slash.
    return this.push(
      'm',
      Object.fromEntries(changes.map(({ path, value }) => [`/${path.join('/')}`, toJson(value)])),
    );
  }

  /** The message that ends the listener with a permission error. */
  revocation(): Push {
    const { p, q } = this.target;
    return { a: 'c', b: { p, q: q && [q] } };
  }

  private push(action: Push['a'], data: unknown): Push {
    return { a: action, b: { p: this.target.p, t: this.target.t, d: data } };
  }
}
