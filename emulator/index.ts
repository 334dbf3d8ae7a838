import { startDatabaseStandIn } from './database/server.js';
import { downloadFirestoreJar, findFirestoreJar, NO_FIRESTORE_JAR } from './firestore/jar.js';
import { startFirestoreEmulator } from './firestore/process.js';
import { startTriggerRelay, TRIGGER_RELAY_VARIABLE } from './firestore/trigger-relay.js';
import type { Service } from './loopback.js';

export { PROJECT_ID } from './project.js';

/** The backends that the SDKs in this process, and in its children, now talk to. */
export interface Emulators {
  /** Where the Firestore emulator listens. Absent when there is none. */
  firestoreHost?: string;
  /** Why there is no Firestore emulator, and how to get one. */
  firestoreMissing?: string;
  /** Where the Realtime Database stand-in listens, or the emulator that the environment named. */
  databaseHost: string;
  /** Stops what `startEmulators` started, and takes it out of the environment. */
  stop(): Promise<void>;
}

/**
 * Starts Google's Firestore emulator and the Realtime Database stand-in, and names them in `process.env`.
 * A backend that the environment already names is used as it is.
 *
 * @throws If a Firestore emulator is found and does not start, or if none is found and `REQUIRE_EMULATORS=1`.
 */
export async function startEmulators(): Promise<Emulators> {
  // Otherwise firebase-admin looks for credentials at the cloud's metadata address.
  process.env.METADATA_SERVER_DETECTION = 'none';
  const started = new Map<string, Service>();

  function publish(variable: string, service: Service): string {
    started.set(variable, service);
    process.env[variable] = service.host;
    return service.host;
  }

  async function stop(): Promise<void> {
    const newestFirst = [...started].reverse();
    started.clear();
    for (const [variable, service] of newestFirst) {
      Reflect.deleteProperty(process.env, variable);
      await service.stop();
    }
  }

  async function provideFirestore(): Promise<Pick<Emulators, 'firestoreHost' | 'firestoreMissing'>> {
    if (process.env.FIRESTORE_EMULATOR_HOST) return { firestoreHost: process.env.FIRESTORE_EMULATOR_HOST };
    const jar = findFirestoreJar() ?? downloadFirestoreJar();
    if (jar === undefined) {
      if (process.env.REQUIRE_EMULATORS === '1') {
        throw new Error(`REQUIRE_EMULATORS=1 is set. ${NO_FIRESTORE_JAR}`);
      }
      return { firestoreMissing: NO_FIRESTORE_JAR };
    }
    const relayHost = publish(TRIGGER_RELAY_VARIABLE, await startTriggerRelay());
    return {
      firestoreHost: publish('FIRESTORE_EMULATOR_HOST', await startFirestoreEmulator(jar, relayHost)),
    };
  }

  try {
    const databaseHost =
      process.env.FIREBASE_DATABASE_EMULATOR_HOST ||
      publish('FIREBASE_DATABASE_EMULATOR_HOST', await startDatabaseStandIn());
    return { ...(await provideFirestore()), databaseHost, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
