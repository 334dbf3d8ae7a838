import type { Codec } from '../../../contracts/codec.js';
import type { MapDescription, ModelDescription } from '../../../contracts/description.js';
import { alternativesOf, coreOf, wrapperOf } from '../../../contracts/inspect.js';
import { ANY_ITEM, ANY_KEY } from '../../general-path.js';
import { claimName } from '../../names.js';
import { literalOf } from '../../printable.js';
import { type CollectionForm, formsOf, type StoredForm } from '../allowed.js';
import { branchesOf, INTEGER_KEY, ruledKeysOf, tagSpellingsOf, takesAnyKey } from '../model-keys.js';
import type { Site } from '../site.js';
import { allOfTests, anyOfTests, byKindOfNode, seenFromChild } from './conditions.js';
import { scalarRule } from './scalars.js';

/** The rules at one key: its `.validate`, and those of its children. A wildcard's key begins with `$`. */
export interface RuleNode {
  readonly validate: string;
  readonly children: ReadonlyMap<string, RuleNode>;
}

/** What a node must be, under one condition. A node has several of these where subtypes differ about it. */
interface Demand {
  /** The condition: that the tags around the node pick this class. */
  readonly guards: readonly string[];
  /** The snapshots that may hold its old value: `data`, and the same place under an alias. */
  readonly olds: readonly string[];
  readonly rule: (olds: readonly string[]) => Ruling;
}

/** The rule for a node, and the demands on its children. */
interface Ruling {
  readonly test: string;
  readonly parts?: readonly Part[];
}

/** The children of a model or a collection. */
interface Part {
  readonly guards: readonly string[];
  readonly named: ReadonlyMap<string, { readonly aliases: readonly string[]; readonly rule: Demand['rule'] }>;
  /** The rule for any other child, given the code for its key. */
  readonly other: ((key: string) => Demand['rule']) | undefined;
  /** What to call the wildcard for those. */
  readonly wildcard: string;
}

/** A rule for each level of an unknown field. Rules cannot compare two maps, only the single values in them. */
const UNKNOWN_LEVELS = 3;

const ANYTHING: Demand['rule'] = () => ({ test: 'true' });

/** The rules for the wildcard node of one model. `outerWildcards` are the names that the file uses around it. */
export function ruleTreeOf(codec: Codec, site: Site, outerWildcards: readonly string[]): RuleNode {
  return nodeOf([{ guards: [], olds: ['data'], rule: valueRule(codec, site) }], outerWildcards);
}

function nodeOf(demands: readonly Demand[], wildcards: readonly string[]): RuleNode {
  const rulings = demands.map((demand) => ({ ...demand, ...demand.rule(demand.olds) }));
  const parts = rulings.flatMap(({ guards, olds, parts = [] }) =>
    parts.map((part) => ({ ...part, olds, guards: [...guards, ...part.guards] })),
  );

  function demandsOn(key: string, isWildcard: boolean): Demand[] {
    const code = isWildcard ? key : literalOf(key);
    return parts.map(({ guards, olds, named, other }) => {
      const { aliases = [], rule = other?.(code) ?? ANYTHING } =
        (isWildcard ? undefined : named.get(key)) ?? {};
      const under = (old: string, child: string): string =>
        old === 'data' && child === code ? old : `${seenFromChild(old)}.child(${child})`;
      const childOlds = olds.flatMap((old) =>
        [code, ...aliases.map(literalOf)].map((child) => under(old, child)),
      );
      return { guards: guards.map(seenFromChild), olds: childOlds, rule };
    });
  }

  const names = new Set(parts.flatMap(({ named }) => [...named.keys()]));
  const children = new Map(Array.from(names, (name) => [name, nodeOf(demandsOn(name, false), wildcards)]));
  const open = parts.find(({ other }) => other);
  if (open) {
    const wildcard = claimName(open.wildcard, new Set(wildcards));
    children.set(wildcard, nodeOf(demandsOn(wildcard, true), [...wildcards, wildcard]));
  }
  // What all the subtypes agree on needs no condition.
  const isAgreed = new Set(rulings.map(({ test }) => test)).size === 1 && demands.length > 1;
  const tests = rulings.map(({ guards, test }) =>
    guards.length === 0 || isAgreed ? test : anyOfTests([`!(${allOfTests(guards)})`, test]),
  );
  return { validate: allOfTests(tests), children };
}

const isUnchanged = (old: string): string => `newData.val() === ${old}.val()`;
const wasMap = (olds: readonly string[]): string => anyOfTests(olds.map((old) => `${old}.hasChildren()`));

function valueRule(codec: Codec, site: Site, forms = formsOf(codec, site)): Demand['rule'] {
  if (!forms) return ANYTHING;
  const containers = forms.filter((form) => form.kind !== 'scalar');
  const hasChildren = (form: StoredForm): boolean =>
    form.kind !== 'scalar' || form.storedAs === 'map' || form.storedAs === 'list';
  const takesChildren = forms.some(hasChildren);
  const scalars = forms.flatMap((form) =>
    form.kind === 'scalar' && !hasChildren(form) ? scalarRule(form, site) : [],
  );
  const isContested = forms.filter(hasChildren).length > 1;
  if (isContested) site.leaveUnchecked('its contents, because several members of its anyOf have children');
  const container = isContested ? undefined : containers.find(({ type }) => site.mayEnter(type));
  // These read an old map that is not of their own form, and a save gives it back.
  const readsOldMaps =
    wrapperOf(codec, 'fallback') !== undefined ||
    alternativesOf(codec)
      .map(coreOf)
      .some((core) => core.kind === 'single' && core.holds === 'time');
  return (olds) => {
    const inner =
      container &&
      (container.kind === 'model'
        ? modelRuling(container.type, site, [])
        : collectionRuling(container, site));
    const single = anyOfTests([...scalars, ...olds.map(isUnchanged)]);
    const withChildren = takesChildren ? (inner?.test ?? 'true') : readsOldMaps && wasMap(olds);
    return { test: withChildren ? byKindOfNode(withChildren, single) : single, parts: inner?.parts ?? [] };
  };
}

function unknownRule(levels: number): Demand['rule'] {
  return (olds) => ({
    test: byKindOfNode(wasMap(olds), anyOfTests(olds.map(isUnchanged))),
    parts:
      levels > 1
        ? [{ guards: [], named: new Map(), other: () => unknownRule(levels - 1), wildcard: '$other' }]
        : [],
  });
}

function collectionRuling(form: CollectionForm, site: Site): Ruling {
  const { kind, type, item, keys, minLength, maxLength, isIndex } = form;
  const isList = kind === 'list';
  const checksLength = isList && maxLength !== undefined;
  if (minLength !== undefined || (maxLength !== undefined && !isList)) {
    site.leaveUnchecked('its length, since rules cannot count children');
  }
  const inner = site.within(type, isList ? ANY_ITEM : ANY_KEY);
  const itemRule = isIndex ? INDEX_ENTRY : valueRule(item, inner);
  const keyTest = (key: string): string => {
    if (isList) return `${key}.matches(/^(0|[1-9][0-9]*)$/)`;
    if (keys === 'integer') return `${key}.matches(/^(${INTEGER_KEY})$/)`;
    const { child } = type as MapDescription;
    return keys
      ? anyOfTests(keys.map((each) => `${key} === ${literalOf(child(each).storedName ?? each)}`))
      : 'true';
  };
  const other =
    (key: string): Demand['rule'] =>
    (olds) => {
      const { test, parts = [] } = itemRule(olds);
      return {
        test: allOfTests([anyOfTests([keyTest(key), ...olds.map((old) => `${old}.exists()`)]), test]),
        parts,
      };
    };
  return {
    test: checksLength ? `!newData.hasChild('${maxLength}') || data.hasChild('${maxLength}')` : 'true',
    parts: [{ guards: [], named: new Map(), other, wildcard: isList ? '$index' : '$key' }],
  };
}

// A stored array of ids stays an array.
const INDEX_ENTRY: Demand['rule'] = () => ({
  test: "newData.val() === true || (newData.isString() || newData.isNumber()) && data.parent().hasChild('0') && data.parent().child('0').val() !== true",
});

const keepsTag = (key: string): string =>
  `newData.child(${literalOf(key)}).val() === data.child(${literalOf(key)}).val()`;

function modelRuling(type: ModelDescription, site: Site, tags: readonly string[]): Ruling {
  const branches = branchesOf(type);
  if (!branches) return fieldsRuling(type, site, tags);
  const { key, byValue, untagged, other, base } = branches;
  site.leaveUnchecked(`the fields that stay as they are while ${key} changes`);
  const tag = `newData.child(${literalOf(key)}).val()`;
  const cases = byValue.map(
    ([value, each]) =>
      [anyOfTests(tagSpellingsOf(value).map((spelled) => `${tag} === ${spelled}`)), each] as const,
  );
  if (untagged && untagged !== other) cases.push([`${tag} === null`, untagged]);
  const isOther = `!(${anyOfTests(cases.map(([guard]) => guard))})`;
  const rulings = [...cases, [isOther, other ?? base] as const].map(([guard, each]) => ({
    guard,
    ...modelRuling(each, site, [...tags, key]),
  }));
  const isKnown = (guard: string): string =>
    guard === isOther && !other ? `data.exists() && ${keepsTag(key)}` : 'true';
  return {
    test: anyOfTests(rulings.map(({ guard, test }) => allOfTests([guard, isKnown(guard), test]))),
    parts: rulings.flatMap(({ guard, parts = [] }) =>
      parts.map((part) => ({ ...part, guards: [guard, ...part.guards] })),
    ),
  };
}

function fieldsRuling(type: ModelDescription, site: Site, tags: readonly string[]): Ruling {
  // An item moves to another index when one before it goes, and then the rules cannot find its old stamp.
  const keys = ruledKeysOf(type, site, !site.isInList);
  const named: Part['named'] = new Map([
    ...tags.map((tag) => [tag, { aliases: [], rule: ANYTHING }] as const),
    ...keys.map(({ field, key, site: inner, forms, stamp }) => {
      const stamped: Demand['rule'] = (olds) => ({
        test: byKindOfNode(wasMap(olds), anyOfTests(['newData.val() === now', ...olds.map(isUnchanged)])),
      });
      return [
        key,
        {
          aliases: field.aliases,
          rule: stamp ? stamped : forms ? valueRule(field.codec, inner, forms) : ANYTHING,
        },
      ] as const;
    }),
  ]);

  // No rule runs for a child that is deleted, so its parent has to miss it.
  const stays = (key: string): string =>
    `newData.hasChild(${literalOf(key)}) || !data.hasChild(${literalOf(key)})`;
  const required = keys.filter(({ isRequired }) => isRequired);
  const isComplete =
    required.length > 0
      ? `newData.hasChildren([${required.map(({ key }) => literalOf(key)).join(', ')}])`
      : 'true';
  const losesNothing = required.flatMap(({ key, formerKeys }) => [
    stays(key),
    ...formerKeys.map((former) => `newData.hasChild(${literalOf(key)}) || ${stays(former)}`),
  ]);
  const test = allOfTests([
    anyOfTests([isComplete, allOfTests(['data.hasChildren()', ...tags.map(keepsTag), ...losesNothing])]),
    ...keys.flatMap(({ key, stamp }) =>
      stamp === 'always' ? `newData.child(${literalOf(key)}).val() === now` : stamp ? stays(key) : [],
    ),
  ]);
  const other = takesAnyKey(type.layout()) ? undefined : (): Demand['rule'] => unknownRule(UNKNOWN_LEVELS);
  return { test, parts: [{ guards: [], named, other, wildcard: '$other' }] };
}
