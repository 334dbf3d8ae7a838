import { randomUUID } from 'node:crypto';
import { callWithRawEvent, setFunctionsEnvironment, type CloudFunction } from './cloud-function.js';
import { rawEventFor, registerTrigger } from './firestore/trigger-protocol.js';
import { subscribeToTrigger, TRIGGER_RELAY_VARIABLE, type PostedEvent } from './firestore/trigger-relay.js';

export type { CloudFunction } from './cloud-function.js';

/** Options of {@link serveFirestoreTriggers}. */
export interface TriggerOptions {
  /** Called after each invocation, with what it threw, if anything. Without this, failures are logged. */
  onSettled?: (name: string, error?: unknown) => void;
}

/** Functions that are receiving events. */
export interface ServedTriggers {
  /** Stops delivering events, and waits for the invocations under way. */
  close(): Promise<void>;
}

/** Why {@link serveFirestoreTriggers} cannot work in this process, or undefined when it can. */
export function triggersUnavailable(): string | undefined {
  if (!process.env.FIRESTORE_EMULATOR_HOST) {
    return (
      process.env.FIRESTORE_EMULATOR_MISSING ??
      'No Firestore emulator is running. Call startEmulators() first.'
    );
  }
  if (!process.env[TRIGGER_RELAY_VARIABLE]) {
    return (
      'The Firestore emulator was started elsewhere, so its trigger events do not come here. ' +
      'Unset FIRESTORE_EMULATOR_HOST to have one started.'
    );
  }
  return undefined;
}

/**
 * Runs v1 and v2 Firestore functions in this process, on the events of Google's emulator.
 *
 * It sets `GCLOUD_PROJECT` and `FIREBASE_CONFIG`. firebase-functions binds every snapshot's `ref` to the first
 * admin app that it finds, so serve one project per process.
 */
export async function serveFirestoreTriggers(
  projectId: string,
  functions: Record<string, CloudFunction>,
  { onSettled = logFailure }: TriggerOptions = {},
): Promise<ServedTriggers> {
  const reason = triggersUnavailable();
  if (reason !== undefined) throw new Error(reason);
  setFunctionsEnvironment(projectId);
  const unsubscribers: (() => void)[] = [];
  const running = new Set<Promise<void>>();

  async function invoke(name: string, fn: CloudFunction, event: PostedEvent): Promise<void> {
    try {
      await callWithRawEvent(fn, ...rawEventFor(fn, event));
    } catch (error) {
      onSettled(name, error);
      return;
    }
    onSettled(name);
  }

  async function close(): Promise<void> {
    for (const unsubscribe of unsubscribers.splice(0)) unsubscribe();
    await Promise.all(running);
  }

  try {
    for (const [name, fn] of Object.entries(functions)) {
      // The emulator keeps a trigger after close(), so a fresh id keeps its events from later subscribers.
      const id = randomUUID();
      const unsubscribe = await subscribeToTrigger(projectId, id, (event) => {
        const invocation = invoke(name, fn, event).finally(() => running.delete(invocation));
        running.add(invocation);
      });
      unsubscribers.push(unsubscribe);
      await registerTrigger(fn, { projectId, id, name });
    }
  } catch (error) {
    await close();
    throw error;
  }
  return { close };
}

function logFailure(name: string, error?: unknown): void {
  if (error !== undefined) console.error(`The function ${name} failed.`, error);
}
