import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import { bundle, type Bundler, BUNDLERS } from './bundlers.js';
import { apps } from './projects.js';

const MAX_GZIPPED_BYTES = 40 * 1024;

// Property names, which minifying leaves as they are.
const IN_REPOSITORY = 'getMany';
const IN_MAPPER = 'hasRoomFor';
const IN_PRUNING = 'readingHoles:';
const IN_REFLECT_METADATA = '"defineMetadata"';

let app: string;
beforeAll(async () => void (app = await apps.none()));

/** The minified bundle of an app that uses these names from each entry point. */
function bundleOf(bundler: Bundler, imports: Record<string, string[]>): Promise<string> {
  const entry = join(app, `${randomUUID()}.mjs`);
  const lines = Object.entries(imports).map(([from, names]) => `import { ${names.join()} } from '${from}';`);
  writeFileSync(entry, `${lines.join('\n')}\nconsole.log(${Object.values(imports).flat().join()});`);
  return bundle(bundler, { app, entry, outfile: `${entry}.js`, platform: 'browser', minify: true });
}

test('the main decorators and the web converter, with their dependencies, stay within the limit', async () => {
  const code = await bundleOf('esbuild', {
    firecodable: ['DocumentId', 'ExplicitNull', 'Field', 'ServerTimestamp'],
    'firecodable/firestore': ['firestoreConverter'],
  });
  const bytes = gzipSync(code, { level: 9 }).length;
  console.log(`Minified by esbuild and gzipped, without Firebase: ${bytes} bytes.`);
  expect(bytes).toBeLessThanOrEqual(MAX_GZIPPED_BYTES);
});

describe.each(Object.keys(BUNDLERS) as Bundler[])('%s', (bundler) => {
  const holds = async (text: string, imports: Record<string, string[]>): Promise<boolean> =>
    (await bundleOf(bundler, imports)).replaceAll('`', '"').includes(text);

  test.each([
    ['firecodable/firestore', 'firestoreConverter'],
    ['firecodable/firestore/lite', 'firestoreConverter'],
    ['firecodable/firestore/admin', 'firestoreConverter'],
    ['firecodable/firestore/react-native', 'firestoreConverter'],
    ['firecodable/database', 'databaseConverter'],
    ['firecodable/database/admin', 'databaseConverter'],
    ['firecodable/database/react-native', 'databaseConverter'],
  ])('bundles the repository of %s only when it is imported', async (from, converter) => {
    expect(await holds(IN_REPOSITORY, { [from]: [converter] })).toBe(false);
    expect(await holds(IN_REPOSITORY, { [from]: [converter, 'repository'] })).toBe(true);
  });

  test('bundles the mapper only with a converter', async () => {
    expect(await holds(IN_MAPPER, { firecodable: ['DocumentId', 'Field'] })).toBe(false);
    expect(await holds(IN_MAPPER, { firecodable: ['jsonConverter'] })).toBe(true);
  });

  test("bundles the Realtime Database's handling of empty values only with its converter", async () => {
    expect(await holds(IN_PRUNING, { 'firecodable/firestore': ['firestoreConverter'] })).toBe(false);
    expect(await holds(IN_PRUNING, { 'firecodable/database': ['databaseConverter'] })).toBe(true);
  });

  // class-transformer's @Type needs it, in a model that uses none of our decorators too.
  test('keeps reflect-metadata whatever is imported from the root entry', async () => {
    expect(await holds(IN_REFLECT_METADATA, { firecodable: [] })).toBe(true);
  });
});
