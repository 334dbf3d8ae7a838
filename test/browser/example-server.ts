import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { CHECKOUT } from '../../scripts/checkout.js';

/** The running example. */
export interface ExampleServer {
  url: string;
  stop(): Promise<void>;
}

/** Starts the example as `npm run example:browser` does. It uses the emulators that the environment names. */
export async function startExample(): Promise<ExampleServer> {
  const server = spawn(process.execPath, ['--import', 'tsx', 'examples/browser/start.ts'], {
    cwd: CHECKOUT,
    env: { ...process.env, NODE_ENV: 'development', NO_COLOR: '1' },
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const closed = once(server, 'close');

  async function stop(): Promise<void> {
    server.kill();
    await closed;
  }

  for await (const line of createInterface(server.stdout)) {
    const url = /http:\/\/127\.0\.0\.1:\d+/.exec(line)?.[0];
    if (url === undefined) continue;
    // Leaving the loop pauses the stream, and a server blocks once an unread pipe is full.
    setImmediate(() => server.stdout.resume());
    return { url, stop };
  }
  throw new Error('The example ended before it printed its address.');
}
