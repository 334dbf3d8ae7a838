import { defineConfig, type UserConfig } from 'tsdown';

const shared: UserConfig = {
  fixedExtension: true,
  platform: 'neutral',
  target: 'es2022',
  // The package's `imports` field picks the copies of class-transformer's store that a host can load.
  deps: { neverBundle: ['#class-transformer-copies'] },
};

export default defineConfig([
  {
    ...shared,
    entry: {
      index: 'src/index.ts',
      dates: 'src/dates.ts',
      firestore: 'src/firestore/web.ts',
      'firestore-lite': 'src/firestore/lite.ts',
      'firestore-admin': 'src/firestore/admin.ts',
      database: 'src/database/web.ts',
      'database-admin': 'src/database/admin.ts',
    },
    format: ['esm', 'cjs'],
    dts: true,
  },
  { ...shared, entry: 'src/model/class-transformer/copies-for-node.ts', format: ['esm', 'cjs'], dts: false },
  { ...shared, entry: 'src/model/class-transformer/copies-for-bundlers.ts', format: 'esm', dts: false },
]);
