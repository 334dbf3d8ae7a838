import { isV1, triggerOf, type CloudFunction, type EventTrigger } from '../cloud-function.js';
import type { PostedEvent } from './trigger-relay.js';

interface V1Event {
  data: unknown;
  context: { resource: { name: string } };
}

/** Has the Firestore emulator post the events that a function asks for, under the given id. */
export async function registerTrigger(
  fn: CloudFunction,
  { projectId, id, name }: { projectId: string; id: string; name: string },
): Promise<void> {
  const trigger = triggerOf(fn, 'firestore');
  if (!trigger) throw new Error(`${name} is not a Firestore function.`);
  const project = `http://${String(process.env.FIRESTORE_EMULATOR_HOST)}/emulator/v1/projects/${projectId}`;
  const response = await (isV1(fn)
    ? fetch(`${project}/triggers/${id}`, { method: 'PUT', body: describeV1(trigger) })
    : fetch(`${project}/eventarcTrigger?eventarcTriggerId=${id}`, {
        method: 'POST',
        body: describeV2(trigger),
      }));
  const answer = await response.text();
  if (!response.ok) throw new Error(`The Firestore emulator refused the trigger of ${name}: ${answer}`);
}

/** Turns what the emulator posted into the arguments that the Cloud Functions runtime would pass. */
export function rawEventFor(fn: CloudFunction, { headers, body }: PostedEvent): unknown[] {
  if (isV1(fn)) {
    const { data, context } = JSON.parse(body) as V1Event;
    return [data, { ...context, resource: context.resource.name }];
  }
  const attributes = Object.entries(headers)
    .filter(([header]) => header.startsWith('ce-'))
    .map(([header, value]) => [header.slice('ce-'.length), asUtf8(String(value))] as const);
  return [{ ...Object.fromEntries(attributes), data: Buffer.from(body, 'base64') }];
}

// The emulator writes headers in UTF-8 and Node reads them as Latin-1, which garbles a document's id.
function asUtf8(header: string): string {
  return Buffer.from(header, 'latin1').toString();
}

function describeV1({ eventType, eventFilters }: EventTrigger): string {
  return JSON.stringify({
    eventTrigger: { eventType, resource: eventFilters.resource, service: 'firestore.googleapis.com' },
  });
}

function describeV2({ eventType, eventFilters, eventFilterPathPatterns }: EventTrigger): string {
  const value = eventFilterPathPatterns.document ?? eventFilters.document;
  return JSON.stringify({ eventType, ...eventFilters, document: { value, matchType: 'PATH_PATTERN' } });
}
