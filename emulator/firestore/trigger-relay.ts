import { once } from 'node:events';
import type { IncomingHttpHeaders } from 'node:http';
import { text } from 'node:stream/consumers';
import { WebSocket } from 'ws';
import { serveOnLoopback, textOf, urlOf, type Service } from '../loopback.js';

/** The environment variable through which other processes find the relay. */
export const TRIGGER_RELAY_VARIABLE = 'FIRESTORE_TRIGGER_RELAY_HOST';

/** One event, as the Firestore emulator posted it. */
export interface PostedEvent {
  headers: IncomingHttpHeaders;
  body: string;
}

/**
 * The Firestore emulator posts every event to one port, fixed at its start, while functions live in processes
 * that come and go. The relay takes that port and passes each event to whoever subscribed to its trigger.
 */
export function startTriggerRelay(): Promise<Service> {
  const subscribers = new Map<string, WebSocket>();
  return serveOnLoopback(
    (request, response) => {
      text(request).then(
        (body) => {
          const event: PostedEvent = { headers: request.headers, body };
          subscribers.get(urlOf(request).pathname)?.send(JSON.stringify(event));
          response.end();
        },
        () => response.destroy(),
      );
    },
    (socket, request) => {
      const { pathname } = urlOf(request);
      subscribers.set(pathname, socket);
      socket.on('close', () => subscribers.delete(pathname));
    },
  );
}

/** Receives the events of one trigger. Resolves, once subscribed, to a function that unsubscribes. */
export async function subscribeToTrigger(
  projectId: string,
  triggerId: string,
  onEvent: (event: PostedEvent) => void,
): Promise<() => void> {
  const relayHost = String(process.env[TRIGGER_RELAY_VARIABLE]);
  const socket = new WebSocket(`ws://${relayHost}/functions/projects/${projectId}/triggers/${triggerId}`);
  socket.on('message', (message) => onEvent(JSON.parse(textOf(message)) as PostedEvent));
  await once(socket, 'open');
  return () => socket.removeAllListeners('message').terminate();
}
