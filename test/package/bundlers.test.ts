import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { beforeAll, expect, test } from 'vitest';
import { bundle, type BundleJob, type Bundler } from './bundlers.js';
import { apps } from './projects.js';
import { run } from './run.js';

const MAPPED = {
  read: { name: 'Frank', isAddress: true, city: 'TACOMA', hasPassword: false },
  written: { full_name: 'Frank', address: { town: 'TACOMA' } },
  readByClassTransformer: 412,
};

interface Case extends Pick<BundleJob, 'platform'> {
  bundler: Bundler;
  /** The format of the app's own code. */
  source: 'esm' | 'cjs';
  /** The copy of class-transformer that the bundler picks. */
  copy: 'cjs' | 'esm5' | 'esm2015';
}

const CASES: Case[] = [
  { bundler: 'esbuild', platform: 'browser', source: 'esm', copy: 'esm5' },
  { bundler: 'esbuild', platform: 'browser', source: 'esm', copy: 'esm2015' },
  { bundler: 'esbuild', platform: 'browser', source: 'cjs', copy: 'cjs' },
  { bundler: 'esbuild', platform: 'node', source: 'esm', copy: 'cjs' },
  { bundler: 'esbuild', platform: 'node', source: 'cjs', copy: 'cjs' },
  { bundler: 'vite', platform: 'browser', source: 'esm', copy: 'esm5' },
  { bundler: 'vite', platform: 'browser', source: 'esm', copy: 'esm2015' },
  { bundler: 'vite', platform: 'node', source: 'esm', copy: 'esm5' },
  { bundler: 'webpack', platform: 'browser', source: 'esm', copy: 'esm5' },
  { bundler: 'webpack', platform: 'browser', source: 'esm', copy: 'esm2015' },
  { bundler: 'webpack', platform: 'node', source: 'esm', copy: 'esm5' },
  { bundler: 'webpack', platform: 'node', source: 'cjs', copy: 'esm5' },
];

let app: string;
beforeAll(async () => void (app = await apps.none()));

/** What a script prints where there is nothing of Node's. */
function printedBy(code: string): string {
  let printed = '';
  runInNewContext(code, { console: { log: (text: string) => (printed += text) } });
  return printed;
}

test('a class-transformer model maps without a bundler', async () => {
  expect(JSON.parse(await run(app, process.execPath, 'esm/transformer-model.js'))).toEqual(MAPPED);
});

test.for(CASES)(
  'it maps alike when $bundler bundles $source for $platform, with the $copy copy',
  async ({ bundler, platform, source, copy }, { task }) => {
    const entry = join(app, source, 'transformer-model.js');
    // Outside the app, so that the bundle can load no package.
    const outfile = join(app, '../bundles', `${task.id}.cjs`);
    const mainFields = copy === 'esm2015' ? ['es2015', 'browser', 'module', 'main'] : undefined;

    const code = await bundle(bundler, { app, entry, outfile, platform, mainFields });

    expect(code.match(/class-transformer\/(\w+)\/decorators\/expose/)?.[1]).toBe(copy);
    const printed = platform === 'node' ? await run(app, process.execPath, outfile) : printedBy(code);
    expect(JSON.parse(printed)).toEqual(MAPPED);
  },
);
