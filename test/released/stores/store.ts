import { ID, type Sample, SERVER_TIME, type Target } from '../format-1/sample.js';

/** One store through one SDK. It holds one document, and speaks of its data as the fixtures do. */
export interface Store extends Target {
  /** Replaces the document, past the SDK. */
  put(data: object): Promise<void>;
  /** The document, past the SDK. */
  get(): Promise<unknown>;
  /** Reads and writes the document with the sample's converter. Each call maps it `times` times. */
  map(sample: Sample, compile: boolean, times: number): Mapping;
  close(): Promise<void>;
}

export interface Mapping {
  read(): Promise<object>;
  write(value: object): Promise<void>;
}

export const PATH = `samples/${ID}`;

/** The result of the last of so many calls. */
export function repeat<T>(times: number, action: () => T): T {
  for (let call = 1; call < times; call++) action();
  return action();
}

/** A time close to now is a server's stamp, which the fixtures hold as a fixed time. */
export function steadyTime(millis: number): number {
  return Math.abs(millis - Date.now()) < 3_600_000 ? SERVER_TIME.getTime() : millis;
}

/** What the store holds after the sample is written. A sample with a seed is first read from that. */
export async function storedForm(store: Store, sample: Sample, mapping: Mapping): Promise<unknown> {
  if (!sample.seed) return written(store, mapping, sample.value);
  await store.put(sample.seed);
  return written(store, mapping, await mapping.read());
}

/** What the store holds after a write. The marker shows up if that write did nothing. */
export async function written(store: Store, mapping: Mapping, value: object): Promise<unknown> {
  await store.put({ notWritten: true });
  await mapping.write(value);
  return store.get();
}
