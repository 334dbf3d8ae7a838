import type { Layout } from '../../../contracts/layout.js';
import { INTEGER_KEY, reservedKeysOf, takesAnyKey } from '../model-keys.js';
import { type Expression, expression, keyListOf } from './expression.js';

/** The test that a write adds or changes no key but those that the class takes, if it refuses any. */
export function otherKeysTests(layout: Layout, known: readonly string[]): Expression[] {
  if (!takesAnyKey(layout)) return [expression`!changed.difference(keys).hasAny(data.keys())`];
  const reserved = reservedKeysOf(layout, known);
  return reserved.length > 0
    ? [expression`!changed.intersection(${keyListOf(reserved)}.toSet()).hasAny(data.keys())`]
    : [];
}

/** The test that the new keys of a map are of its key type. */
export function keysTest(keys: readonly string[] | 'integer'): Expression {
  const added = 'data.keys().removeAll(was.keys())';
  if (keys !== 'integer') return expression`${added}.hasOnly(${keyListOf(keys)})`;
  // A key with a semicolon in it would pass for two.
  return expression`${added}.concat(['']).join(';').matches('((${INTEGER_KEY});)*') && !${added}.join('').matches('(?s).*;.*')`;
}
