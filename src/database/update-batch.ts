import { type StoredChange, updateDataOf } from '../changes/patch.js';
import { MappingError } from '../errors/errors.js';
import { holdsValue } from '../values/plain-data.js';
import { applyChanges, copyOf, valueAt } from './apply-changes.js';
import { endedBy, LiveNode, MAX_ATTEMPTS, type Target } from './live-node.js';
import { withPriorities } from './priorities.js';

/** Makes the changes that must come before an update's own, from the data that it meets. */
type Prepare = (stored: unknown) => readonly StoredChange[];

/** One call of `update`. */
interface Update {
  readonly prepare: Prepare;
  readonly changes: readonly StoredChange[];
  readonly resolve: (exists: boolean) => void;
  readonly reject: (error: unknown) => void;
  /** Whether it had something to prepare in the data that it last met. */
  needsTransaction?: boolean;
  /** Why it is left out of the write. */
  failure?: { readonly error: unknown } | undefined;
}

function vanishingError({ modelName, path }: Target): MappingError {
  const message =
    'would have no value left to store, so the Realtime Database would drop it. Set one of its fields, or remove it.';
  return new MappingError(modelName, [{ code: 'unstorable', path: [], message }], { location: path });
}

/**
 * The updates of one node that wait together. They are tried as one transaction, because the SDK's `update` creates
 * what is absent. A transaction never wins against a busy writer, so if it fails they go out as plain updates.
 * The transaction is tried again only while one of them has something to prepare.
 */
export class UpdateBatch {
  private readonly updates: Update[] = [];
  private isSent = false;

  /** `isModel` tells whether stored data can be read as the model. */
  constructor(
    private readonly target: Target,
    private readonly isModel: (stored: unknown) => boolean,
  ) {}

  get isOpen(): boolean {
    return !this.isSent;
  }

  /** Resolves to false if the node does not exist. */
  add(prepare: Prepare, changes: readonly StoredChange[]): Promise<boolean> {
    return new Promise((resolve, reject) => this.updates.push({ prepare, changes, resolve, reject }));
  }

  /** Writes the updates, and settles each of them. */
  async send(): Promise<void> {
    try {
      const exists = await LiveNode.open(this.target, { repeatsAfterDisconnect: true }, (node) =>
        this.write(node),
      );
      for (const { failure, resolve, reject } of this.updates) {
        if (failure && exists) reject(failure.error);
        else resolve(exists);
      }
    } catch (error) {
      this.isSent = true;
      for (const { reject } of this.updates) reject(error);
    }
  }

  private async write(node: LiveNode): Promise<boolean> {
    this.isSent = true;
    for (let count = 1; ; count++) {
      let refusal: unknown;
      try {
        const outcome = await node.attempt((stored) => this.appliedTo(stored));
        if (outcome !== 'overtaken') return outcome === 'done';
        if (count === MAX_ATTEMPTS) refusal = new Error('maxretry');
      } catch (error) {
        // Rules that refuse the whole child may allow single fields, or some of the updates.
        refusal = error;
      }
      await node.refresh();
      const stored = node.snapshot.val();
      if (stored === null) return false;
      // The newest data decides which updates can go out plainly.
      this.appliedTo(stored);
      if (refusal || !this.updates.some(({ needsTransaction }) => needsTransaction)) {
        return this.writePlainly(node, refusal);
      }
    }
  }

  /** The data after all the updates but those that fail on it. Undefined if that is all of them. */
  private appliedTo(stored: unknown): unknown {
    let result = stored;
    for (const update of this.updates) {
      update.failure = undefined;
      update.needsTransaction = false;
      try {
        const prepared = update.prepare(result);
        const { changes } = update;
        const apply = (data: unknown): unknown => applyChanges(applyChanges(data, prepared), changes);
        if (!changes.some(({ value }) => holdsValue(value)) && !holdsValue(apply(copyOf(result)))) {
          throw vanishingError(this.target);
        }
        result = apply(result);
        update.needsTransaction = prepared.length > 0;
      } catch (error) {
        update.failure = { error };
      }
    }
    return this.updates.every(({ failure }) => failure) ? undefined : result;
  }

  /** `refusal` is the error that ended the transaction, unless it only lost to another write. */
  private async writePlainly(node: LiveNode, refusal: unknown): Promise<boolean> {
    // The later updates count on what an earlier one prepares, so none of them can go out without it.
    const first = this.updates.findIndex(({ needsTransaction }) => needsTransaction);
    for (const update of first < 0 ? [] : this.updates.slice(first)) update.failure ??= { error: refusal };
    const denial = endedBy('permission_denied', refusal) ? refusal : undefined;
    const before = node.snapshot;
    const exported = before.exportVal();
    const sent = this.updates.filter(({ failure }) => !failure);
    await Promise.all(
      sent.map(async (update) => {
        const changes = update.changes.map((change) => ({
          ...change,
          value: withPriorities(change.value, valueAt(exported, change.path)),
        }));
        try {
          await this.target.requests.update(this.target.path, updateDataOf(changes));
        } catch (error) {
          update.failure = { error: denial ?? error };
        }
      }),
    );
    const written = sent.flatMap(({ changes, failure }) => (failure ? [] : changes));
    return !(await this.removeFragment(node, before.val(), written));
  }

  /** Removes what plain updates stored after another client had removed the node. True if that happened. */
  private async removeFragment(node: LiveNode, before: unknown, written: StoredChange[]): Promise<boolean> {
    const deletions = written.map((change) => ({ ...change, value: null }));
    const holdsMore = (stored: unknown): boolean => holdsValue(applyChanges(copyOf(stored), deletions));
    // A whole model is left alone: the other client may have saved it, or deleted only its other fields.
    const isFragment = (stored: unknown): boolean =>
      stored !== null && !holdsMore(stored) && !this.isModel(stored);
    await node.refresh();
    if (!node.isReadable || !holdsMore(before) || !isFragment(node.snapshot.val())) return false;
    await node.transact((stored) => (isFragment(stored) ? null : undefined));
    return true;
  }
}
