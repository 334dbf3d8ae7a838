// Writes the stored-format fixtures with the code of this checkout. It ran once, on version 0.1.0.
import { deepStrictEqual } from 'node:assert';
import { existsSync, writeFileSync } from 'node:fs';
import { startEmulators } from '../emulator/index.js';
import { samples } from '../test/released/format-1/samples.js';
import { STORES } from '../test/released/stores/all.js';
import { type Store, storedForm } from '../test/released/stores/store.js';

const fileOf = (kind: string) => new URL(`../test/released/format-1/${kind}.json`, import.meta.url);

async function fixturesOf(stores: (() => Promise<Store>)[]): Promise<object> {
  const fixtures: Record<string, unknown> = {};
  for (const open of stores) {
    const store = await open();
    try {
      for (const [name, sampleFor] of Object.entries(samples)) {
        const sample = sampleFor(store);
        if (!sample) continue;
        const stored = await storedForm(store, sample, store.map(sample, false, 1));
        // The SDKs of one store share a fixture, so they must agree.
        deepStrictEqual(stored, (fixtures[name] ??= stored));
      }
    } finally {
      await store.close();
    }
  }
  return fixtures;
}

if (Object.keys(STORES).some((kind) => existsSync(fileOf(kind)))) {
  console.error(
    'The fixtures exist, and record what a release stored. Give a new format a folder of its own.',
  );
  process.exit(1);
}

process.env.REQUIRE_EMULATORS = '1';
const emulators = await startEmulators();
try {
  const files = new Map<URL, object>();
  for (const [kind, stores] of Object.entries(STORES)) {
    files.set(fileOf(kind), await fixturesOf(Object.values(stores)));
  }
  for (const [file, fixtures] of files) {
    writeFileSync(file, `${JSON.stringify(fixtures, null, 2)}\n`, { flag: 'wx' });
  }
} finally {
  await emulators.stop();
}
