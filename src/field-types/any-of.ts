import type { Codec, EntryKey, Scope } from '../contracts/codec.js';
import type { FastPath, Slot, UnionDescription } from '../contracts/description.js';
import { alternativesOf, childOf, coreOf, emptyMakerOf, fastPathOf, modelOf } from '../contracts/inspect.js';
import { isField } from '../contracts/layout.js';
import type { Memory, Walk } from '../contracts/walk.js';
import { resolveType } from '../declaring/model-class.js';
import type { FieldType, TypeInput, ValueOf } from '../declaring/type-input.js';
import { ModelError } from '../errors/errors.js';
import { isLeftAlone } from '../origin/compare.js';
import { isEqual } from '../origin/equality.js';
import { readingOf } from '../origin/origin.js';
import { classOf, type Constructor, descendsFrom } from '../values/classes.js';
import { isObject, isPlainObject } from '../values/plain-data.js';
import { isSdkReference } from '../values/sdk-values.js';
import { defineType } from './define-type.js';
import { isOwnTo } from './relations/pattern.js';

/** What became of one value. Without a `member`, none fitted, and `problems` says why. */
interface Choice {
  readonly member: Codec | undefined;
  readonly result: unknown;
  readonly problems: readonly string[];
  /** What the member asked its model to remember. */
  readonly memory: Memory;
  readonly depth: number;
  readonly key: EntryKey;
}

// The problem of one member may hold those of a union further down, and so on.
const MAX_PROBLEM_LENGTH = 200;

/** The codec of one `anyOf`. */
class UnionCodec implements Codec<UnionDescription> {
  readonly description: UnionDescription;
  private readonly members: Codec[] = [];
  /** The fast paths of the first members, which need no trial. */
  private readonly quick: FastPath[] = [];
  /**
   * The choices of each walk. When a member fails, the next one meets the same values below it, and choosing for those
   * again would take time that doubles with each level.
   */
  private readonly choices = new WeakMap<Walk, WeakMap<object, Choice>>();
  private readonly readers = new WeakMap<object, Codec>();

  constructor() {
    this.description = {
      kind: 'union',
      members: this.members,
      memberOf: (value, previous, walk) =>
        (this.ownerOf(value, walk) ??
          walk.aside('compare', (aside) => this.chooseWriter(value, aside, undefined, previous).member)) as
          Codec | undefined,
      child: (name) => commonSlotOf(this.members.flatMap((member) => childOf(member, name) ?? [])),
    };
  }

  /** Takes the members. They come later than the codec, because they may refer to it. */
  complete(members: readonly Codec[]): void {
    const { quick } = this;
    this.members.push(...members);
    for (const member of members) {
      const fastPath = fastPathOf(member);
      if (!fastPath || fastPath.read || coreOf(member).kind === 'untyped') return;
      quick.push(fastPath);
    }
    const fits = (value: unknown): boolean => quick.some(({ isValue }) => isValue(value));
    const fastPath: FastPath = { isStored: fits, isValue: fits, write: (value) => this.quickWrite(value) };
    Object.assign(this.description, { fastPath });
  }

  readonly read = (stored: unknown, walk: Walk, key?: EntryKey): unknown => {
    if (this.quick.some(({ isStored }) => isStored(stored))) return stored;
    const { member, result, memory, problems } = this.chooseReader(stored, walk, key);
    if (!member) return refuse(problems, walk);
    // An earlier member may be able to write the value, and would give it another form.
    const earlier = this.members.slice(0, this.members.indexOf(member));
    if (memory === 'shown' || earlier.some((each) => fastPathOf(each)?.isValue(result)))
      walk.remember('save');
    else if (memory === 'hidden' || earlier.length > 0) walk.remember('maybe');
    return result;
  };

  readonly write = (value: unknown, walk: Walk, key?: EntryKey, previous?: unknown): unknown => {
    const owner = this.ownerOf(value, walk);
    if (owner)
      return owner.write(
        value,
        walk,
        key,
        this.readerOf(previous, walk, key) === owner ? previous : undefined,
      );
    const quick = previous === undefined ? this.quickWrite(value) : undefined;
    if (quick !== undefined) return quick;
    const { member, result, problems } = this.chooseWriter(value, walk, key, previous);
    return member ? result : refuse(problems, walk);
  };

  private quickWrite(value: unknown): unknown {
    const fastPath = this.quick.find(({ isValue }) => isValue(value));
    return fastPath && (fastPath.write ? fastPath.write(value as never) : value);
  }

  /** The member for a value that shows its model, by its class or by its origin. */
  private ownerOf(value: unknown, { store }: Walk): Codec | undefined {
    if (!isObject(value)) return undefined;
    const own = isPlainObject(value) ? undefined : classOf(value);
    const model = own ?? readingOf(value, store)?.layout.model;
    const having = (test: (each: Constructor) => boolean): Codec | undefined =>
      this.members.find((member) =>
        alternativesOf(member).some((each) => {
          const layout = modelOf(each)?.layout();
          // A spread with other properties may have become another member.
          return layout && test(layout.model) && (own ?? layout.propertyNames.covers(value));
        }),
      );
    return model && (having((each) => each === model) ?? having((each) => descendsFrom(model, each)));
  }

  private chooseReader(stored: unknown, walk: Walk, key: EntryKey): Choice {
    const order = readersOf(stored, this.members, walk);
    const choice = this.choose(stored, order, walk, key, (member) => member.read(stored, walk, key));
    if (choice.member && isObject(stored)) this.readers.set(stored, choice.member);
    return choice;
  }

  private readerOf(previous: unknown, walk: Walk, key: EntryKey): Codec | undefined {
    if (previous === undefined) return undefined;
    const known = isObject(previous)
      ? this.readers.get(previous)
      : this.members[this.quick.findIndex(({ isStored }) => isStored(previous))];
    return (
      known ??
      (walk.aside('read', (aside) => this.chooseReader(previous, aside, key).member) as Codec | undefined)
    );
  }

  private chooseWriter(value: unknown, walk: Walk, key: EntryKey, previous: unknown): Choice {
    const reader = this.readerOf(previous, walk, key);
    // A model or a collection that was edited is still what it was. A single value that changed starts afresh.
    const staysWithReader =
      reader && (isContainer(reader) || isLeftAlone(reader, value, previous, walk, key));
    const exact = this.members[this.quick.findIndex(({ isValue }) => isValue(value))];
    const first = staysWithReader ? reader : exact;
    const order = first ? [first, ...this.members.filter((member) => member !== first)] : this.members;
    return this.choose(value, order, walk, key, (member) =>
      walk.write(member, value, key, member === reader ? previous : undefined),
    );
  }

  private choose(
    input: unknown,
    order: readonly Codec[],
    walk: Walk,
    key: EntryKey,
    map: (member: Codec) => unknown,
  ): Choice {
    const { depth, memory: outer } = walk;
    const known = isObject(input) ? this.choices.get(walk)?.get(input) : undefined;
    if (known?.depth === depth && known.key === key) return known;

    const problems: string[] = [];
    let result: unknown;
    walk.memory = 'none';
    const member = order.find((each) => {
      const { value, problem } = walk.trial(() => map(each));
      if (problem) problems[this.members.indexOf(each)] = problem.message;
      result = value;
      return !problem;
    });
    const choice = { member, result, problems, memory: walk.memory, depth, key };
    walk.memory = outer;
    if (isObject(input))
      this.choices.set(walk, (this.choices.get(walk) ?? new WeakMap<object, Choice>()).set(input, choice));
    return choice;
  }
}

/** A relation reads what leads into any collection, so it gives way to one that declares the collection. */
function readersOf(stored: unknown, members: readonly Codec[], { store }: Walk): readonly Codec[] {
  if (typeof stored !== 'string' && !isSdkReference(stored)) return members;
  const declares = members
    .map(coreOf)
    .map((core) => (core.kind === 'relation' ? isOwnTo(core.relation, stored, store) : undefined));
  return declares.includes(true) ? members.filter((_, index) => declares[index] !== false) : members;
}

function isContainer(codec: Codec): boolean {
  return alternativesOf(codec).every((each) => (modelOf(each) ?? emptyMakerOf(each)) !== undefined);
}

function refuse(problems: readonly string[], walk: Walk): undefined {
  const wishes = problems.map((problem, index) => {
    const short = problem.length > MAX_PROBLEM_LENGTH ? `${problem.slice(0, MAX_PROBLEM_LENGTH)}…` : problem;
    return `(${index + 1}) ${short}`;
  });
  return walk.fail('type', `fits no member of its anyOf. ${wishes.join(' ')}`);
}

/** A path does not say which member it is for, so they must agree on where and how the property is stored. */
function commonSlotOf([first, ...others]: readonly Slot[]): Slot | undefined {
  const typeOf = (slot: Slot): unknown => (isField(slot) ? resolveType(slot.type) : slot.codec);
  if (
    !first ||
    others.every((other) => other.storedName === first.storedName && isEqual(typeOf(other), typeOf(first)))
  ) {
    return first;
  }
  return { ...first, problem: 'is declared differently by the members of anyOf. Replace the whole value.' };
}

/**
 * A value of one of several types. The first member that fits reads it, so put the more demanding ones first.
 *
 * @example
 * ```ts
 * class Order {
 *   @Field(anyOf(String, Address)) destination!: string | Address;
 * }
 * ```
 */
export function anyOf<const Members extends readonly TypeInput[]>(
  ...members: Members
): FieldType<ValueOf<Members[number]>> {
  const bound = new WeakMap<Scope, Codec>();
  return defineType('anyOf', {
    codec(scope) {
      if (members.length === 0) throw new ModelError('anyOf needs at least one type.');
      const known = bound.get(scope);
      if (known) return known;
      const codec = new UnionCodec();
      bound.set(scope, codec);
      codec.complete(members.map((member) => scope.bind(member)));
      return codec;
    },
  });
}
