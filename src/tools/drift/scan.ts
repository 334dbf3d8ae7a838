import type { Mapper } from '../../mapper/mapper.js';
import { type Config, type DatabaseKind, entriesOf, type Entry, mapperOf } from '../config.js';
import { parseShard, type Shard } from '../shards.js';
import { type ConnectionOptions, withSources } from '../sources/connect.js';
import type { Found, Source } from '../sources/source.js';

/** Options of `audit` and `migrate`. */
export interface ScanningOptions extends ConnectionOptions {
  /** The keys of the config to work on. The default is all. */
  readonly paths?: readonly string[];
  /** The part of the work to do, as in `2/8`. */
  readonly shard?: string | undefined;
  /** Hears, after each document, how many a path has had so far. */
  readonly onProgress?: (path: string, documents: number) => void;
}

/** What a report says of each entry of the config. */
export interface Scanned {
  readonly store: DatabaseKind;
  readonly path: string;
  readonly documents: number;
}

/** One entry of the config, ready to be scanned. */
export interface Scan {
  readonly mapper: Mapper;
  readonly source: Source;
  readonly shard: Shard;
  /** Visits each document, and waits only where `visit` gives a promise. */
  readonly run: (pageSize: number, visit: (document: Found) => Promise<void> | undefined) => Promise<Scanned>;
}

/** Connects, and runs a job with a scan for each chosen entry. A mistake in any model is thrown before the job starts. */
export async function withScans<Result>(
  config: Config,
  options: ScanningOptions,
  job: (scans: readonly Scan[]) => Promise<Result>,
): Promise<Result> {
  const [entries, shard] = [entriesOf(config, options.paths), parseShard(options.shard)];

  function scanOf(entry: Entry, source: Source): Scan {
    const { store, path, segments } = entry;
    const run: Scan['run'] = async (pageSize, visit) => {
      let documents = 0;
      for await (const document of source.scan(segments, { shard, pageSize })) {
        const waiting = visit(document);
        if (waiting) await waiting;
        options.onProgress?.(path, documents + 1);
        documents++;
      }
      return { store, path, documents };
    };
    return { mapper: mapperOf(entry, source.store), source, shard, run };
  }

  const stores = entries.map(({ store }) => store);
  return withSources(stores, options, (sourceOf) =>
    job(entries.map((entry) => scanOf(entry, sourceOf(entry.store)))),
  );
}
