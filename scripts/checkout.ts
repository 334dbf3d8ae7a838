import { execFileSync } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The root of this repository. */
export const CHECKOUT = fileURLToPath(new URL('..', import.meta.url));

/** Copies what a clone would hold if every change were committed. */
export function copyCheckout(target: string): void {
  const list = ['ls-files', '-z', '--cached', '--others', '--exclude-standard'];
  const files = execFileSync('git', list, { cwd: CHECKOUT, encoding: 'utf8' }).split('\0');
  for (const file of files) {
    // Git still lists a deleted file until the deletion is staged.
    if (file && existsSync(join(CHECKOUT, file))) cpSync(join(CHECKOUT, file), join(target, file));
  }
}
