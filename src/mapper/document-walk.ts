import type { Codec, EntryKey } from '../contracts/codec.js';
import type { Named } from '../contracts/description.js';
import { coreOf } from '../contracts/inspect.js';
import { MAX_DEPTH, type Store } from '../contracts/store.js';
import type { Walk } from '../contracts/walk.js';
import { describePath, describeValue, quote } from '../errors/describe.js';
import { MappingError, type MappingIssue, type MappingIssueCode, ModelError } from '../errors/errors.js';
import type { Located } from '../errors/location.js';
import { isObject, isPlainObject } from '../values/plain-data.js';

/** Mapping stops at this many problems, so that a bad document of any size fails at once. */
const MAX_ISSUES = 20;

type Step = string | number | Named;

/** A map or a list that the walk is in. */
interface Frame {
  readonly parent: Frame | undefined;
  readonly container: object;
  readonly depth: number;
  readonly isList: boolean;
  readonly isUnderList: boolean;
  readonly isMerged: boolean;
  step: Step;
}

/** A write that merges. With `names`, it replaces the stored paths that pass, and the SDK ignores all others. */
export interface Merge {
  readonly names?: (storedPath: string[]) => boolean;
}

/** The model and the store that a walk is about. */
export interface Subject {
  readonly model: { readonly name: string };
  readonly store: Store;
}

/** The {@link Walk} over one document. */
export class DocumentWalk implements Walk {
  readonly store: Store;
  private frame: Frame | undefined;
  private issues: MappingIssue[] | undefined;
  private cause: unknown;

  constructor(
    private readonly subject: Subject,
    readonly purpose: Walk['purpose'],
    private readonly document?: Located,
    private readonly merge?: Merge,
  ) {
    this.store = subject.store;
  }

  get failures(): number {
    return this.issues?.length ?? 0;
  }

  get isMerging(): boolean {
    return this.merge !== undefined && (this.frame?.isMerged ?? true) && !this.isNamed;
  }

  get isNamed(): boolean {
    return this.frame !== undefined && (this.merge?.names?.(this.storedPath().map(String)) ?? false);
  }

  get writesKept(): boolean {
    const hasAliases = (step: Step): boolean => typeof step === 'object' && Boolean(step.aliases?.length);
    return !this.isMerging || this.merge?.names !== undefined || this.steps().some(hasAliases);
  }

  get allowsSentinel(): boolean {
    return this.purpose === 'write' && (this.store.holdsSentinelsInLists || !this.frame?.isUnderList);
  }

  get container(): object | undefined {
    return this.frame?.container;
  }

  /** Whether there is room for this many more maps and lists below the current value. */
  hasRoomFor(levels: number): boolean {
    return (this.frame?.depth ?? 0) + levels <= this.maxDepth;
  }

  private get maxDepth(): number {
    return this.purpose === 'read' ? MAX_DEPTH : this.store.maxDepth;
  }

  enter(container: object, kind?: 'list'): boolean {
    const parent = this.frame;
    const isList = kind === 'list';
    const isStoredInParent = typeof parent?.step === 'object' && parent.step.storedName === undefined;
    const depth = (parent?.depth ?? 0) + (isStoredInParent ? 0 : 1);
    for (let outer = parent; outer; outer = outer.parent) {
      if (outer.container === container) {
        return this.refuse('cycle', 'contains itself. Store an id, or use refTo.');
      }
    }
    if (depth > this.maxDepth) {
      return this.refuse('depth', `is nested more than ${this.maxDepth} levels deep.`);
    }
    if (isList && parent?.isList && !this.store.holdsListsInLists && this.purpose !== 'read') {
      return this.refuse(
        'unstorable',
        'is an array in an array, which Firestore cannot hold. Wrap it in a model.',
      );
    }
    const isUnderList = isList || (parent?.isUnderList ?? false);
    this.frame = {
      parent,
      container,
      depth,
      isList,
      isUnderList,
      isMerged: !isList && this.isMerging,
      step: '',
    };
    return true;
  }

  step(step: Step): void {
    if (this.frame) this.frame.step = step;
  }

  leave(): void {
    this.frame = this.frame?.parent;
  }

  write(codec: Codec, value: unknown, key?: EntryKey): unknown {
    const isSentinel = isObject(value) && this.store.isSentinel(value) && !escapesKeys(codec);
    return isSentinel ? this.sentinel(value) : codec.write(value, this, key);
  }

  serverTimestamp(): unknown {
    return this.sentinel(this.store.serverTime?.sentinel());
  }

  private sentinel(value: unknown): unknown {
    if (this.allowsSentinel) return isPlainObject(value) ? JSON.parse(JSON.stringify(value)) : value;
    const place = this.purpose === 'query' ? 'in a query' : 'under a Firestore array';
    return this.fail('unstorable', `is left to the server, which is not possible ${place}. Give it a value.`);
  }

  checkKey(key: string): boolean {
    const problem = this.store.keyProblem(key);
    return problem === undefined || this.refuse('key', problem);
  }

  call<Result>(usersCode: () => Result): Result | undefined {
    try {
      return usersCode();
    } catch (error) {
      if (error instanceof ModelError) throw error;
      this.cause ??= error;
      return this.fail('invalid', `was refused: ${error instanceof Error ? error.message : String(error)}`);
    }
  }

  attempt(map: () => unknown): { value: unknown } | undefined {
    const { frame, failures } = this;
    const isOtherForm = (): boolean => {
      const first = this.issues?.[failures];
      return first?.code === 'type' && first.path.slice(this.steps(frame).length).every((step) => step === 0);
    };
    try {
      const value = map();
      if (!isOtherForm()) return { value };
    } catch (error) {
      if (!isOtherForm()) throw error;
    }
    this.frame = frame;
    this.issues?.splice(failures);
    return undefined;
  }

  fail(code: MappingIssueCode, predicate: string): undefined {
    const path = this.steps().map((step) => (typeof step === 'object' ? step.name : step));
    const [shown, stored] = [describePath(path), describePath(this.storedPath())];
    const name = stored && stored !== shown ? `${shown} (stored as ${quote(stored)})` : shown;
    this.issues ??= [];
    this.issues.push({ code, path, message: `${name || 'the value'} ${predicate}` });
    if (this.issues.length === MAX_ISSUES) throw this.error();
    return undefined;
  }

  mismatch(expected: string, actual: unknown, remedy?: string): undefined {
    return this.fail(
      'type',
      `must be ${expected}, but is ${describeValue(actual)}.${remedy ? ` ${remedy}` : ''}`,
    );
  }

  /** Reports a problem that nothing can follow, and throws. */
  abort(code: MappingIssueCode, predicate: string): never {
    this.fail(code, predicate);
    throw this.error();
  }

  /** Ends the walk: the result, or the error for all that was reported. */
  finish<Result>(result: Result): Result {
    if (this.failures > 0) throw this.error();
    return result;
  }

  private refuse(code: MappingIssueCode, predicate: string): false {
    this.fail(code, predicate);
    return false;
  }

  private error(): MappingError {
    return new MappingError(this.subject.model.name, this.issues ?? [], {
      location: this.document?.ref.path,
      cause: this.cause,
    });
  }

  private steps(innermost = this.frame): Step[] {
    const steps: Step[] = [];
    for (let frame = innermost; frame; frame = frame.parent) steps.push(frame.step);
    return steps.reverse();
  }

  private storedPath(): (string | number)[] {
    return this.steps().flatMap((step) => (typeof step === 'object' ? (step.storedName ?? []) : step));
  }
}

function escapesKeys(codec: Codec): boolean {
  const core = coreOf(codec);
  return core.kind === 'map' && core.escapesKeys;
}
