import { cpSync, existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { PROJECT_ID } from '../../emulator/project.js';
import config from '../../firebase.json' with { type: 'json' };
import { run } from './run.js';

const { source: folder, ignore } = config.functions;

/** Whether `firebase.json` keeps a file of this name out of a deploy. Its only wildcard is a leading star. */
function isIgnored(name: string): boolean {
  return ignore.some((pattern) =>
    pattern.startsWith('*') ? name.endsWith(pattern.slice(1)) : name === pattern,
  );
}

test('what the Functions example uploads installs elsewhere, and loads without the web SDK', async () => {
  await run(inject('source'), 'npm', 'run', 'setup', '--prefix', folder);
  const example = join(inject('source'), folder);
  const upload = join(inject('workspace'), 'functions-upload');
  cpSync(example, upload, { recursive: true, filter: (path) => !isIgnored(basename(path)) });

  await run(upload, 'npm', 'ci', '--omit=dev', '--no-audit', '--no-fund');

  expect(existsSync(join(upload, 'node_modules/firebase'))).toBe(false);
  const script = `
    process.env.GCLOUD_PROJECT = '${PROJECT_ID}';
    process.env.METADATA_SERVER_DETECTION = 'none';
    import(require('node:url').pathToFileURL(require.resolve('./'))).then((entry) => console.log(Object.keys(entry).join()));`;
  expect(await run(upload, process.execPath, '--eval', script)).toBe('totalOrder');
});
