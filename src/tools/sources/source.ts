import type { Store } from '../../contracts/store.js';
import type { StoredDocument } from '../../mapper/mapper.js';
import type { Shard } from '../shards.js';

/** A document that a scan found. */
export interface Found extends StoredDocument {
  readonly id: string;
  readonly ref: { readonly path: string };
}

/** The page of a scan that does not wait for writes. Firestore's is streamed, so its size costs no memory. */
export const READING_PAGE_SIZE = 25_000;

/** How much of a path to scan. */
export interface ScanOptions {
  readonly shard: Shard;
  /** The most documents that one request asks for. */
  readonly pageSize: number;
}

/** Makes the new data of a document, which shares all unchanged parts with the old. Undefined leaves it alone. */
export type Rewrite = (document: Found) => unknown;

/** What became of a document: `failed` has the reason that the database refused this one write. */
export type WriteResult = 'written' | 'unchanged' | 'deleted' | { readonly failed: string };

/** Writes scanned documents, and never over a change that someone else has made since. */
export interface Writer {
  /** Writes `data`, or else what `rewrite` makes of the newest version. It may wait for `flush`. */
  write(document: Found, data: unknown, rewrite: Rewrite): Promise<WriteResult>;
  /** Sends all that waits. */
  flush(): void;
}

/** One database, as the jobs see it. */
export interface Source {
  readonly store: Store;
  /** Which database this is, in words. */
  readonly name: string;
  /** Throws a `ToolError` if the database cannot be reached. */
  check(): Promise<void>;
  /** The documents under a path, in the order of their ids. It holds no more than one page. */
  scan(pattern: readonly string[], options: ScanOptions): AsyncIterable<Found>;
  /** A writer for one of the runs that share the database's limits. */
  writer(shard: Shard): Writer;
}
