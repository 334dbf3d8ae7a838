import type { StoredChange } from '../changes/patch.js';
import type { Located } from '../errors/location.js';
import type { StoredDocument } from '../mapper/mapper.js';
import type { Data } from '../values/plain-data.js';

/** All that a repository needs from a database. Paths start at its root, so relations can lead anywhere. */
export interface Collection<Query> {
  readonly path: string;
  readonly newId: () => string;

  /** How many documents one `getAll` takes. */
  readonly batchSize: number;
  /** The documents in the order asked. An absent one has no data. */
  readonly getAll: (paths: string[]) => Promise<StoredDocument[]>;
  readonly list: (query: Query | undefined) => Promise<StoredDocument[]>;
  readonly set: (path: string, data: Data) => Promise<unknown>;
  readonly remove: (path: string) => Promise<unknown>;
  /** False, with nothing written, if the document does not exist. */
  readonly update: (path: string, changes: readonly StoredChange[]) => Promise<boolean>;
  /** Like `update`, after the changes that `prepare` makes of the stored data. Both are applied atomically. */
  readonly updateAfter: (
    path: string,
    prepare: (stored: unknown) => readonly StoredChange[],
    changes: readonly StoredChange[],
  ) => Promise<boolean>;
  /** Replaces a document atomically, and may call `change` again. False if the document does not exist. */
  readonly transact: (path: string, change: (stored: unknown, document: Located) => Data) => Promise<boolean>;
}
