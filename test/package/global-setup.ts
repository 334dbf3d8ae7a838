import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { TestProject } from 'vitest/node';
import manifest from '../../package.json' with { type: 'json' };
import { CHECKOUT, copyCheckout } from '../../scripts/checkout.js';
import { run } from './run.js';

declare module 'vitest' {
  interface ProvidedContext {
    /** A temporary folder outside the checkout, from which none of its packages can be found. */
    workspace: string;
    /** A copy of the working tree in the workspace, with the checkout's packages. */
    source: string;
    tarball: string;
    gitUrl: string;
  }
}

/** Offers the working tree in both ways that npm can install it: as a git repository and as a tarball. */
export default async function setup(project: TestProject): Promise<() => void> {
  const workspace = mkdtempSync(join(tmpdir(), 'firecodable-package-'));
  const remove = (): void => rmSync(workspace, { recursive: true, force: true });
  const source = join(workspace, 'source');
  try {
    copyCheckout(source);
    await commitAll(source);
    symlinkSync(join(CHECKOUT, 'node_modules'), join(source, 'node_modules'), 'junction');
    await run(source, 'npm', 'pack', '--pack-destination', workspace);
  } catch (error) {
    remove();
    throw error;
  }
  project.provide('workspace', workspace);
  project.provide('source', source);
  project.provide('tarball', join(workspace, `${manifest.name}-${manifest.version}.tgz`));
  project.provide('gitUrl', `git+${pathToFileURL(source).href}`);
  return remove;
}

async function commitAll(folder: string): Promise<void> {
  const author = ['-c', 'user.name=Test', '-c', 'user.email=test@example.com'];
  await run(folder, 'git', 'init');
  await run(folder, 'git', 'add', '--all');
  await run(folder, 'git', ...author, 'commit', '--no-gpg-sign', '--message', 'Working tree');
}
