import type { MappingIssueCode } from '../errors/errors.js';
import type { Codec, EntryKey } from './codec.js';
import type { Named } from './description.js';
import type { Store } from './store.js';

/** One pass over one document. It knows the current path, and collects the problems. */
export interface Walk {
  readonly store: Store;
  /** A `query` writes a value only to compare with it, so the value may hold no sentinel. */
  readonly purpose: 'read' | 'write' | 'query';
  /** How many problems there are so far. */
  readonly failures: number;
  /** The current value is merged into the stored one, and does not replace it. */
  readonly isMerging: boolean;
  /** `mergeFields` names the current value. */
  readonly isNamed: boolean;
  /**
   * Unknown fields are written here. A merge leaves them where they are, unless `mergeFields` may name them, or
   * their map is moving away from an alias.
   */
  readonly writesKept: boolean;
  /** The map or list that holds the current value. */
  readonly container: object | undefined;
  /** The server can fill in a value here. */
  readonly allowsSentinel: boolean;
  /** Goes into a map or a list. False, and reported, when it is a cycle or too deep: then do not `leave`. */
  enter(container: object, kind?: 'list'): boolean;
  /** Moves to an item of the container that was entered last. */
  step(step: string | number | Named): void;
  leave(): void;
  /** Writes the current value, and lets a sentinel pass. */
  write(codec: Codec, value: unknown, key?: EntryKey): unknown;
  /** The sentinel for the server's time, where one is allowed. */
  serverTimestamp(): unknown;
  /** Whether the store takes this key. It is reported if not. */
  checkKey(key: string): boolean;
  /** Runs the user's code, and reports what it throws. */
  call<Result>(usersCode: () => Result): Result | undefined;
  /** The result of `map`. Undefined, with nothing reported, if the value or its first item has another type. */
  attempt(map: () => unknown): { value: unknown } | undefined;
  /** Reports a problem at the current path. `predicate` goes on from the path: "is missing." */
  fail(code: MappingIssueCode, predicate: string): undefined;
  /** Reports that the current value has the wrong type. */
  mismatch(expected: string, actual: unknown, remedy?: string): undefined;
}
