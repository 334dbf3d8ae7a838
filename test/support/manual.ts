import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { CHECKOUT } from '../../scripts/checkout.js';

/** The text of a page, by its path from the root of the checkout. */
export const textOf = (page: string): string => readFileSync(resolve(CHECKOUT, page), 'utf8');

/** A block that starts with `// name.ts` is a file of its own. The other blocks of a page form one file. */
function blocksOf(page: string): Map<string, string> {
  const files = new Map<string, string>();
  for (const [, code] of textOf(page).matchAll(/^```tsx?\n(.*?)^```/gms)) {
    const name = /^\/\/ ([\w.]+\.tsx?)\b/.exec(code!)?.[1] ?? 'page.ts';
    files.set(name, (files.get(name) ?? '') + code);
  }
  return files;
}

/** The code of a page by file name, with the README's `models.ts` unless the page has its own. */
export function filesOf(page: string): Map<string, string> {
  return new Map([['models.ts', blocksOf('README.md').get('models.ts')!], ...blocksOf(page)]);
}

/** Whether the code imports a framework that the checkout does not install. A package test checks such code. */
export const needsFramework = (code: string): boolean => /from '@(angular|nestjs)\//.test(code);
