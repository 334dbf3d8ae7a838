import type { Migration } from '../declaring/options.js';
import type { Data } from '../values/plain-data.js';
import type { Layout } from './layout.js';
import type { Walk } from './walk.js';

/** The migrations of one class, bound to its layout. */
export interface Migrator {
  /** The keys that a step reads. */
  readonly oldKeys: readonly string[];
  /** The keys that a step makes. */
  readonly newKeys: readonly string[];
  /** A stored map after its steps: a copy, or the map itself if none runs. Undefined if a step fails. */
  readonly apply: (stored: Data, walk: Walk) => Data | undefined;
  /** Why this key cannot be written alone or queried, while a step that makes it is not done. */
  readonly problemOf: (key: string) => string | undefined;
  /** The old keys that must go when a key is set to this value, because its step would run again. */
  readonly keysToRemove: (key: string, value: unknown) => readonly string[];
  /** Whether a map lacks all that the steps make from this old key, so that reading it would run them. */
  readonly isDue: (oldKey: string, data: Data) => boolean;
}

/** The inside of a {@link Migration}. It brings the migrator, so an app with no migration bundles none. */
export interface MigrationDefinition extends Migration {
  readonly bindAll: (steps: readonly Migration[], layout: Omit<Layout, 'migrator'>) => Migrator;
}

/** The key under which a migrated copy holds its {@link Migrated}. */
export const MIGRATED = Symbol.for('firecodable.migrated');

/** What a migrated copy knows of its making. */
export interface Migrated {
  /** The map as it is stored. */
  readonly stored: Data;
  /** The steps that have had their turn. A base class migrates before its tag is read, and a subclass goes on. */
  readonly steps: readonly Migration[];
}

/** What is known about the making of a map, if it is a migrated copy. */
export function migratedOf(data: Data): Migrated | undefined {
  return data[MIGRATED] as Migrated | undefined;
}
