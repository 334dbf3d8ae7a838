import { randomUUID } from 'node:crypto';
import {
  callWithRawEvent,
  isV1,
  setFunctionsEnvironment,
  triggerOf,
  type CloudFunction,
} from './cloud-function.js';
import { fromJson, toJson } from './database/json.js';
import { changesBetween, isBranch, parsePath, treeAt, type Tree } from './database/tree.js';
import { PROJECT_ID } from './project.js';

/** What a write did to one place. A side that is left out, or null, holds no data. */
export interface DatabaseChange {
  path: string;
  before?: unknown;
  after?: unknown;
}

/**
 * Calls a v1 or v2 Realtime Database function with the raw event for a change, and gives what it returns.
 * The event is built here: the stand-in fires no triggers. Its instance is named after `GCLOUD_PROJECT`, which
 * defaults to {@link PROJECT_ID}.
 *
 * @throws If the function is not for this kind of change, such as `onCreate` where data existed.
 */
export async function callDatabaseTrigger(fn: CloudFunction, change: DatabaseChange): Promise<unknown> {
  const instance = process.env.GCLOUD_PROJECT ?? PROJECT_ID;
  setFunctionsEnvironment(instance);
  const eventType = triggerOf(fn, 'database')?.eventType;
  if (eventType === undefined) throw new Error('This is not a Realtime Database function.');

  const now = new Date();
  const before = fromJson(change.before, null, now.getTime());
  const after = fromJson(change.after, before, now.getTime());
  const kind = kindOfChange(before, after);
  if (!new RegExp(`\\.(${kind}d?|write|written)$`).test(eventType)) {
    throw new Error(`A function for ${eventType} is not called when data is ${kind}d.`);
  }

  const data = { data: toJson(before), delta: deltaBetween(before, after) };
  const ref = parsePath(change.path).join('/');
  const [id, time] = [randomUUID(), now.toISOString()];
  if (isV1(fn)) {
    const resource = `projects/_/instances/${instance}/refs/${ref}`;
    return callWithRawEvent(fn, data, { eventId: id, timestamp: time, eventType, resource });
  }
  return callWithRawEvent(fn, {
    id,
    time,
    type: eventType,
    instance,
    ref,
    firebasedatabasehost: 'firebaseio.com',
    data,
  });
}

function kindOfChange(before: Tree, after: Tree): 'create' | 'update' | 'delete' {
  if (!differ(before, after)) throw new Error('No function is called when the data stays the same.');
  if (before === null) return 'create';
  return after === null ? 'delete' : 'update';
}

// firebase-functions merges the delta into the old data, so a removed key has to be in it, as null.
function deltaBetween(before: Tree, after: Tree): unknown {
  if (!isBranch(before) || !isBranch(after)) return toJson(after);
  const keys = new Set([...before.keys(), ...after.keys()]);
  return Object.fromEntries(
    [...keys]
      .map((key) => [key, treeAt(before, [key]), treeAt(after, [key])] as const)
      .filter(([, old, current]) => differ(old, current))
      .map(([key, old, current]) => [key, deltaBetween(old, current)]),
  );
}

function differ(before: Tree, after: Tree): boolean {
  return changesBetween(before, after).length > 0;
}
