/** A v1 or v2 function from firebase-functions, as its runtime sees it. */
export interface CloudFunction {
  (...rawEvent: never[]): unknown;
  readonly __endpoint: {
    platform?: string;
    eventTrigger?: Partial<EventTrigger>;
  };
}

/** The events that a function asks for. */
export interface EventTrigger {
  eventType: string;
  eventFilters: Record<string, unknown>;
  eventFilterPathPatterns: Record<string, unknown>;
}

/** Sets what the Cloud Functions runtime would. A v1 function cannot even describe its trigger without it. */
export function setFunctionsEnvironment(projectId: string): void {
  const databaseHost = process.env.FIREBASE_DATABASE_EMULATOR_HOST ?? '127.0.0.1';
  process.env.GCLOUD_PROJECT = projectId;
  process.env.FIREBASE_CONFIG = JSON.stringify({
    projectId,
    databaseURL: `http://${databaseHost}/?ns=${projectId}`,
  });
}

/** The trigger of a function, or undefined when it is not one of the given product's. */
export function triggerOf(fn: CloudFunction, product: 'firestore' | 'database'): EventTrigger | undefined {
  const { eventType, eventFilters = {}, eventFilterPathPatterns = {} } = fn.__endpoint.eventTrigger ?? {};
  return eventType?.includes(`.${product}`)
    ? { eventType, eventFilters, eventFilterPathPatterns }
    : undefined;
}

/** Whether a function takes `(data, context)`, as v1 does, and not one CloudEvent. */
export function isV1(fn: CloudFunction): boolean {
  return fn.__endpoint.platform === 'gcfv1';
}

/** Calls a function with a raw event. Unlike `fn.run`, this goes through firebase-functions' decoding. */
export async function callWithRawEvent(fn: CloudFunction, ...rawEvent: unknown[]): Promise<unknown> {
  return await fn(...(rawEvent as never[]));
}
