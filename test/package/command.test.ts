import { randomUUID } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { apps } from './projects.js';
import { attempt, run } from './run.js';

const npx = (app: string, ...args: string[]) =>
  attempt(app, 'npm', 'exec', '--no', '--', 'firecodable', ...args);

test('every command has help, and infer reads a file, with no SDK installed', async () => {
  const app = await apps.none();
  for (const command of ['infer', 'audit', 'migrate', 'rules']) {
    expect(await npx(app, command, '--help')).toMatchObject({
      failed: false,
      stdout: expect.stringContaining(`Usage: firecodable ${command}`),
    });
  }
  writeFileSync(join(app, 'books.json'), '[{ "pages": 1 }]');
  expect((await npx(app, 'infer', '--file', 'books.json')).stdout).toContain('export class Book');
  expect((await npx(app, 'infer', 'books')).output).toContain('npm install --save-dev firebase-admin');
});

test('infer, and then audit with what it printed', async () => {
  const app = await apps.admin();
  const url = `http://${process.env.FIREBASE_DATABASE_EMULATOR_HOST}?ns=demo-${randomUUID()}`;
  const body = JSON.stringify({ a: { pages: 1 } });
  await fetch(url.replace('?', '/books.json?'), {
    method: 'PUT',
    headers: { Authorization: 'Bearer owner' },
    body,
  });
  writeFileSync(
    join(app, 'inferred.ts'),
    (await npx(app, 'infer', 'books', '--database', '--database-url', url)).stdout,
  );
  writeFileSync(
    join(app, 'firecodable.config.ts'),
    `import { defineConfig } from 'firecodable/tools';
    import { Book } from './inferred.js';
    export default defineConfig({ database: { books: Book } });`,
  );
  expect(await npx(app, 'audit', '--database-url', url)).toMatchObject({
    failed: false,
    stdout: expect.stringContaining('1 document, 0 invalid'),
  });
});

test('an error in a config names its line', async () => {
  const app = await apps.none();
  writeFileSync(join(app, 'broken.ts'), '\nthrow new Error("no");');
  expect((await npx(app, 'rules', '--config', 'broken.ts')).output).toContain(
    'could not be loaded. broken.ts:2: no',
  );
});

test('importing the library loads nothing of the tools', async () => {
  const app = await apps.none();
  const script = "require('firecodable'); console.log(JSON.stringify(Object.keys(require.cache)))";
  const files: string[] = JSON.parse(await run(app, process.execPath, '--eval', script));
  expect(
    files.filter(
      (file) => /esbuild|commander|regexpp/.test(file) || readFileSync(file, 'utf8').includes('ToolError'),
    ),
  ).toEqual([]);
});
