import { randomUUID } from 'node:crypto';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { PROJECT_ID } from '../../emulator/project.js';
import { CHECKOUT } from '../../scripts/checkout.js';
import { apps } from './projects.js';
import { run } from './run.js';

const DUNE = {
  id: 'dune',
  title: 'Dune',
  author: { name: 'Herbert', born: '1970-01-01T00:00:00.000Z' },
  createdAt: expect.stringMatching(/^\d{4}-.*Z$/),
};

let app: string;
beforeAll(async () => {
  app = await apps.admin();
  copyFileSync(join(CHECKOUT, 'test/package/plain/shape.mjs'), join(app, 'shape.mjs'));
});

test.for(['firestore', 'database'])(
  'a shape in a plain .mjs file is saved and read (%s)',
  async (store, { skip }) => {
    const missing = process.env.FIRESTORE_EMULATOR_MISSING;
    skip(store === 'firestore' && missing !== undefined, missing);
    const report = await run(app, process.execPath, 'shape.mjs', store, PROJECT_ID, `books-${randomUUID()}`);
    expect(JSON.parse(report)).toEqual({
      book: { ...DUNE, numberOfPages: 500 },
      json: { ...DUNE, pages: 500 },
      storedKeys: ['author', 'createdAt', 'pages', 'title'],
    });
  },
);
