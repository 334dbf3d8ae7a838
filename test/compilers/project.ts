import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { afterAll, beforeAll } from 'vitest';

/** A folder of ES modules in which `firecodable` is a package. */
export interface Project {
  write(file: string, code: string): void;
  /** Runs a file in a new Node process, and gives what it printed. */
  run(file: string): string;
}

/** A project for the tests of one file. It lies where Node finds the other packages. */
export function useProject(): Project {
  let folder: string;
  const write = (file: string, code: string): void => writeFileSync(join(folder, file), code);

  beforeAll(() => {
    mkdirSync('node_modules/.cache', { recursive: true });
    folder = mkdtempSync('node_modules/.cache/compilers-');
    write('package.json', '{ "type": "module" }');
    buildSync({
      entryPoints: ['src/index.ts'],
      outfile: join(folder, 'node_modules/firecodable/index.js'),
      bundle: true,
      format: 'esm',
      platform: 'node',
      external: ['class-transformer', 'reflect-metadata'],
    });
    write('node_modules/firecodable/package.json', '{ "type": "module", "exports": "./index.js" }');
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  return { write, run: (file) => execFileSync(process.execPath, [join(folder, file)], { encoding: 'utf8' }) };
}
