import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished, vi } from 'vitest';
import { WebSocket } from 'ws';
import { serveOnLoopback, textOf } from '../../emulator/loopback.js';

/** A slow link between the Realtime Database and its clients. */
export interface Relay {
  /** The action of each listen (`q`), put or transaction (`p`) and update (`m`), in the order sent. */
  actions: string[];
  /** Runs while such a request is on its way, which then waits for it. */
  onRequest: (action: string) => unknown;
  /** Runs while the reply to such a request is on its way. */
  onReply: (action: string) => unknown;
  /** Breaks every connection, and loses what is on its way. The clients connect again by themselves. */
  cut(): void;
}

/** Puts a relay with a round trip of 40 ms in front of the clients that connect from now on. */
export async function relayDatabase(): Promise<Relay> {
  const host = process.env.FIREBASE_DATABASE_EMULATOR_HOST;
  const clients = new Set<WebSocket>();
  const relay: Relay = {
    actions: [],
    onRequest: () => undefined,
    onReply: () => undefined,
    cut: () => clients.forEach((client) => client.terminate()),
  };
  const service = await serveOnLoopback(
    (_, response) => response.writeHead(404).end(),
    (client, { url, headers: { authorization } }) => {
      const server = new WebSocket(`ws://${host}${url}`, { headers: authorization ? { authorization } : {} });
      clients.add(client);
      server.on('error', () => client.terminate());
      client.on('close', () => server.terminate());

      function forward(from: WebSocket, to: WebSocket, inspect: (message: string) => unknown): void {
        let last: Promise<unknown> = Promise.resolve();
        from.on('message', (data) => {
          last = Promise.all([last, sleep(20)]).then(async () => {
            if (client.readyState === WebSocket.OPEN) await inspect(textOf(data));
            if (client.readyState === WebSocket.OPEN) to.send(textOf(data));
          });
        });
      }

      const actions = new Map<string | undefined, string>();
      const numberOf = (message: string) => /"r":(\d+)/.exec(message)?.[1];
      forward(client, server, (message) => {
        const action = /"a":"([qpm])"/.exec(message)?.[1];
        if (!action) return undefined;
        actions.set(numberOf(message), action);
        relay.actions.push(action);
        return relay.onRequest(action);
      });
      forward(server, client, (message) => {
        const action = actions.get(numberOf(message));
        return action && relay.onReply(action);
      });
    },
  );
  vi.stubEnv('FIREBASE_DATABASE_EMULATOR_HOST', service.host);
  onTestFinished(() => {
    vi.unstubAllEnvs();
    return service.stop();
  });
  return relay;
}

/** A hook for a relay that runs at the first request or reply of one action. */
export function atFirst(action: string, run: () => unknown): (action: string) => unknown {
  let hasRun = false;
  return (each) => {
    if (each !== action || hasRun) return undefined;
    hasRun = true;
    return run();
  };
}
