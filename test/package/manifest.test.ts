import { expect, inject, test } from 'vitest';
import { CHECKOUT } from '../../scripts/checkout.js';
import { attempt, run } from './run.js';

test.each([
  ['publint', ['run', '--strict']],
  ['attw', ['--no-definitely-typed']],
])('%s finds nothing wrong with the tarball', async (tool, options) => {
  const { failed, output } = await attempt(
    CHECKOUT,
    'npm',
    'exec',
    '--no',
    '--',
    tool,
    ...options,
    inject('tarball'),
  );
  expect(failed, output).toBe(false);
});

test('the tarball holds the build and nothing else of the repository', async () => {
  const files = (await run(CHECKOUT, 'tar', '-tzf', inject('tarball'))).split('\n');
  expect(
    files.filter((file) => !/^package\/(dist\/.*|package\.json|README\.md|LICENSE)$/.test(file)),
  ).toEqual([]);
});
