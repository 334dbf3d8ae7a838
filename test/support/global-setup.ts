import { startEmulators } from '../../emulator/index.js';

/**
 * Starts the emulators once for the whole run. Workers start later, so they inherit the environment.
 * Suites that need Firestore skip themselves when `FIRESTORE_EMULATOR_MISSING` is set.
 */
export default async function setup(): Promise<() => Promise<void>> {
  const emulators = await startEmulators();
  if (emulators.firestoreMissing !== undefined) {
    process.env.FIRESTORE_EMULATOR_MISSING = emulators.firestoreMissing;
    console.warn(`Skipping the tests that need Firestore. ${emulators.firestoreMissing}`);
  }
  return () => emulators.stop();
}
