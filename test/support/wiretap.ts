import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { pipeline } from 'node:stream';
import { onTestFinished, vi } from 'vitest';
import { WebSocket } from 'ws';
import { LOOPBACK, serveOnLoopback, textOf } from '../../emulator/loopback.js';

function redirect(variable: string, host: string): void {
  vi.stubEnv(variable, host);
  onTestFinished(() => void vi.unstubAllEnvs());
}

/** Relays the clients that connect from now on to the Firestore emulator, and keeps what they send. */
export async function tapFirestore(): Promise<{ sent(): string }> {
  const emulator = new URL(`http://${process.env.FIRESTORE_EMULATOR_HOST}`);
  const connections = new Map<Socket, Buffer[]>();
  const server = createServer((client) => {
    const chunks: Buffer[] = [];
    connections.set(client, chunks);
    client.on('data', (chunk) => chunks.push(chunk));
    pipeline(client, connect(Number(emulator.port), emulator.hostname), client, () => undefined);
  }).listen(0, LOOPBACK);
  await once(server, 'listening');
  onTestFinished(() => {
    server.close();
    for (const client of connections.keys()) client.destroy();
  });
  redirect('FIRESTORE_EMULATOR_HOST', `${LOOPBACK}:${(server.address() as AddressInfo).port}`);
  return { sent: () => Buffer.concat([...connections.values()].flat()).toString('latin1') };
}

/** What the Realtime Database's clients have asked for. */
export interface DatabaseTap {
  /** The action and path of each request for data, such as `g /books/dune`. */
  requests: string[];
  /** The most requests that waited for their replies at one time. */
  mostAtOnce: number;
}

/** Relays the clients that connect from now on to the Realtime Database, and keeps their requests. */
export async function tapDatabase(): Promise<DatabaseTap> {
  const host = process.env.FIREBASE_DATABASE_EMULATOR_HOST;
  const tap: DatabaseTap = { requests: [], mostAtOnce: 0 };
  const waiting = new Set<string | undefined>();
  const numberOf = (message: string) => /"r":(\d+)/.exec(message)?.[1];
  const relay = await serveOnLoopback(
    (_, response) => response.writeHead(404).end(),
    (client, { url, headers: { authorization } }) => {
      const server = new WebSocket(`ws://${host}${url}`, { headers: authorization ? { authorization } : {} });
      server.on('error', () => client.terminate());
      client.on('close', () => server.terminate());
      server.on('message', (data) => {
        waiting.delete(numberOf(textOf(data)));
        client.send(textOf(data));
      });
      client.on('message', (data) => {
        const message = textOf(data);
        const [, action, path] = /"a":"(\w)","b":\{"p":"([^"]*)"/.exec(message) ?? [];
        if (action) {
          tap.requests.push(`${action} ${path}`);
          tap.mostAtOnce = Math.max(tap.mostAtOnce, waiting.add(numberOf(message)).size);
        }
        server.send(message);
      });
    },
  );
  onTestFinished(() => relay.stop());
  redirect('FIREBASE_DATABASE_EMULATOR_HOST', relay.host);
  return tap;
}
