import { defineConfig } from 'vitest/config';

// These tests install from the npm registry, so `npm test` leaves them out.
export default defineConfig({
  test: {
    include: ['test/package/*.test.ts'],
    globalSetup: ['test/support/global-setup.ts', 'test/package/global-setup.ts'],
    // The files share their installed projects.
    fileParallelism: false,
    testTimeout: 300_000,
    hookTimeout: 900_000,
  },
});
