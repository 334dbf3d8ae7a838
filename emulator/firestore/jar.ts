import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';

// Version 15 of the Firebase CLI fetches an emulator that needs Java 21.
const DOWNLOAD_COMMAND = 'npx --yes firebase-tools@14 setup:emulators:firestore';
const DOWNLOAD_TIMEOUT_MS = 10 * 60_000;

/** What to tell someone who has no Firestore emulator. */
export const NO_FIRESTORE_JAR =
  `No Firestore emulator was found. Install Java and run \`${DOWNLOAD_COMMAND}\`, ` +
  "or set FIRESTORE_EMULATOR_BINARY_PATH to the emulator's JAR.";

/**
 * The path of an installed Firestore emulator: the one that the environment names, else the Firebase CLI's,
 * else the Google Cloud CLI's.
 */
export function findFirestoreJar(): string | undefined {
  return namedJar() ?? firebaseCliJar() ?? cloudCliJar();
}

/** Has the Firebase CLI fetch the emulator, unless there is no Java to run it. Gives its path on success. */
export function downloadFirestoreJar(): string | undefined {
  if (spawnSync('java', ['-version']).status !== 0) return undefined;
  console.warn(`No Firestore emulator is installed. Downloading it with \`${DOWNLOAD_COMMAND}\`.`);
  // Windows runs npx only through a shell.
  spawnSync(DOWNLOAD_COMMAND, { shell: true, stdio: 'inherit', timeout: DOWNLOAD_TIMEOUT_MS });
  return firebaseCliJar();
}

function namedJar(): string | undefined {
  const jar = process.env.FIRESTORE_EMULATOR_BINARY_PATH;
  if (!jar) return undefined;
  if (!existsSync(jar)) throw new Error(`FIRESTORE_EMULATOR_BINARY_PATH names ${jar}, which does not exist.`);
  return jar;
}

function firebaseCliJar(): string | undefined {
  const cache = process.env.FIREBASE_EMULATORS_PATH || join(homedir(), '.cache', 'firebase', 'emulators');
  if (!existsSync(cache)) return undefined;
  const newest = readdirSync(cache)
    .filter((name) => /^cloud-firestore-emulator.*\.jar$/.test(name))
    .sort(new Intl.Collator('en', { numeric: true }).compare)
    .at(-1);
  return newest && join(cache, newest);
}

function cloudCliJar(): string | undefined {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, 'gcloud'))
    .filter((link) => existsSync(link))
    .map((link) =>
      join(realpathSync(link), '../../platform/cloud-firestore-emulator/cloud-firestore-emulator.jar'),
    )
    .find((jar) => existsSync(jar));
}
