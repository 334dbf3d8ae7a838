import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { ourErrorsIn } from './compiler-errors.js';
import { apps, asInstalled, install } from './projects.js';
import { attempt } from './run.js';

// 5.4 is the first with `NoInfer`.
const COMPILERS = ['typescript@5.4.5', 'typescript@5.9.3', asInstalled('typescript'), 'typescript@7.1.2'];

const SETUPS = [
  {
    name: 'ESM, legacy decorators',
    folder: 'esm',
    options: { module: 'NodeNext', experimentalDecorators: true },
  },
  { name: 'CJS, standard decorators', folder: 'cjs', options: { module: 'NodeNext' } },
  {
    name: 'a bundler, the strictest options',
    folder: 'esm',
    options: {
      module: 'ESNext',
      moduleResolution: 'Bundler',
      exactOptionalPropertyTypes: true,
      noUncheckedIndexedAccess: true,
    },
  },
];

const CONSUMERS = [
  { sdk: 'no SDK', open: apps.none, fixture: 'exports', types: [] },
  { sdk: 'firebase', open: apps.web, fixture: 'exports-web', types: [] },
  { sdk: 'firebase-admin', open: apps.admin, fixture: 'exports-admin', types: ['node'] },
];

// One compiler is enough to show that our declarations name nothing that these SDKs lack.
const OLDEST_CONSUMERS = [
  { sdk: 'the oldest firebase', open: apps.oldest, fixture: 'exports-web', types: [] },
  { sdk: 'the oldest firebase-admin', open: apps.oldest, fixture: 'exports-admin', types: ['node'] },
];

const OPTIONS = {
  target: 'ES2022',
  strict: true,
  skipLibCheck: false,
  declaration: true,
  emitDeclarationOnly: true,
};

describe.each(COMPILERS)('%s', (compiler) => {
  let tsc: string;
  beforeAll(async () => {
    tsc = join(await install(compiler, [compiler]), 'node_modules/typescript/bin/tsc');
  });

  const consumers = compiler === asInstalled('typescript') ? [...CONSUMERS, ...OLDEST_CONSUMERS] : CONSUMERS;

  describe.each(consumers)('with $sdk', ({ open, fixture, types }) => {
    let app: string;
    beforeAll(async () => void (app = await open()));

    test.for(SETUPS)('checks a consumer and writes its declarations: $name', async (setup, { task }) => {
      const cwd = join(app, setup.folder);
      const outDir = join(app, 'declarations', task.id);
      // A syntax error in any package ends the check early. This error shows that it ran to the end.
      writeFileSync(join(cwd, 'canary.ts'), 'export const wrong: number = "text";');
      const compilerOptions = { ...OPTIONS, ...setup.options, types, outDir, rootDir: '.' };
      const files = [`${fixture}.ts`, 'canary.ts'];
      writeFileSync(join(cwd, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));

      const { output } = await attempt(cwd, process.execPath, tsc, '--pretty', 'false');

      expect(ourErrorsIn(output)).toEqual([expect.stringMatching(/^canary\.ts.*TS2322/)]);
      expect(existsSync(join(outDir, `${fixture}.d.ts`))).toBe(true);
    });
  });
});
