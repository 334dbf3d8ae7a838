import type { Direction } from '../model/class-transformer/metadata.js';
import type { Codec, EntryKey, WellFormed } from '../model/codec.js';
import { KEPT } from '../model/kept.js';
import type { Store } from '../model/store.js';
import { type Field, isModelCodec, type Layout, type ModelCodec } from './layout.js';
import { readField, reportMissing } from './read-field.js';
import { validateInstance } from './validate.js';
import { writeField } from './write-field.js';
import { propertyOf } from './write-model.js';

// Generated code first tests that the data is well-formed, which runs none of the user's code, and only then maps
// it. All other data, and every field that is not plain, goes to the ordinary mapper.

type MapValue = Codec['read'];

/** Maps a whole document with no walk, or gives undefined if it is not well-formed. */
export type Shortcut = (value: unknown, key: EntryKey) => unknown;

/** `hotAfter` is how often a model is mapped before it gets code. Where that is forbidden, it becomes infinite. */
export const codeGeneration = { hotAfter: 100 };

/** Maps one class as `ordinary` does, and faster once it is hot. */
export function compiledWhenHot(direction: Direction, layout: () => Layout, ordinary: MapValue): MapValue {
  const warmingUp = (isKeyed: boolean): MapValue => {
    let uses = 0;
    return (value, walk, key) => {
      if (uses++ < codeGeneration.hotAfter) return ordinary(value, walk, key);
      const map = new Program(direction, walk.store).onWalk(layout(), isKeyed, ordinary) ?? ordinary;
      if (isKeyed) keyed = map;
      else embedded = map;
      return map(value, walk, key);
    };
  };
  let [keyed, embedded] = [warmingUp(true), warmingUp(false)];
  return (value, walk, key) => (key === undefined ? embedded(value, walk, key) : keyed(value, walk, key));
}

/** The shortcut for the documents of a model, if it is plain throughout. */
export function compileShortcut(direction: Direction, codec: ModelCodec, store: Store): Shortcut | undefined {
  return codec.tag ? undefined : new Program(direction, store).shortcut(codec.layout());
}

/** Code for a value that is mapped in place. `height` counts the maps and lists that it may nest. */
interface Inline {
  readonly test: (value: string) => string;
  readonly map: (value: string) => string;
  readonly height: number;
}

/** The only way in which a name enters the code. */
const member = (object: string, name: string): string => `${object}[${JSON.stringify(name)}]`;

/** Up to this many, comparing with each value is quicker than looking one up. */
const FEW_VALUES = 8;

class Program {
  private readonly constants: unknown[] = [];
  private readonly functions: string[] = [];
  private readonly nested = new Map<Layout, Inline | undefined>();
  private readonly isReading: boolean;

  constructor(
    direction: Direction,
    private readonly store: Store,
  ) {
    this.isReading = direction === 'read';
  }

  shortcut(layout: Layout): Shortcut | undefined {
    const model = this.model(layout, this.store.kind !== 'json', false);
    if (!model || model.height > this.store.maxDepth) return undefined;
    return this.link(`(x,key,walk)=>${model.test('x')}?${model.map('x')}:undefined`) as Shortcut | undefined;
  }

  onWalk(layout: Layout, isKeyed: boolean, ordinary: MapValue): MapValue | undefined {
    const model = this.model(layout, isKeyed, true);
    if (!model) return undefined;
    const test = `!walk.isMerging&&walk.hasRoomFor(${model.height})&&${model.test('x')}`;
    const otherwise = `${this.constant(ordinary)}(x,walk,key)`;
    return this.link(`(x,walk,key)=>${test}?${model.map('x')}:${otherwise}`) as MapValue | undefined;
  }

  private link(main: string): unknown {
    const names = this.constants.map((_, index) => `c${index}`);
    const source = `"use strict";${this.functions.join('')}return${main}`;
    try {
      // eslint-disable-next-line @typescript-eslint/no-implied-eval
      return Reflect.apply(new Function(...names, source), undefined, this.constants);
    } catch (error) {
      // A content security policy forbids it. A mistake of ours must not hide behind that.
      if (error instanceof SyntaxError) throw error;
      codeGeneration.hotAfter = Infinity;
      return undefined;
    }
  }

  private constant(value: unknown): string {
    const index = this.constants.indexOf(value);
    return `c${index < 0 ? this.constants.push(value) - 1 : index}`;
  }

  private define(parameters: string, body: string): (value: string) => string {
    const name = `f${this.functions.length}`;
    this.functions.push(`function ${name}(x${parameters}){${body}}`);
    return (value) => `${name}(${value}${parameters})`;
  }

  private inline(codec: Codec): Inline | undefined {
    const { wellFormed, list, item } = codec;
    if (list) return list === 'array' && item ? this.array(item) : undefined;
    if (wellFormed) return this.single(wellFormed);
    if (!isModelCodec(codec) || codec.tag) return undefined;
    const layout = codec.layout();
    // While a class is being compiled it has no code, so one that contains itself is not mapped in place.
    if (this.nested.has(layout)) return this.nested.get(layout);
    this.nested.set(layout, undefined);
    return this.nested.set(layout, this.model(layout, false, false)).get(layout);
  }

  private single({ isStored, isValue, values, read, write }: WellFormed): Inline {
    const [is, convert] = this.isReading ? [isStored, read] : [isValue, write];
    return {
      test: (x) =>
        values && values.length <= FEW_VALUES
          ? `(${values.map((value) => `${x}===${this.constant(value)}`).join('||')})`
          : `${this.constant(is)}(${x})`,
      map: (x) => (convert ? `${this.constant(convert)}(${x})` : x),
      height: 0,
    };
  }

  private array(itemCodec: Codec): Inline | undefined {
    const item = itemCodec.list && this.store.native ? undefined : this.inline(itemCodec);
    if (!item) return undefined;
    const each = 'for(let i=0;i<x.length;i++)';
    const test = `if(!Array.isArray(x))return false;${each}if(!${item.test('x[i]')})return false;return true`;
    const map = `const o=new Array(x.length);${each}o[i]=${item.map('x[i]')};return o`;
    return { test: this.define('', test), map: this.define(',walk,key', map), height: item.height + 1 };
  }

  private model(layout: Layout, isKeyed: boolean, mayDelegate: boolean): Inline | undefined {
    const { isReading, store } = this;
    const all = isReading ? layout.readers : layout.writers;
    if (layout.extras || layout.options.construct || all.some((field) => this.isOdd(field))) return undefined;
    const id = all.find((field) => isKeyed && field.isId);
    const fields = all.filter((field) => field !== id);
    const inlines = fields.map(({ kind, stamp, codec }) =>
      kind !== 'data' || (stamp && !isReading) ? undefined : this.inline(codec),
    );
    const delegates = layout.options.validate !== undefined || inlines.includes(undefined);
    const mayVanish =
      store.kind === 'database' && !fields.some((each) => each.isRequired && each.codec.wellFormed);
    if (!mayDelegate && (delegates || (mayVanish && !isReading))) return undefined;

    const code: ModelCode = { tests: [], entries: [], steps: [] };
    if (id && isReading) code.steps.push(`if(key!==null)${member('o', id.name)}=key;`);
    fields.forEach((field, index) => this.field(field, inlines[index], code));
    const create = isReading ? `new ${this.constant(layout.model)}()` : `{${code.entries.join()}}`;
    const body = `const o=${create};${code.steps.join('')}`;
    return {
      test: this.define('', `return ${this.shapeTests(layout, id, code.tests).join('&&')}`),
      map: this.define(',walk,key', delegates ? this.entering(layout, body) : `${body}return o`),
      height: Math.max(0, ...inlines.map((inline) => inline?.height ?? 0)) + 1,
    };
  }

  private isOdd(field: Field): boolean {
    return (
      !field.hasPlainNames || (this.isReading && (!field.writes || (field.isId && field.kind !== 'data')))
    );
  }

  private field(field: Field, inline: Inline | undefined, { tests, entries, steps }: ModelCode): void {
    const { isReading } = this;
    const [from, to] = isReading ? [field.storedName, field.name] : [field.name, field.storedName];
    const [value, target] = [member('x', from), member('o', to)];
    if (!inline) return void steps.push(this.delegate(field, value, target));

    const absent = field.explicitNull ? `${value}==null` : `${value}===undefined`;
    const empty = isReading && field.isEmptyWhenMissing && `${this.constant(field.codec.empty)}()`;
    const fallback = field.explicitNull ? 'null' : empty;
    const isUsuallySet = field.isRequired || (!isReading && (field.initial ?? null) !== null);
    const mapped = fallback ? `${absent}?${fallback}:${inline.map(value)}` : inline.map(value);
    tests.push(isUsuallySet && !fallback ? inline.test(value) : `(${absent}||${inline.test(value)})`);
    if (!isUsuallySet && !fallback) steps.push(`if(${value}!==undefined)${target}=${mapped};`);
    else if (isReading || steps.length > 0) steps.push(`${target}=${mapped};`);
    else entries.push(`${JSON.stringify(to)}:${mapped}`);
  }

  private shapeTests(layout: Layout, id: Field | undefined, fieldTests: readonly string[]): string[] {
    const unusualKeys = [...(id ? [id.storedName] : []), ...layout.readers.flatMap((field) => field.aliases)];
    const [unusual, prototype, keys] = this.isReading
      ? [unusualKeys.map((key) => member('x', key)), Object.prototype, layout.readKeys]
      : [[`x[${this.constant(KEPT[this.store.kind])}]`], layout.model.prototype, layout.propertyNames];
    return [
      'typeof x=="object"&&x!==null',
      ...fieldTests,
      ...unusual.map((value) => `${value}===undefined`),
      `Object.getPrototypeOf(x)===${this.constant(prototype)}`,
      this.keyTest(keys),
    ];
  }

  // As `testForKeys`, which is twice as slow for serving every class.
  private keyTest(keys: ReadonlySet<string>): string {
    const [known, last] = [this.constant(keys), this.constant([...keys])];
    const check = `if(k!==${last}[i]){if(!${known}.has(k))return false;${last}[i]=k}`;
    return this.define('', `let i=0;for(const k in x){${check}i++}return true`)('x');
  }

  private delegate(field: Field, value: string, target: string): string {
    const self = this.constant(field);
    const call = (ordinary: unknown, given: string): string => `${this.constant(ordinary)}(${given},walk)`;
    const property = (): string => (field.kind === 'data' ? value : call(propertyOf, `x,${self}`));
    const map = this.isReading
      ? `if(!${call(readField, `${self},${value},o`)})${call(reportMissing, `${self},${value}`)};`
      : `s=${call(writeField, `${self},${property()},"whole"`)};if(s!==undefined)${target}=s;`;
    return `walk.step(${self});${map}`;
  }

  private entering(layout: Layout, body: string): string {
    const instance = this.isReading ? 'o' : 'x';
    const validate = `${this.constant(validateInstance)}(${this.constant(layout)},${instance},walk)`;
    const end = `walk.leave();if(walk.failures===failures)${validate};return o`;
    return `const failures=walk.failures;let s;if(!walk.enter(x))return;${body}${end}`;
  }
}

/** The parts of the code for one model. */
interface ModelCode {
  readonly tests: string[];
  /** The leading fields of a stored map. A literal is made in one step, where adding its keys takes several. */
  readonly entries: string[];
  readonly steps: string[];
}
