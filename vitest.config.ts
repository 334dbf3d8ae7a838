import { defineConfig } from 'vitest/config';

const BEHAVIOUR = ['test/{model,json,firestore,database,functions,repository}/**/*.test.ts'];

export default defineConfig({
  resolve: { tsconfigPaths: true },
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
