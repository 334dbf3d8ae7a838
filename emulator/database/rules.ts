import targaryen, { type Rule, type RuleNode } from 'targaryen';
import { OWNER, type Auth } from './auth.js';
import { describeQuery, type Query } from './query.js';
import { RuleSnapshot } from './rule-snapshot.js';
import { childrenOf, treeAt, type Path, type Tree } from './tree.js';

/** What an operation is judged by. */
export interface Attempt {
  auth: Auth;
  now: number;
  before: Tree;
  /** The whole database as a write would leave it. */
  after?: Tree;
  query?: Query;
}

/** The rules that apply at a path, with the `$wildcards` that were bound on the way there. */
interface Scope {
  node: RuleNode;
  path: Path;
  wildcards: Record<string, string>;
}

const STRING_OR_COMMENT = /"(?:\\.|[^"\\])*"|\/\/.*|\/\*[^]*?\*\//g;

/** Security rules. targaryen parses and evaluates each expression; this class picks the ones that apply. */
export class Rules {
  private readonly root: Scope;

  /** Takes the text of a rules file, which unlike JSON may hold comments and strings of several lines. */
  constructor(source: string) {
    const json = source.replace(STRING_OR_COMMENT, (match) =>
      match.startsWith('"') ? match.replace(/[\r\n\t]/g, ' ') : '',
    );
    this.root = { node: targaryen.ruleset(JSON.parse(json)).root, path: [], wildcards: {} };
  }

  allowRead(path: Path, attempt: Attempt): boolean {
    return (
      attempt.auth === OWNER ||
      this.scopesDownTo(path).some((scope) => holds(scope.node.$read, scope, attempt))
    );
  }

  allowWrite(path: Path, attempt: Attempt): boolean {
    if (attempt.auth === OWNER) return true;
    const scopes = this.scopesDownTo(path);
    return (
      scopes.some((scope) => holds(scope.node.$write, scope, attempt)) &&
      scopes.every((scope) => (scope.path.length < path.length ? isValid : isValidThroughout)(scope, attempt))
    );
  }

  private scopesDownTo(path: Path): Scope[] {
    const scopes = [this.root];
    let scope: Scope | undefined = this.root;
    for (const key of path) {
      scope = childScope(scope, key);
      if (!scope) break;
      scopes.push(scope);
    }
    return scopes;
  }
}

function childScope({ node, path, wildcards }: Scope, key: string): Scope | undefined {
  const named = Object.getOwnPropertyDescriptor(node, key)?.value as RuleNode | undefined;
  if (named) return { node: named, path: [...path, key], wildcards };
  const wild = node.$wildchild;
  return wild
    ? { node: wild, path: [...path, key], wildcards: { ...wildcards, [wild.$name]: key } }
    : undefined;
}

// Deleted data is never validated.
function isValid(scope: Scope, attempt: Attempt): boolean {
  const rule = scope.node.$validate;
  return !rule || treeAt(attempt.after ?? null, scope.path) === null || holds(rule, scope, attempt);
}

function isValidThroughout(scope: Scope, attempt: Attempt): boolean {
  const keys = [...childrenOf(treeAt(attempt.after ?? null, scope.path)).keys()];
  return (
    isValid(scope, attempt) &&
    keys.every((key) => {
      const child = childScope(scope, key);
      return !child || isValidThroughout(child, attempt);
    })
  );
}

function holds(rule: Rule | null, { path, wildcards }: Scope, attempt: Attempt): boolean {
  if (!rule) return false;
  const variables = {
    ...wildcards,
    auth: attempt.auth,
    now: attempt.now,
    query: describeQuery(attempt.query ?? {}),
    root: new RuleSnapshot(attempt.before, []),
    data: new RuleSnapshot(attempt.before, path),
    newData: new RuleSnapshot(attempt.after ?? null, path),
  };
  try {
    return rule.evaluate(variables) === true;
  } catch {
    // In the rules language, an expression that fails is false.
    return false;
  }
}
