import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Server, type Socket } from 'node:net';
import { deleteApp, initializeApp } from 'firebase/app';
import { connectDatabaseEmulator, getDatabase, increment, ref, set, update } from 'firebase/database';
import { DocumentId, Field } from 'firecodable';
import { databaseConverter, repository } from 'firecodable/database';
import { startDatabaseStandIn } from '../emulator/database/server.js';
import { LOOPBACK } from '../emulator/loopback.js';
import { median } from './measure.js';
import { printTable, ratio } from './report.js';

const ROUNDS = 10;
const UPDATES = 20;
const ROUND_TRIP_MILLIS = 40;

class Counter {
  @DocumentId() id?: string;
  @Field(String) name!: string;
  @Field(Number) count!: number;
}

async function startSlowLink(port: number): Promise<Server> {
  function forward(from: Socket, to: Socket): void {
    from.setNoDelay();
    from.on('data', (chunk) => setTimeout(() => to.write(chunk), ROUND_TRIP_MILLIS / 2));
    from.on('error', () => to.destroy()).on('close', () => to.destroy());
  }
  const link = createServer((client) => {
    const server = connect(port, LOOPBACK);
    forward(client, server);
    forward(server, client);
  }).listen(0, LOOPBACK);
  await once(link, 'listening');
  return link;
}

/** Many updates of one Realtime Database child at once, through a repository and through the SDK. */
export async function benchUpdates(): Promise<void> {
  const server = await startDatabaseStandIn();
  const link = await startSlowLink(Number(new URL(`http://${server.host}`).port));
  const { port } = link.address() as AddressInfo;
  const app = initializeApp({
    projectId: 'demo-bench',
    databaseURL: `http://${LOOPBACK}:${port}?ns=demo-bench`,
  });
  try {
    const database = getDatabase(app);
    connectDatabaseEmulator(database, LOOPBACK, port);
    const child = ref(database, 'counters/a');
    const counters = repository(databaseConverter(Counter), ref(database, 'counters'));
    await set(child, { name: 'A', count: 0 });
    const contenders = [
      { write: () => update(child, { count: increment(1) }), times: [] as number[] },
      { write: () => counters.update('a', { count: increment(1) }), times: [] as number[] },
    ];
    for (let round = 0; round < ROUNDS; round++) {
      for (const { write, times } of round % 2 === 0 ? contenders : [...contenders].reverse()) {
        const start = performance.now();
        await Promise.all(Array.from({ length: UPDATES }, write));
        times.push(performance.now() - start);
      }
    }
    const [plain = NaN, ours = NaN] = contenders.map(({ times }) => median(times));
    printTable(`${UPDATES} updates of one child at once, with a round trip of ${ROUND_TRIP_MILLIS} ms`, [
      { SDK: `${plain.toFixed(0)} ms`, Repository: `${ours.toFixed(0)} ms`, Ratio: ratio(ours / plain) },
    ]);
  } finally {
    await deleteApp(app);
    link.close();
    await server.stop();
  }
}
