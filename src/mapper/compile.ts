import type { Direction } from '../model/class-transformer/metadata.js';
import type { Codec } from '../model/codec.js';
import { KEPT } from '../model/kept.js';
import type { Store } from '../model/store.js';
import { type Field, isModelCodec, type Layout } from './layout.js';
import { readField, reportMissing } from './read-field.js';
import { validateInstance } from './validate.js';
import { writeField } from './write-field.js';
import { propertyOf } from './write-model.js';

// Generated code first tests that the data is well-formed, which runs none of the user's code, and only then maps
// it. All other data, and every field that is not plain, goes to the ordinary mapper.

type MapValue = Codec['read'];

/** `hotAfter` is how often a model is mapped before it gets code. Where that is forbidden, it becomes infinite. */
export const codeGeneration = { hotAfter: 100 };

/** Maps as `ordinary` does, and faster once the model is hot. */
export function compiledWhenHot(direction: Direction, layout: () => Layout, ordinary: MapValue): MapValue {
  const warmingUp = (isKeyed: boolean): MapValue => {
    let uses = 0;
    return (value, walk, key) => {
      if (uses++ < codeGeneration.hotAfter) return ordinary(value, walk, key);
      const map = new Program(direction, walk.store).compile(layout(), isKeyed, ordinary) ?? ordinary;
      if (isKeyed) keyed = map;
      else embedded = map;
      return map(value, walk, key);
    };
  };
  let [keyed, embedded] = [warmingUp(true), warmingUp(false)];
  return (value, walk, key) => (key === undefined ? embedded(value, walk, key) : keyed(value, walk, key));
}

/** Code for a value that is mapped in place. `height` counts the maps and lists that it may nest. */
interface Inline {
  readonly test: (value: string) => string;
  readonly map: (value: string) => string;
  readonly height: number;
}

/** The only way in which a name enters the code. */
const literal = (name: string): string => JSON.stringify(name);

class Program {
  private readonly constants: unknown[] = [];
  private readonly functions: string[] = [];
  private readonly nested = new Map<Layout, Inline | undefined>();
  private readonly isReading: boolean;

  constructor(
    private readonly direction: Direction,
    private readonly store: Store,
  ) {
    this.isReading = direction === 'read';
  }

  compile(layout: Layout, isKeyed: boolean, ordinary: MapValue): MapValue | undefined {
    this.nested.set(layout, undefined);
    const model = this.model(layout, isKeyed, true);
    if (!model) return undefined;
    const test = `${this.isReading ? '' : '!walk.isMerging&&'}walk.hasRoomFor(${model.height})&&${model.test('x')}`;
    const main = `(x,walk,key)=>${test}?${model.map('x')}:${this.constant(ordinary)}(x,walk,key)`;
    try {
      const names = this.constants.map((_, index) => `c${index}`);
      const source = `"use strict";const[${names.join()}]=constants;${this.functions.join('')}return${main}`;
      // eslint-disable-next-line @typescript-eslint/no-implied-eval
      return (new Function('constants', source) as (constants: unknown[]) => MapValue)(this.constants);
    } catch (error) {
      // A content security policy forbids it. A mistake of ours must not hide behind that.
      if (error instanceof SyntaxError) throw error;
      codeGeneration.hotAfter = Infinity;
      return undefined;
    }
  }

  private constant(value: unknown): string {
    return `c${this.constants.push(value) - 1}`;
  }

  private define(parameters: string, body: string): (value: string) => string {
    const name = `f${this.functions.length}`;
    this.functions.push(`function ${name}(x${parameters}){${body}}`);
    return (value) => `${name}(${value}${parameters})`;
  }

  private inline(codec: Codec): Inline | undefined {
    const { wellFormed, list, item } = codec;
    if (list) return list === 'array' && item ? this.array(item) : undefined;
    if (wellFormed) {
      const test = this.constant(this.isReading ? wellFormed.stored : wellFormed.value);
      const map = this.constant(codec[this.direction]);
      return {
        test: (x) => `${test}(${x})`,
        map: (x) => (wellFormed.isVerbatim ? x : `${map}(${x},walk)`),
        height: 0,
      };
    }
    if (!isModelCodec(codec) || codec.tagKey) return undefined;
    const layout = codec.layout();
    // While a class is being compiled it has no code, so one that contains itself is not mapped in place.
    if (!this.nested.has(layout))
      this.nested.set(layout, undefined).set(layout, this.model(layout, false, false));
    return this.nested.get(layout);
  }

  private array(itemCodec: Codec): Inline | undefined {
    const item = itemCodec.list && this.store.native ? undefined : this.inline(itemCodec);
    if (!item) return undefined;
    const each = 'for(let i=0;i<x.length;i++)';
    return {
      test: this.define(
        '',
        `if(!Array.isArray(x))return false;${each}if(!${item.test('x[i]')})return false;return true`,
      ),
      map: this.define(',walk,key', `const o=new Array(x.length);${each}o[i]=${item.map('x[i]')};return o`),
      height: item.height + 1,
    };
  }

  private model(layout: Layout, isKeyed: boolean, mayDelegate: boolean): Inline | undefined {
    const { isReading, store } = this;
    const id = isKeyed && layout.id?.[isReading ? 'reads' : 'writes'] ? layout.id : undefined;
    const fields = isReading ? layout.readers : layout.writers.filter((field) => field !== id);
    const isOdd = ({ name, storedName, writes, kind }: Field): boolean =>
      name in Object.prototype ||
      storedName in Object.prototype ||
      (isReading
        ? !writes || (name === id?.name && kind !== 'data')
        : store.keyProblem(storedName) !== undefined);
    if (layout.extras || layout.options.construct || fields.some(isOdd)) return undefined;

    const inlines = fields.map((field) =>
      field.kind !== 'data' || (field.stamp && !isReading) ? undefined : this.inline(field.codec),
    );
    const delegates = layout.options.validate !== undefined || inlines.includes(undefined);
    const mayVanish =
      !isReading &&
      store.kind === 'database' &&
      !fields.some((each) => each.isRequired && each.codec.wellFormed);
    if (!mayDelegate && (delegates || mayVanish)) return undefined;

    const tests: string[] = [];
    const entries: string[] = [];
    const steps: string[] = [];
    fields.forEach((field, index) => {
      const [from, to] = (isReading ? [field.storedName, field.name] : [field.name, field.storedName]).map(
        literal,
      );
      const [value, target, inline] = [`x[${from}]`, `o[${to}]`, inlines[index]];
      if (field === id) return steps.push(`if(key!==null)${target}=key;`);
      if (!inline) return steps.push(this.delegate(field, value, target));
      const absent = field.explicitNull ? `${value}==null` : `${value}===undefined`;
      const empty =
        isReading && field.isEmptyWhenMissing ? `${this.constant(field.codec.empty)}()` : undefined;
      const fallback = field.explicitNull ? 'null' : empty;
      const mustBeSet = !fallback && (field.isRequired || (!isReading && (field.initial ?? null) !== null));
      tests.push(mustBeSet ? inline.test(value) : `(${absent}||${inline.test(value)})`);
      const mapped = fallback ? `${absent}?${fallback}:${inline.map(value)}` : inline.map(value);
      if (!mustBeSet && !fallback) return steps.push(`if(${value}!==undefined)${target}=${mapped};`);
      // An object literal is made in one step, where adding its keys takes several.
      return isReading || steps.length > 0
        ? steps.push(`${target}=${mapped};`)
        : entries.push(`${to}:${mapped}`);
    });

    const keys = isReading
      ? fields.filter((field) => field !== id).map((field) => field.storedName)
      : layout.propertyNames;
    const create = isReading ? `new ${this.constant(layout.model)}()` : `{${entries.join()}}`;
    const body = `const o=${create};${steps.join('')}`;
    return {
      test: this.shapeTest(layout, new Set(keys), tests),
      map: this.define(',walk,key', delegates ? this.onTheWalk(layout, body) : `${body}return o`),
      height: Math.max(0, ...inlines.map((inline) => inline?.height ?? 0)) + 1,
    };
  }

  private shapeTest(
    layout: Layout,
    keys: ReadonlySet<string>,
    fieldTests: readonly string[],
  ): Inline['test'] {
    const prototype = this.constant(this.isReading ? Object.prototype : layout.model.prototype);
    const noneKept = this.isReading ? [] : [`x[${this.constant(KEPT[this.store.kind])}]===undefined`];
    const tests = [
      'typeof x=="object"',
      'x!==null',
      ...fieldTests,
      ...noneKept,
      `Object.getPrototypeOf(x)===${prototype}`,
    ];
    // Keys mostly come in the order that they came in last time, and comparing costs less than looking up.
    const [known, last] = [this.constant(keys), this.constant([...keys])];
    const keyTest = `let i=0;for(const k in x){if(k!==${last}[i]){if(!${known}.has(k))return false;${last}[i]=k}i++}`;
    return this.define('', `if(!(${tests.join('&&')}))return false;${keyTest}return true`);
  }

  private delegate(field: Field, value: string, target: string): string {
    const [self, step] = [this.constant(field), `walk.step(${this.constant(field)});`];
    if (this.isReading) {
      return `${step}if(!${this.constant(readField)}(${self},${value},o,walk))${this.constant(reportMissing)}(${self},${value},walk);`;
    }
    const property = field.kind === 'data' ? value : `${this.constant(propertyOf)}(x,${self},walk)`;
    return `${step}s=${this.constant(writeField)}(${self},${property},"whole",walk);if(s!==undefined)${target}=s;`;
  }

  private onTheWalk(layout: Layout, body: string): string {
    const validate = `${this.constant(validateInstance)}(${this.constant(layout)},${this.isReading ? 'o' : 'x'},walk)`;
    const end = `if(walk.failures>failures)return${this.isReading ? '' : ' o'};${validate};return o`;
    return `const failures=walk.failures;let s;if(!walk.enter(x))return;${body}walk.leave();${end}`;
  }
}
