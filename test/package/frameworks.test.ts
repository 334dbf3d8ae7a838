import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { CHECKOUT } from '../../scripts/checkout.js';
import { filesOf, needsFramework } from '../support/manual.js';
import { asInstalled, install } from './projects.js';
import { attempt } from './run.js';

const FRAMEWORKS = ['@angular/core@20', '@nestjs/common@11', 'rxjs@7'];

const compilerOptions = {
  target: 'ES2022',
  module: 'Preserve',
  strict: true,
  experimentalDecorators: true,
  skipLibCheck: true,
  noEmit: true,
};

test("the manual's Angular and NestJS recipes type-check", async () => {
  const sdks = ['firebase', 'firebase-admin', '@types/node'].map(asInstalled);
  const app = await install('frameworks', [inject('tarball'), ...sdks, ...FRAMEWORKS]);
  const code = filesOf('docs/frameworks.md');
  for (const [name, text] of code) writeFileSync(join(app, name), text);
  const files = [...code].filter(([, text]) => needsFramework(text)).map(([name]) => name);
  writeFileSync(join(app, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));

  const outcome = await attempt(app, process.execPath, join(CHECKOUT, 'node_modules/typescript/bin/tsc'));

  expect(files).toEqual(['ShelfService.ts', 'BooksController.ts']);
  expect(outcome).toMatchObject({ failed: false, output: '' });
});
