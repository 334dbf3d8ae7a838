import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { build, type Plugin } from 'esbuild';
import { beforeAll, describe, expect, inject, test } from 'vitest';
import { PROJECT_ID } from '../../emulator/project.js';
import { CHECKOUT } from '../../scripts/checkout.js';
import { ourErrorsIn } from './compiler-errors.js';
import { asInstalled, install } from './projects.js';
import { attempt, run } from './run.js';

const RELEASES = [
  { version: '24.1.1', stores: ['firestore', 'database'] },
  { version: '26.4.0', stores: ['firestore'] },
];

/** Does what Metro does for a platform without native modules, with our stand-ins for react-native. */
function fallback(folder: string): Plugin {
  return {
    name: 'fallback',
    setup(bundler) {
      bundler.onResolve({ filter: /^react-native($|\/)/ }, ({ path }) => ({
        path: join(folder, path.endsWith('binaryToBase64') ? 'base64.ts' : 'platform.ts'),
      }));
      bundler.onResolve({ filter: /\/nativeModule(\.js)?$/ }, ({ path, kind, resolveDir }) =>
        // Another file of that name lies in `registry`.
        basename(dirname(join(resolveDir, path))) === 'internal'
          ? bundler.resolve(path.replace(/(\.js)?$/, 'Web$1'), { kind, resolveDir })
          : undefined,
      );
    },
  };
}

describe.each(RELEASES)('React Native Firebase $version', ({ version, stores }) => {
  let folder: string;
  beforeAll(async () => {
    const sdks = ['app', ...stores].map((name) => `@react-native-firebase/${name}@${version}`);
    // Its peer react-native is left out, and so ours has to be named.
    const others = ['--legacy-peer-deps', asInstalled('class-transformer'), asInstalled('@types/node')];
    const app = await install(`react-native-${version}`, [inject('tarball'), ...sdks, ...others]);
    folder = join(app, 'react-native');
    for (const name of ['fixtures', 'react-native']) {
      cpSync(join(CHECKOUT, 'test/package', name), join(app, name), { recursive: true });
    }
  });

  test.for(stores)('passes the checks of %s on its JavaScript fallback', async (store, { skip }) => {
    const missing = process.env.FIRESTORE_EMULATOR_MISSING;
    skip(store === 'firestore' && missing !== undefined, missing);
    const outfile = join(folder, `${store}.cjs`);
    await build({
      entryPoints: [join(folder, `${store}.ts`)],
      outfile,
      bundle: true,
      platform: 'node',
      define: { __DEV__: 'false' },
      tsconfigRaw: { compilerOptions: { experimentalDecorators: true } },
      plugins: [fallback(folder)],
    });
    const outcomes: Record<string, string> = JSON.parse(
      await run(folder, process.execPath, outfile, PROJECT_ID),
    );
    expect(Object.keys(outcomes)).not.toEqual([]);
    expect(Object.entries(outcomes).filter(([, outcome]) => outcome !== 'passed')).toEqual([]);
  });

  test("fits its types, in the checks and in the manual's code", async () => {
    const page = readFileSync(join(CHECKOUT, 'docs/react-native.md'), 'utf8');
    for (const [, code, store] of page.matchAll(/^```ts\n(\/\/ (\w+)\.ts.*?)^```/gms)) {
      writeFileSync(join(folder, `manual-${store}.ts`), code!.replace('./models.js', '../fixtures/book.js'));
    }
    // A syntax error in any package ends the check early. This error shows that it ran to the end.
    writeFileSync(join(folder, 'canary.ts'), 'export const wrong: number = "text";');
    const files = ['canary.ts', ...stores.flatMap((store) => [`${store}.ts`, `manual-${store}.ts`])];
    const compilerOptions = {
      target: 'ES2022',
      module: 'ESNext',
      moduleResolution: 'Bundler',
      strict: true,
      experimentalDecorators: true,
      noEmit: true,
      types: ['node'],
    };
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));

    const tsc = join(CHECKOUT, 'node_modules/typescript/bin/tsc');
    const { output } = await attempt(folder, process.execPath, tsc, '--pretty', 'false');

    expect(ourErrorsIn(output)).toEqual([expect.stringMatching(/^canary\.ts.*TS2322/)]);
  });
});
