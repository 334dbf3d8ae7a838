// targaryen ships no types. These cover the part that the stand-in uses.
declare module 'targaryen' {
  /** One parsed expression. */
  export interface Rule {
    evaluate(variables: object): unknown;
  }

  /** The rules of one place. Those of its named children are further own properties. */
  export interface RuleNode {
    $name: string;
    $read: Rule | null;
    $write: Rule | null;
    $validate: Rule | null;
    $wildchild: RuleNode | null;
  }

  const targaryen: { ruleset(definition: unknown): { root: RuleNode } };
  export default targaryen;
}
