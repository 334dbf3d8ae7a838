import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

// These suites run twice: on the ordinary mapper, and on generated code.
const BEHAVIOUR = [
  'test/{declaring,field-types,binding,reading,writing,errors,origin,migrations,changes}/**/*.test.ts',
  'test/{json,firestore,database,functions,repository,released}/**/*.test.ts',
];

const COPIES = fileURLToPath(new URL('src/declaring/class-transformer/copies-for-node.ts', import.meta.url));

export default defineConfig({
  resolve: {
    tsconfigPaths: true,
    // Without the alias, the package's `imports` field would win, and the tests would need a build.
    alias: { '#class-transformer-copies': COPIES },
    // The Functions example has copies of its own once it is set up.
    dedupe: ['firebase', 'firebase-admin', 'firebase-functions'],
  },
  test: {
    globalSetup: ['test/support/global-setup.ts'],
    env: { METADATA_SERVER_DETECTION: 'none' },
    testTimeout: 60_000,
    projects: [
      {
        extends: true,
        test: { name: 'ordinary', include: BEHAVIOUR, setupFiles: ['test/support/never-compile.ts'] },
      },
      {
        extends: true,
        test: { name: 'generated', include: BEHAVIOUR, setupFiles: ['test/support/compile-at-once.ts'] },
      },
      {
        extends: true,
        test: {
          name: 'project',
          include: ['test/**/*.test.ts'],
          exclude: [...BEHAVIOUR, 'test/{browser,package}/**'],
        },
      },
    ],
  },
});
