import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as babel from '@babel/core';
import * as swc from '@swc/core';
import * as esbuild from 'esbuild';
import ts from 'typescript';

/** Turns a TypeScript module into an ES module. */
export type Compile = (source: string) => string;

/** A compiler with settings that firecodable supports. */
export interface Build {
  name: string;
  compile: Compile;
  emitsMetadata: boolean;
}

interface Flags {
  experimentalDecorators: boolean;
  emitDecoratorMetadata: boolean;
  useDefineForClassFields: boolean;
}

function withTsc(flags: Flags): Compile {
  const output = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022, strict: true };
  return (source) => ts.transpileModule(source, { compilerOptions: { ...flags, ...output } }).outputText;
}

function withEsbuild(compilerOptions: Flags): Compile {
  return (source) =>
    esbuild.transformSync(source, { loader: 'ts', target: 'es2022', tsconfigRaw: { compilerOptions } }).code;
}

/** Babel with the contents of a `babel.config.json`. */
export function withBabel(config: babel.TransformOptions): Compile {
  return (source) =>
    babel.transformSync(source, { ...config, filename: 'model.ts', configFile: false, babelrc: false })!
      .code!;
}

/** SWC with the contents of a `.swcrc`. */
export function withSwc(config: swc.Config): Compile {
  return (source) => swc.transformSync(source, { ...config, swcrc: false }).code;
}

/** The JSON block under a heading of the manual, so that the config that is tested is the one that users copy. */
function configUnder(heading: string): object {
  const page = readFileSync(join(import.meta.dirname, '../../docs/compilers.md'), 'utf8');
  const json = new RegExp(`^#+ ${heading}\\n[^#]*?^\`\`\`json\\n(.*?)^\`\`\``, 'ms').exec(page)?.[1];
  if (json === undefined) throw new Error(`docs/compilers.md has no config under "${heading}".`);
  return JSON.parse(json);
}

// Only tsc emits metadata, and only for legacy decorators.
const FROM_TSCONFIG = (
  [
    ['tsc', withTsc, true, true],
    ['tsc', withTsc, true, false],
    ['tsc', withTsc, false, false],
    ['esbuild', withEsbuild, true, false],
    ['esbuild', withEsbuild, false, false],
  ] as const
).flatMap(([compiler, withFlags, experimentalDecorators, emitDecoratorMetadata]) =>
  [true, false].map((useDefineForClassFields): Build => ({
    name: `${compiler} (legacy: ${experimentalDecorators}, metadata: ${emitDecoratorMetadata}, define: ${useDefineForClassFields})`,
    compile: withFlags({ experimentalDecorators, emitDecoratorMetadata, useDefineForClassFields }),
    emitsMetadata: emitDecoratorMetadata,
  })),
);

const FROM_MANUAL = (
  [
    ['Babel with legacy decorators', withBabel, false],
    ['Babel with standard decorators', withBabel, false],
    ['SWC with legacy decorators', withSwc, true],
    ['SWC with standard decorators', withSwc, false],
  ] as const
).map(([name, withConfig, emitsMetadata]): Build => ({
  name,
  compile: withConfig(configUnder(name)),
  emitsMetadata,
}));

/** Every build under which a model must mean the same. */
export const BUILDS: Build[] = [...FROM_TSCONFIG, ...FROM_MANUAL];
