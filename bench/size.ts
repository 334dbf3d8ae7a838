import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { build, type Plugin } from 'esbuild';
import { printTable } from './report.js';

// The source and not the build, whose chunks mix the files of several features.
const APP = `
  export { DocumentId, ExplicitNull, Field, ServerTimestamp } from './src/index.ts';
  export { firestoreConverter } from './src/firestore/web.ts';`;
const ALIAS = { '#class-transformer-copies': './src/model/class-transformer/copies-for-bundlers.ts' };

/** The files that hold each feature, by name. */
const FEATURES: Record<string, string[]> = {
  'Generated code': ['compile'],
  'Patches, merges, paths and queries': ['patch', 'merge', 'paths', 'queries'],
  'Subtypes and discriminators': ['hierarchy', 'hierarchy-codec'],
  "The SDKs' value classes": ['sdk-values', 'later-sdk-values'],
  '`@Type` and `@Transform`': ['type-metadata', 'transforms'],
  '`fromChange`': ['changes'],
  '`validate`': ['validate'],
  '`naming`': ['naming'],
};

/** Leaves only the exported names of a file, so that what it alone imports goes too. */
function emptying(file: string): Plugin {
  return {
    name: `empty ${file}`,
    setup(bundler) {
      let isFound = false;
      bundler.onLoad({ filter: new RegExp(`[\\\\/]${file}\\.ts$`) }, ({ path }) => {
        isFound = true;
        const names = readFileSync(path, 'utf8').match(/(?<=^export (function|const|class) )\w+/gm) ?? [];
        return { contents: `export let ${names.join()};` };
      });
      bundler.onEnd(() => ({ errors: isFound ? [] : [{ text: `The bundle has no ${file}.ts.` }] }));
    },
  };
}

async function bytesWithout(files: readonly string[], packages: readonly string[] = []): Promise<number> {
  const { outputFiles } = await build({
    stdin: { contents: APP, resolveDir: process.cwd() },
    alias: ALIAS,
    external: ['firebase', ...packages],
    plugins: files.map(emptying),
    tsconfigRaw: {},
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  });
  return gzipSync(outputFiles[0]?.contents ?? '', { level: 9 }).length;
}

/** What the bundle of the main decorators and the web converter would weigh without each of its parts. */
export async function benchSize(): Promise<void> {
  const whole = await bytesWithout([]);
  const without: Record<string, number> = {};
  for (const name of ['reflect-metadata', 'class-transformer']) {
    without[name] = await bytesWithout([], [name]);
  }
  for (const [name, files] of Object.entries(FEATURES)) without[name] = await bytesWithout(files);
  without['All those features, but not the two packages'] = await bytesWithout(
    Object.values(FEATURES).flat(),
  );

  const inKb = (bytes: number): string => `${(bytes / 1024).toFixed(1)} KB`;
  printTable(
    `Bundle size: ${inKb(whole)}`,
    Object.entries(without).map(([name, left]) => ({
      Without: name,
      Saves: inKb(whole - left),
      Leaves: inKb(left),
    })),
  );
}
