import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { inject } from 'vitest';
import { CHECKOUT } from '../../scripts/checkout.js';
import { OLDEST_SDKS } from '../../scripts/sdk-sets.js';
import { run } from './run.js';

/** The module formats. A project has the fixtures as JavaScript in a folder of each name. */
export const FORMATS = ['esm', 'cjs'] as const;

const FIXTURES = join(CHECKOUT, 'test/package/fixtures');

/** A package at the version that the checkout has installed, for `npm install`. */
export function asInstalled(name: string): string {
  const { version } = JSON.parse(readFileSync(join(CHECKOUT, 'node_modules', name, 'package.json'), 'utf8'));
  return `${name}@${version}`;
}

/** The folder of a project with these packages. It is installed at its first use in a run. */
export async function install(name: string, packages: string[]): Promise<string> {
  const folder = join(inject('workspace'), name);
  if (existsSync(join(folder, 'package-lock.json'))) return folder;
  writeManifest(folder, {});
  await run(folder, 'npm', 'install', '--no-audit', '--no-fund', ...packages);
  return folder;
}

async function app(name: string, packages: string[]): Promise<string> {
  const folder = await install(name, packages);
  for (const format of FORMATS) {
    const outdir = join(folder, format);
    writeManifest(outdir, { type: format === 'esm' ? 'module' : 'commonjs' });
    cpSync(FIXTURES, outdir, { recursive: true });
    const entryPoints = readdirSync(FIXTURES).map((file) => join(outdir, file));
    const tsconfigRaw = { compilerOptions: { experimentalDecorators: true } };
    await build({ entryPoints, outdir, format, platform: 'node', target: 'node20', tsconfigRaw });
  }
  return folder;
}

function writeManifest(folder: string, manifest: object): void {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, ...manifest }));
}

/** Users' projects, by the SDK that each has. */
export const apps = {
  none: () => app('none', [inject('tarball')]),
  web: () => app('web', [inject('tarball'), asInstalled('firebase')]),
  admin: () => app('admin', [inject('tarball'), asInstalled('firebase-admin'), asInstalled('@types/node')]),
  oldest: () => app('oldest', [inject('tarball'), ...OLDEST_SDKS, asInstalled('@types/node')]),
  webFromGit: () => app('web-from-git', [inject('gitUrl'), asInstalled('firebase')]),
};
