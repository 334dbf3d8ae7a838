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

/**
 * Statements for a value that is mapped in place. `height` counts the maps and lists that it may nest, and names its
 * variables: at height 1, `test` leaves the block `usual` unless `x1` is well-formed, and `map` makes `o1` of it.
 */
interface Code {
  readonly height: number;
  readonly test: string;
  readonly map: string;
}

/** The only way in which a name enters the code. */
const literal = (name: string): string => JSON.stringify(name);

const demand = (condition: string): string => `if(!(${condition}))break usual;`;
const testOf = ({ height, test }: Code, value: string): string => `{const x${height}=${value};${test}}`;
const mapOf = ({ height, map }: Code, value: string, target: string): string =>
  `{const x${height}=${value};${map}${target}=o${height}}`;

/** Up to this many, comparing with each value is quicker than looking one up. */
const FEW_VALUES = 8;
/** Engines do not optimise a huge function, so a nested model with more code than this gets its own. */
const MAX_NESTED_CODE = 5000;

class Program {
  private readonly constants: unknown[] = [];
  private readonly nested = new Map<Layout, Code | undefined>();
  private readonly isReading: boolean;

  constructor(
    direction: Direction,
    private readonly store: Store,
  ) {
    this.isReading = direction === 'read';
  }

  shortcut(layout: Layout): Shortcut | undefined {
    const code = this.model(layout, this.store.kind !== 'json', false);
    return code && code.height <= this.store.maxDepth
      ? (this.link(code, 'key', '', '') as Shortcut)
      : undefined;
  }

  onWalk(layout: Layout, isKeyed: boolean, ordinary: MapValue): MapValue | undefined {
    const code = this.model(layout, isKeyed, true);
    if (!code) return undefined;
    const test = demand(`!walk.isMerging&&walk.hasRoomFor(${code.height})`);
    return this.link(code, 'walk,key', test, this.call(ordinary, `x${code.height},walk,key`)) as
      MapValue | undefined;
  }

  private link(
    { height, test, map }: Code,
    parameters: string,
    firstTest: string,
    otherwise: string,
  ): unknown {
    const body = `usual:{${firstTest}${test}${map}return o${height}}return ${otherwise}`;
    const names = this.constants.map((_, index) => `c${index}`);
    try {
      // eslint-disable-next-line @typescript-eslint/no-implied-eval
      const make = new Function(...names, `"use strict";return(x${height},${parameters})=>{${body}}`);
      return Reflect.apply(make, undefined, this.constants);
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

  private call(callee: unknown, given: string): string {
    return `${this.constant(callee)}(${given})`;
  }

  private inPlace(codec: Codec): Code | undefined {
    const { wellFormed, list, item } = codec;
    if (list) return list === 'array' && item ? this.array(item) : undefined;
    if (wellFormed) return this.single(wellFormed);
    if (!isModelCodec(codec) || codec.tag) return undefined;
    const layout = codec.layout();
    if (!this.nested.has(layout)) {
      // While a class is being compiled it has no code, so one that contains itself is not mapped in place.
      this.nested.set(layout, undefined);
      const code = this.model(layout, false, false);
      if (code && code.test.length <= MAX_NESTED_CODE) this.nested.set(layout, code);
    }
    return this.nested.get(layout);
  }

  private single({ isStored, isValue, values, read, write }: WellFormed): Code {
    const [is, convert] = this.isReading ? [isStored, read] : [isValue, write];
    const few =
      values && values.length <= FEW_VALUES && values.map((value) => `x0===${this.constant(value)}`);
    return {
      height: 0,
      test: demand(few ? few.join('||') : this.call(is, 'x0')),
      map: `const o0=${convert ? this.call(convert, 'x0') : 'x0'};`,
    };
  }

  private array(itemCodec: Codec): Code | undefined {
    const item = itemCodec.list && this.store.native ? undefined : this.inPlace(itemCodec);
    if (!item) return undefined;
    const height = item.height + 1;
    const [x, o] = [`x${height}`, `o${height}`];
    const each = `for(let i=0;i<${x}.length;i++)`;
    return {
      height,
      test: demand(`Array.isArray(${x})`) + each + testOf(item, `${x}[i]`),
      map: `const ${o}=new Array(${x}.length);${each}${mapOf(item, `${x}[i]`, `${o}[i]`)}`,
    };
  }

  private model(layout: Layout, isKeyed: boolean, mayDelegate: boolean): Code | undefined {
    const { isReading } = this;
    const all = isReading ? layout.readers : layout.writers;
    if (layout.extras || layout.options.construct || all.some((field) => this.isOdd(field))) return undefined;
    const id = all.find((field) => isKeyed && field.isId);
    const fields = all.filter((field) => field !== id);
    const codes = fields.map(({ kind, stamp, codec }) =>
      kind !== 'data' || (stamp && !isReading) ? undefined : this.inPlace(codec),
    );
    const delegates = layout.options.validate !== undefined || codes.includes(undefined);
    if (!mayDelegate && (delegates || this.mayVanish(fields))) return undefined;

    const height = Math.max(0, ...codes.map((code) => code?.height ?? 0)) + 1;
    const [x, o] = [`x${height}`, `o${height}`];
    const parts = fields.map((field, index) => this.field(field, codes[index], x, o));
    const create = isReading ? `new ${this.constant(layout.model)}()` : this.literalFor(fields, codes);
    const setId = id && isReading ? `if(key!==null)${o}[${literal(id.name)}]=key;` : '';
    const steps = setId + parts.map(({ map }) => map).join('');
    return {
      height,
      test:
        demand(`typeof ${x}=="object"&&${x}!==null`) +
        parts.map(({ test }) => test).join('') +
        (isReading ? this.storedShapeTest(fields, x) : this.instanceShapeTest(layout, x)),
      map: `const ${o}=${create};${delegates ? this.entering(layout, steps, x, o) : steps}`,
    };
  }

  private isOdd(field: Field): boolean {
    return (
      !field.hasPlainNames || (this.isReading && (!field.writes || (field.isId && field.kind !== 'data')))
    );
  }

  private mayVanish(fields: readonly Field[]): boolean {
    const isAlwaysStored = (field: Field): boolean => field.isRequired && field.wellFormed !== undefined;
    return !this.isReading && this.store.pruning !== undefined && !fields.some(isAlwaysStored);
  }

  private isUsuallySet({ isRequired, initial }: Field): boolean {
    return isRequired || (!this.isReading && initial !== undefined && initial !== null);
  }

  // A map that starts with its keys is made in one step, where adding them takes several.
  private literalFor(fields: readonly Field[], codes: readonly (Code | undefined)[]): string {
    const end = fields.findIndex(
      (field, index) => !codes[index] || !(field.explicitNull || this.isUsuallySet(field)),
    );
    const leading = fields.slice(0, end < 0 ? undefined : end);
    return `{${leading.map(({ storedName }) => `${literal(storedName)}:null`).join()}}`;
  }

  private field(field: Field, code: Code | undefined, x: string, o: string): Omit<Code, 'height'> {
    const [from, to] = this.isReading ? [field.storedName, field.name] : [field.name, field.storedName];
    const [value, target] = [`${x}[${literal(from)}]`, `${o}[${literal(to)}]`];
    if (!code) return { test: '', map: this.delegate(field, value, target, x, o) };

    const [test, map] = [testOf(code, value), mapOf(code, value, target)];
    const empty = this.isReading && field.isEmptyWhenMissing && this.call(field.codec.empty, '');
    const fallback = field.explicitNull ? 'null' : empty;
    if (!fallback && this.isUsuallySet(field)) return { test, map };
    const ifSet = `if(${value}${field.explicitNull ? '!=null' : '!==undefined'})`;
    return { test: ifSet + test, map: ifSet + map + (fallback ? `else ${target}=${fallback};` : '') };
  }

  // It has no key but those of its fields if it has as many keys as it has of them.
  private storedShapeTest(fields: readonly Field[], x: string): string {
    const present = fields.map(({ storedName }) => `+(${x}[${literal(storedName)}]!==undefined)`).join('');
    const isPlain = demand(`Object.getPrototypeOf(${x})===${this.constant(Object.prototype)}`);
    return `${isPlain}{let n=0${present};for(const k in ${x})n--;${demand('n===0')}}`;
  }

  // An instance may have unset properties, so here the keys are compared, as `KeySet.covers` begins by doing.
  private instanceShapeTest({ model, propertyNames }: Layout, x: string): string {
    const hasNothingKept = `${x}[${this.constant(KEPT[this.store.kind])}]===undefined`;
    const isExact = demand(
      `${hasNothingKept}&&Object.getPrototypeOf(${x})===${this.constant(model.prototype)}`,
    );
    const onNewOrder = `${demand(`${this.constant(propertyNames)}.covers(${x})`)}break`;
    return `${isExact}{let i=0;for(const k in ${x})if(k!==${this.constant(propertyNames.lastSeen)}[i++]){${onNewOrder}}}`;
  }

  private delegate(field: Field, value: string, target: string, x: string, o: string): string {
    const self = this.constant(field);
    const ordinary = (step: unknown, given: string): string => this.call(step, `${given},walk`);
    const property = (): string => (field.kind === 'data' ? value : ordinary(propertyOf, `${x},${self}`));
    const map = this.isReading
      ? `if(!${ordinary(readField, `${self},${value},${o}`)})${ordinary(reportMissing, `${self},${value}`)};`
      : `{const s=${ordinary(writeField, `${self},${property()},"whole"`)};if(s!==undefined)${target}=s}`;
    return `walk.step(${self});${map}`;
  }

  private entering(layout: Layout, steps: string, x: string, o: string): string {
    const validate = this.call(validateInstance, `${this.constant(layout)},${this.isReading ? o : x},walk`);
    return `const before=walk.failures;if(!walk.enter(${x}))return;${steps}walk.leave();if(walk.failures===before)${validate};`;
  }
}
