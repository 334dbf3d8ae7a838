import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync, transformSync } from 'esbuild';
import ts from 'typescript';
import { afterAll, beforeAll, expect, it } from 'vitest';

const MODELS = join(import.meta.dirname, 'models');

interface Build {
  compiler: 'tsc' | 'esbuild';
  experimentalDecorators: boolean;
  emitDecoratorMetadata: boolean;
  useDefineForClassFields: boolean;
}

// Only tsc emits metadata, and only for legacy decorators.
const builds = (
  [
    ['tsc', true, true],
    ['tsc', true, false],
    ['tsc', false, false],
    ['esbuild', true, false],
    ['esbuild', false, false],
  ] as const
).flatMap(([compiler, experimentalDecorators, emitDecoratorMetadata]) =>
  [true, false].map((useDefineForClassFields): Build => ({
    compiler,
    experimentalDecorators,
    emitDecoratorMetadata,
    useDefineForClassFields,
  })),
);

function compile(source: string, { compiler, ...compilerOptions }: Build): string {
  if (compiler === 'esbuild') {
    return transformSync(source, { loader: 'ts', target: 'es2022', tsconfigRaw: { compilerOptions } }).code;
  }
  const output = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022, strict: true };
  return ts.transpileModule(source, { compilerOptions: { ...compilerOptions, ...output } }).outputText;
}

// A project of its own, in which `firecodable` is a package. It lies where Node finds the other packages.
let project: string;

beforeAll(() => {
  mkdirSync('node_modules/.cache', { recursive: true });
  project = mkdtempSync('node_modules/.cache/compilers-');
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  const library = join(project, 'node_modules/firecodable');
  buildSync({
    entryPoints: ['src/index.ts'],
    outfile: join(library, 'index.js'),
    bundle: true,
    format: 'esm',
    platform: 'node',
    external: ['class-transformer', 'reflect-metadata'],
  });
  writeFileSync(join(library, 'package.json'), '{ "type": "module", "exports": "./index.js" }');
});
afterAll(() => rmSync(project, { recursive: true }));

const common = { address: { zip: '8001' }, phone: null, closed_at: null, revision: 2 };

it.each(builds)(
  'maps alike from $compiler (legacy: $experimentalDecorators, metadata: $emitDecoratorMetadata, define: $useDefineForClassFields)',
  (build) => {
    for (const file of readdirSync(MODELS)) {
      const code = compile(readFileSync(join(MODELS, file), 'utf8'), build);
      writeFileSync(join(project, file.replace(/\.ts$/, '.js')), code);
    }
    const output = execFileSync(process.execPath, [join(project, 'main.js')], { encoding: 'utf8' });

    expect(JSON.parse(output)).toEqual({
      written: {
        ...common,
        id: 's1',
        shop_name: 'Corner',
        status: 1,
        products: { t1: { kind: 'tool', price: 5, checks: { first: '2024-03-05T00:00:00.000Z' } } },
        parent: { ...common, shop_name: 'Head', status: 0, products: {}, is_secret: true, stars: 0 },
        is_secret: false,
        stars: 4,
        colour: 'red',
      },
      classes: [true, true, true, true],
      issues: ['missing address.postalCode', 'missing shopName', 'type status'],
      seenByClassTransformer: 'Dune',
      inferred: [build.emitDecoratorMetadata, build.emitDecoratorMetadata],
    });
  },
);
