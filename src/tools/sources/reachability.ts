import { once } from 'node:events';
import { connect } from 'node:net';
import type { App } from 'firebase-admin/app';
import type { Database } from 'firebase-admin/database';
import { ToolError } from '../tool-error.js';

// The SDKs retry without end, so these checks come first.

const PATIENCE_MILLIS = 15_000;

/** Throws unless something listens at the emulator that an environment variable names. */
export async function checkEmulator(variable: string): Promise<void> {
  const address = process.env[variable] ?? '';
  try {
    const { hostname, port } = new URL(`http://${address}`);
    const socket = connect(Number(port || 80), hostname.replace(/^\[|\]$/g, ''));
    await once(socket, 'connect', { signal: AbortSignal.timeout(PATIENCE_MILLIS) }).finally(() =>
      socket.destroy(),
    );
  } catch (cause) {
    throw new ToolError(`No emulator answers at ${address}. Start it, or unset ${variable}.`, { cause });
  }
}

/** Throws unless the app's credentials give a token. */
export async function checkCredentials({ options }: App): Promise<void> {
  try {
    await options.credential?.getAccessToken();
  } catch (cause) {
    throw new ToolError(
      'There are no usable credentials. Run "gcloud auth application-default login", or set GOOGLE_APPLICATION_CREDENTIALS. ' +
        'For an emulator, set FIRESTORE_EMULATOR_HOST or FIREBASE_DATABASE_EMULATOR_HOST.',
      { cause },
    );
  }
}

/** Throws unless the Realtime Database's connection opens in time. */
export async function checkConnection(database: Database): Promise<void> {
  const connected = database.ref('.info/connected');
  const isOpen = await new Promise<boolean>((resolve) => {
    setTimeout(resolve, PATIENCE_MILLIS, false).unref();
    connected.on('value', (snapshot) => snapshot.val() === true && resolve(true));
  });
  connected.off();
  if (!isOpen) {
    throw new ToolError('The Realtime Database does not answer. Check --database-url, and the network.');
  }
}
