import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { OLDEST_SDKS } from '../../scripts/sdk-sets.js';
import { install } from './projects.js';

test.each(['firebase', 'firebase-admin'] as const)(
  'the range of %s starts at the oldest one tested',
  (name) => {
    const [first] = manifest.peerDependencies[name].split(' || ');
    expect(OLDEST_SDKS).toContain(first!.replace('^', `${name}@`));
  },
);

// AngularFire depends on a firebase of its own. If our range leaves that out, npm adds a second one without a
// word, and each refuses the other's objects.
test('shares one firebase with @angular/fire', async () => {
  const app = await install('angular', ['--package-lock-only', inject('tarball'), '@angular/fire@20']);
  const paths = Object.keys(JSON.parse(readFileSync(join(app, 'package-lock.json'), 'utf8')).packages);
  expect(paths).toContain('node_modules/firecodable');
  expect(paths.filter((path) => path.endsWith('node_modules/firebase'))).toEqual(['node_modules/firebase']);
});
