/** Versions to test on, other than the locked ones. */
export interface SdkSet {
  readonly name: string;
  /** Arguments for `npm install`. */
  readonly packages: readonly string[];
  /** A major version of Node, in place of the one that is running. */
  readonly node?: string;
  readonly env?: Readonly<Record<string, string>>;
}

/** Where the peer ranges start. A fresh firebase-admin would bring a later Firestore client than an old lock file holds. */
export const OLDEST_SDKS = ['firebase@10.14.0', 'firebase-admin@12.0.0', '@google-cloud/firestore@7.1.0'];

/** The set of `npm run test:oldest`. */
export const OLDEST: SdkSet = {
  name: 'oldest',
  packages: [...OLDEST_SDKS, '@firebase/rules-unit-testing@3'],
};

/** The set of `npm run test:newest`. */
export const NEWEST: SdkSet = {
  name: 'newest',
  packages: ['firebase@13', 'firebase-admin@14', '@firebase/rules-unit-testing@6'],
  // On an older Node, npm would leave out firebase-admin's optional Firestore client.
  node: '24',
  // The BSON tests must not skip themselves here.
  env: { REQUIRE_BSON: '1' },
};
