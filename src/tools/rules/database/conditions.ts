/** The condition that one of these holds. */
export function anyOfTests(tests: readonly string[]): string {
  return tests.includes('true') ? 'true' : [...new Set(tests)].join(' || ') || 'false';
}

/** The condition that all of these hold. */
export function allOfTests(tests: readonly string[]): string {
  const needed = [...new Set(tests)].filter((test) => test !== 'true');
  return (
    needed.map((test) => (needed.length > 1 && hasOuterOr(test) ? `(${test})` : test)).join(' && ') || 'true'
  );
}

const LITERAL = /'(?:\\.|[^'\\])*'|\(\/(?:\\.|[^/\\])*\/\)/g;

function hasOuterOr(test: string): boolean {
  let outer = test.replace(LITERAL, '');
  while (/\([^()]*\)/.test(outer)) outer = outer.replace(/\([^()]*\)/g, '');
  return outer.includes('||');
}

/** A condition about a node, as the rule of one of its children spells it. */
export function seenFromChild(test: string): string {
  return test.replace(
    new RegExp(`${LITERAL.source}|\\b(newData|data)\\b`, 'g'),
    (match, snapshot?: string) => (snapshot ? `${snapshot}.parent()` : match),
  );
}
