// Runs the type check and the tests on the newest Node and SDKs, in a temporary copy of the checkout.
// Arguments name other npm scripts to run there instead: `npm run test:newest -- test:package`.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { copyCheckout } from './checkout.js';

const NODE_VERSION = '24';
const SDKS = ['firebase@13', 'firebase-admin@14', '@firebase/rules-unit-testing@6'];

const scripts = process.argv.length > 2 ? process.argv.slice(2) : ['typecheck', 'test'];
const folder = mkdtempSync(join(tmpdir(), 'firecodable-newest-'));
const [runtime, project] = [join(folder, 'runtime'), join(folder, 'project')];
const env = {
  ...process.env,
  PATH: [join(runtime, 'node_modules/node/bin'), process.env.PATH].join(delimiter),
  // The BSON tests must not skip themselves here.
  REQUIRE_BSON: '1',
};

function succeeds(cwd: string, command: string, ...args: string[]): boolean {
  const { status, signal, error } = spawnSync(command, args, { cwd, env, stdio: 'inherit' });
  if (error) throw error;
  if (signal) throw new Error(`Stopped by ${signal}.`);
  return status === 0;
}

function run(cwd: string, command: string, ...args: string[]): void {
  if (!succeeds(cwd, command, ...args)) throw new Error(`\`${[command, ...args].join(' ')}\` failed.`);
}

function installNode(): void {
  mkdirSync(runtime);
  const manifest = { dependencies: { node: NODE_VERSION }, allowScripts: { node: true } };
  writeFileSync(join(runtime, 'package.json'), JSON.stringify(manifest));
  run(runtime, 'npm', 'install');
  const isExpected = `process.versions.node.startsWith('${NODE_VERSION}.')`;
  run(runtime, 'node', '--eval', `console.log('Node', process.version); assert(${isExpected})`);
}

// Ctrl-C ends the running command. This process lives on to remove the copy.
process.on('SIGINT', () => undefined);

try {
  // On an older Node, npm would leave out firebase-admin's optional Firestore client.
  installNode();
  copyCheckout(project);
  // The package tests ask git which files belong to the project.
  run(project, 'git', 'init', '--quiet');
  run(project, 'npm', 'install', '--save-dev', ...SDKS);
  run(project, 'npm', 'ls', '--depth=0', ...SDKS);
  // The copy is costly to make, so one failure does not keep the other scripts from running.
  const failed = scripts.filter((script) => !succeeds(project, 'npm', 'run', script));
  if (failed.length > 0) throw new Error(`Failed on the newest SDKs: ${failed.join(', ')}.`);
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
