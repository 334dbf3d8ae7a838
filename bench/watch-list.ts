import { deleteApp, initializeApp } from 'firebase-admin/app';
import { getDatabase, type Query, type Reference, ServerValue } from 'firebase-admin/database';
import { DocumentId, Field } from 'firecodable';
import { databaseConverter, watchList } from 'firecodable/database/admin';
import { startDatabaseStandIn } from '../emulator/database/server.js';
import { median } from './measure.js';
import { printTable } from './report.js';

const ROUNDS = 6;
const CHANGES_PER_TURN = 40;

class Score {
  @DocumentId() id?: string;
  @Field(String) name!: string;
  @Field(Number) points!: number;
}

const scores = databaseConverter(Score);

/** Each listens to a query, keeps what it is given, and returns the function that stops it. */
const CONTENDERS: [string, (query: Query, keep: (list: unknown) => void) => () => void][] = [
  [
    'onValue',
    (query, keep) => {
      const listener = query.on('value', (snapshot) => keep(snapshot.val()));
      return () => query.off('value', listener);
    },
  ],
  ['watchList', (query, keep) => watchList(scores, query, keep)],
];

function millisOf(run: () => void): number {
  const start = performance.now();
  run();
  return performance.now() - start;
}

// The SDK raises the events of cached data and of a local write before it returns, so no network is timed.
async function raceOn(node: Reference, size: number): Promise<Record<string, string>[]> {
  const entries = Array.from({ length: size }, (_, index) => [
    `k${index}`,
    { name: `Player ${index}`, points: index },
  ]);
  await node.set(Object.fromEntries(entries));
  const query = node.orderByChild('points');
  await new Promise((held) => query.on('value', held));
  const times = new Map<string, number[]>();
  const record = (key: string, millis: number): unknown =>
    times.set(key, [...(times.get(key) ?? []), millis]);
  const kept: unknown[] = [];

  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, listen] of round % 2 === 0 ? CONTENDERS : [...CONTENDERS].reverse()) {
      let stop = (): void => undefined;
      record(
        `First load ${name}`,
        millisOf(() => (stop = listen(query, (list) => (kept[0] = list)))),
      );
      for (let change = 0; change < CHANGES_PER_TURN; change++) {
        const child = node.child(`k${(change * 7919) % size}`);
        let written: Promise<void> | undefined;
        record(
          `One change ${name}`,
          millisOf(() => (written = child.update({ points: ServerValue.increment(size / 7) }))),
        );
        await written;
      }
      stop();
    }
  }
  query.off();
  return ['First load', 'One change'].map((what) => {
    const [plain = NaN, ours = NaN] = CONTENDERS.map(([name]) => median(times.get(`${what} ${name}`) ?? []));
    return {
      Children: String(size),
      Event: what,
      '`onValue` with `val()`': `${plain.toFixed(2)} ms`,
      '`watchList`': `${ours.toFixed(2)} ms`,
      Ratio: (ours / plain).toFixed(3),
    };
  });
}

/** A Realtime Database `watchList` against the SDK's own listener. Each change also moves its child. */
export async function benchWatchList(): Promise<void> {
  const server = await startDatabaseStandIn();
  const { FIREBASE_DATABASE_EMULATOR_HOST: outerHost } = process.env;
  process.env.FIREBASE_DATABASE_EMULATOR_HOST = server.host;
  const app = initializeApp({ projectId: 'demo-bench', databaseURL: `http://${server.host}?ns=demo-bench` });
  try {
    const database = getDatabase(app);
    const rows: Record<string, string>[] = [];
    for (const size of [2_000, 20_000]) rows.push(...(await raceOn(database.ref(`scores${size}`), size)));
    printTable('Listening to a Realtime Database query', rows);
  } finally {
    await deleteApp(app);
    await server.stop();
    if (outerHost) process.env.FIREBASE_DATABASE_EMULATOR_HOST = outerHost;
    else delete process.env.FIREBASE_DATABASE_EMULATOR_HOST;
  }
}
