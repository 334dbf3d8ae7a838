import { deleteApp, initializeApp } from 'firebase-admin/app';
import { getDatabase } from 'firebase-admin/database';
import { getFirestore, Timestamp } from 'firebase-admin/firestore';
import type { Browser, Locator, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { PROJECT_ID } from '../../emulator/project.js';
import { launchChromium } from './chromium.js';
import { type ExampleServer, startExample } from './example-server.js';

// More than a model needs to become hot.
const SEEDED = 150;
const LONG_AGO = Date.UTC(2020, 0, 1);

const databaseURL = `http://${process.env.FIREBASE_DATABASE_EMULATOR_HOST}?ns=${PROJECT_ID}-default-rtdb`;
const app = initializeApp({ projectId: PROJECT_ID, databaseURL });
const collection = () => getFirestore(app).collection('books');
const node = () => getDatabase(app).ref('books');

const send = (method: string, url: string, body: object) =>
  fetch(url, { method, body: JSON.stringify(body) });

/** Each database without the library: how to store a document, and to find the one with a title. */
const DATABASES = [
  {
    name: 'Firestore',
    store: (data: object, time: number) => collection().add({ ...data, addedAt: Timestamp.fromMillis(time) }),
    find: async (title: string) => (await collection().where('title', '==', title).get()).docs[0]?.data(),
    clear: () => getFirestore(app).recursiveDelete(collection()),
    stamp: expect.any(Timestamp),
    addAsClient: (pages: number | string) =>
      send(
        'POST',
        `http://${process.env.FIRESTORE_EMULATOR_HOST}/v1/projects/${PROJECT_ID}/databases/(default)/documents/books`,
        {
          fields: {
            title: { stringValue: 'Emma' },
            pages: { [typeof pages === 'number' ? 'integerValue' : 'stringValue']: pages },
          },
        },
      ),
  },
  {
    name: 'Realtime Database',
    store: (data: object, time: number) => node().push({ ...data, addedAt: time }),
    find: async (title: string) =>
      Object.values<any>((await node().get()).val()).find((book) => book.title === title),
    clear: () => node().remove(),
    stamp: expect.any(Number),
    addAsClient: (pages: number | string) =>
      send('PUT', databaseURL.replace('?', '/books/emma.json?'), { title: 'Emma', pages }),
  },
];

afterAll(() => deleteApp(app));

// The global setup has said why there is no emulator.
describe.skipIf(process.env.FIRESTORE_EMULATOR_MISSING)('the browser example', () => {
  let example: ExampleServer;
  let browser: Browser;
  let page: Page;
  let uncaught: Error[];
  let blocked: string[];

  const shelfOf = (name: string): Locator => page.getByRole('region', { name });
  const titlesOn = (shelf: Locator): Promise<string[]> => shelf.locator('li strong').allTextContents();

  beforeAll(async () => {
    example = await startExample();
    browser = await launchChromium();
  });

  afterAll(() => Promise.all([browser?.close(), example?.stop()]));

  beforeEach(async () => {
    for (const { clear, store } of DATABASES) {
      await clear();
      const books = Array.from({ length: SEEDED }, (_, index) => ({
        title: `Volume ${index + 1}`,
        pages: 100,
      }));
      await Promise.all(books.map((book, index) => store(book, LONG_AGO + index)));
    }
    [uncaught, blocked] = [[], []];
    page = await browser.newPage();
    page.on('pageerror', (error) => uncaught.push(error));
    await page.exposeFunction('reportBlocked', (what: string) => blocked.push(what));
    await page.addInitScript(
      `addEventListener('securitypolicyviolation', (e) => reportBlocked(e.blockedURI))`,
    );
    await page.goto(example.url);
    for (const { name } of DATABASES) {
      await expect.poll(() => titlesOn(shelfOf(name))).toHaveLength(SEEDED);
    }
  });

  afterEach(async () => {
    await page.close();
    expect(uncaught).toEqual([]);
  });

  test('tries once to generate code, is refused by the policy, and maps all the same', async () => {
    await expect.poll(() => blocked).toEqual(['eval']);
    const newestFirst = Array.from({ length: SEEDED }, (_, index) => `Volume ${SEEDED - index}`);
    for (const { name } of DATABASES) {
      const shelf = shelfOf(name);
      expect(await titlesOn(shelf)).toEqual(newestFirst);
      // The hours come from a getter of the class.
      expect(await shelf.getByText('100 pages · about 3 h').count()).toBe(SEEDED);
      expect(await shelf.getByRole('alert').count()).toBe(0);
    }
    expect(blocked).toEqual(['eval']);
  });

  describe.each(DATABASES)('$name', ({ name, store, find, stamp, addAsClient }) => {
    test('has rules that deny a client what the model refuses', async () => {
      expect([(await addAsClient(1)).ok, (await addAsClient('many')).ok]).toEqual([true, false]);
    });
    test('stores what the form adds, and shows its title as text', async () => {
      const shelf = shelfOf(name);
      const title = '<em>Dune</em> & more';
      await shelf.getByLabel('Title').fill(title);
      await shelf.getByLabel('Pages').fill('412');
      await shelf.getByRole('button', { name: 'Add' }).click();

      await expect.poll(() => find(title)).toEqual({ title, pages: 412, addedAt: stamp });
      await expect.poll(async () => (await titlesOn(shelf))[0]).toBe(title);
      expect(await shelf.locator('em').count()).toBe(0);
      expect(await shelf.getByLabel('Title').inputValue()).toBe('');
    });

    test('reports a bad document from another client, and goes on listening', async () => {
      const shelf = shelfOf(name);
      await store({ title: 'Solaris', pages: 'many' }, Date.now());
      expect(await shelf.getByRole('alert').textContent()).toMatch(/^Book at \/?books\/.+: numberOfPages/);

      await store({ title: 'Kindred', pages: 264 }, Date.now());
      await expect
        .poll(async () => (await titlesOn(shelf)).slice(0, 2))
        .toEqual(['Kindred', `Volume ${SEEDED}`]);
      expect(await shelf.getByRole('status').textContent()).toBe(`${SEEDED + 1} books`);
    });
  });
});
