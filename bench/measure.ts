import { Bench } from 'tinybench';

const ROUNDS = 15;
const MILLIS_PER_TURN = 25;

/** The middle value. */
export function median(values: readonly number[]): number {
  return [...values].sort((left, right) => left - right)[values.length >> 1] ?? NaN;
}

/** A task that maps every input, and keeps the results so that the engine cannot skip making them. */
export function mapping<Input>(inputs: readonly Input[], map: (input: Input) => unknown): () => void {
  const results = new Array<unknown>(inputs.length);
  return () => inputs.forEach((input, index) => (results[index] = map(input)));
}

/** Nanoseconds per call of each task. The tasks take turns, so that a slow moment of the machine hits them alike. */
export function race(tasks: Record<string, () => void>): Record<string, number> {
  const times = new Map(Object.keys(tasks).map((name) => [name, [] as number[]]));
  for (let round = 0; round < ROUNDS; round++) {
    const bench = new Bench({ time: MILLIS_PER_TURN, iterations: 2, warmup: round === 0, throws: true });
    // A task inherits the garbage of the one before it, so the order rotates.
    const all = Object.entries(tasks);
    const first = round % all.length;
    for (const [name, task] of [...all.slice(first), ...all.slice(0, first)]) {
      bench.add(name, task, { async: false });
    }
    for (const { name, result } of bench.runSync()) {
      if (result.state === 'completed') times.get(name)?.push(result.latency.mean * 1e6);
    }
  }
  return Object.fromEntries(Array.from(times, ([name, each]) => [name, median(each)]));
}

/** The bytes of heap that the result of `make` keeps alive. */
export function retainedBytes(make: () => unknown): number {
  const { gc } = globalThis;
  if (!gc) throw new Error('Run with --expose-gc.');
  const heapUsed = (): number => (gc(), gc(), process.memoryUsage().heapUsed);
  const held: unknown[] = [];
  const samples = Array.from({ length: 5 }, () => {
    const before = heapUsed();
    held.push(make());
    return heapUsed() - before;
  });
  held.length = 0;
  return median(samples);
}
