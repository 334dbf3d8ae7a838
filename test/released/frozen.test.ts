import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';

const FROZEN_FOLDERS = ['format-1', 'program'];

// Git may check files out with either line end.
const read = (path: string) => readFileSync(new URL(path, import.meta.url), 'utf8').replaceAll('\r\n', '\n');
const checksumOf = (path: string) => createHash('sha256').update(read(path)).digest('hex');

const files = FROZEN_FOLDERS.flatMap((folder) =>
  readdirSync(new URL(folder, import.meta.url), { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.(ts|json)$/.test(name))
    .map((name) => `${folder}/${name.replaceAll('\\', '/')}`),
);

const listed = new Map(
  read('SHA256SUMS')
    .trim()
    .split('\n')
    .map((line) => line.split(/ +/).reverse() as [string, string]),
);

it('has every released file as it was', () => {
  const changed = [...listed].filter(([path, sum]) => !files.includes(path) || checksumOf(path) !== sum);
  const remedy =
    'These files record what was released. Restore them, fix the library, and add a new file for anything new';
  expect(
    changed.map(([path]) => path),
    remedy,
  ).toEqual([]);
});

it('has a checksum for every released file', () => {
  const missing = files.filter((path) => !listed.has(path)).map((path) => `${checksumOf(path)}  ${path}`);
  expect(missing, 'Add these lines to test/released/SHA256SUMS').toEqual([]);
});
