import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { copyCheckout } from './checkout.js';
import type { SdkSet } from './sdk-sets.js';

/** An npm script, and its arguments. */
export type Script = readonly [name: string, ...args: string[]];

function succeeds(cwd: string, command: string, ...args: string[]): boolean {
  const { status, signal, error } = spawnSync(command, args, { cwd, stdio: 'inherit' });
  if (error) throw error;
  if (signal) throw new Error(`Stopped by ${signal}.`);
  return status === 0;
}

function run(cwd: string, command: string, ...args: string[]): void {
  if (!succeeds(cwd, command, ...args)) throw new Error(`\`${[command, ...args].join(' ')}\` failed.`);
}

/** Installs Node in a folder, for every later command. */
function useNode(version: string, folder: string): void {
  mkdirSync(folder);
  const manifest = { dependencies: { node: version }, allowScripts: { node: true } };
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));
  run(folder, 'npm', 'install');
  process.env.PATH = [join(folder, 'node_modules/node/bin'), process.env.PATH].join(delimiter);
  const isExpected = `process.versions.node.startsWith('${version}.')`;
  run(folder, 'node', '--eval', `console.log('Node', process.version); assert(${isExpected})`);
}

/** Runs npm scripts on a set of SDKs, in a temporary copy of the checkout. `names` stand in for the `usual` ones. */
export function testOn(set: SdkSet, usual: readonly Script[], names: readonly string[] = []): void {
  const scripts = names.length > 0 ? names.map((name): Script => [name]) : usual;
  const folder = mkdtempSync(join(tmpdir(), `firecodable-${set.name}-`));
  const project = join(folder, 'project');
  Object.assign(process.env, set.env);
  // Ctrl-C ends the running command. This process lives on to remove the copy.
  process.on('SIGINT', () => undefined);

  try {
    if (set.node) useNode(set.node, join(folder, 'runtime'));
    copyCheckout(project);
    // The package tests ask git which files belong to the project.
    run(project, 'git', 'init', '--quiet');
    run(project, 'npm', 'install', '--no-audit', '--no-fund', '--save-dev', ...set.packages);
    run(project, 'npm', 'ls', '--depth=0', ...set.packages);
    // The copy is costly to make, so one failure does not keep the other scripts from running.
    const failed = scripts.filter(([name, ...args]) => !succeeds(project, 'npm', 'run', name, '--', ...args));
    if (failed.length > 0) {
      throw new Error(`Failed on the ${set.name} SDKs: ${failed.map(([name]) => name).join(', ')}.`);
    }
  } catch (error) {
    console.error((error as Error).message);
    process.exitCode = 1;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
