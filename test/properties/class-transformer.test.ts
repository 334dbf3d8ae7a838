import {
  Exclude,
  Expose,
  instanceToPlain,
  plainToInstance,
  Transform,
  type TransformFnParams,
  Type,
} from 'class-transformer';
import fc from 'fast-check';
import { jsonConverter, MappingError } from 'firecodable';
import { describe, expect, it } from 'vitest';

type Data = Record<string, any>;
interface Oracle {
  label: string;
  model: new () => Data;
  inputs: fc.Arbitrary<Data>;
}

const maybe = <T>(arbitrary: fc.Arbitrary<T>) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const record = (shape: Record<string, fc.Arbitrary<unknown>>, requiredKeys: string[] = []) =>
  fc.record(shape, { requiredKeys, noNullPrototype: true }) as fc.Arbitrary<Data>;
const word = fc.string({ maxLength: 3 });
const scalar = fc.oneof(word, fc.integer(), fc.boolean());
const untyped = fc.oneof(
  scalar,
  fc.array(scalar, { maxLength: 2 }),
  record({ a: fc.option(scalar), b: fc.tuple(word) }),
);
const few = { maxLength: 2 };

const direction = fc.constantFrom({}, { toClassOnly: true }, { toPlainOnly: true });
const scope = record({
  groups: fc.subarray(['a', 'b'], { minLength: 1 }),
  since: fc.constant(2),
  until: fc.constant(3),
});
const settings = record({ groups: fc.subarray(['a', 'b']), version: fc.integer({ min: 1, max: 3 }) });

interface Shape {
  label: string;
  type?: PropertyDecorator;
  inputs: fc.Arbitrary<unknown>;
}
type Class = new (...args: any[]) => unknown;
class Collection extends Array {}
class Bag extends Set {}

/** The decorator, as `emitDecoratorMetadata` builds it for a property of this class. */
const emitting =
  (emitted: Class, decorator: PropertyDecorator): PropertyDecorator =>
  (target, name) => {
    Reflect.defineMetadata('design:type', emitted, target, name);
    decorator(target, name);
  };

const heldIn = (held: Class, item: fc.Arbitrary<unknown>): fc.Arbitrary<unknown> =>
  held === Map ? record({ a: item, b: item }) : fc.uniqueArray(item, { ...few, selector: String });

/** Each way to write `@Type` for a class, with and without emitted metadata. */
function spellings(label: string, type: Class, item: fc.Arbitrary<unknown>): fc.Arbitrary<Shape> {
  const functions = fc.constantFrom<Parameters<typeof Type>[0]>(
    () => type,
    // eslint-disable-next-line @typescript-eslint/no-unused-vars
    (_type) => type,
    function () {
      return type;
    },
    (help) => (help?.object ? type : Object),
    (...given) => (given[0]?.property ? type : Object),
  );
  const emitted = fc.constantFrom<Class | undefined>(
    undefined,
    Object,
    type,
    Array,
    Set,
    Map,
    Collection,
    Bag,
  );
  const named = fc.tuple(functions, emitted).map(([typeFunction, held]) => ({
    label: `${label} by ${String(typeFunction)} in ${held?.name}`,
    type: held ? emitting(held, Type(typeFunction)) : Type(typeFunction),
    inputs:
      !held || held === Object
        ? fc.oneof(item, fc.array(item, few))
        : held === type
          ? item
          : heldIn(held, item),
  }));
  const bare = fc.constant({ label: `${label} by @Type()`, type: emitting(type, Type()), inputs: item });
  return fc.oneof({ weight: 8, arbitrary: named }, bare);
}

/** What `@Type` says about a property, and the plain data that it takes. */
function shapes(depth: number, isForReading: boolean): fc.Arbitrary<Shape> {
  const isoDate = fc
    .date({ min: new Date(0), max: new Date(4e12), noInvalidDate: true })
    .map((date) => date.toISOString());
  const flat = fc.oneof(
    {
      weight: 2,
      arbitrary: fc.constantFrom(untyped, word).map((inputs): Shape => ({ label: 'untyped', inputs })),
    },
    spellings('Date', Date, isoDate),
    spellings('Number', Number, fc.oneof(fc.integer(), fc.integer().map(String))),
    spellings('String', String, scalar),
    spellings('Boolean', Boolean, fc.constantFrom(true, false, 0, 1, 'true')),
    fc.constantFrom(Array, Set, Map, Collection, Bag).chain((held) =>
      fc
        .constantFrom(
          Type(() => held),
          Type(),
        )
        .map((type) => ({
          label: `${held.name} of anything`,
          type: emitting(held, type),
          inputs: heldIn(held, scalar),
        })),
    ),
  );
  if (depth === 0) return flat;
  const nested = oracles(depth - 1, isForReading).chain(({ label, model, inputs }) =>
    spellings(label, model, inputs),
  );
  return fc.oneof(flat, nested);
}

/** Classes with class-transformer's decorators only, some of them inherited. */
function oracles(depth: number, isForReading: boolean): fc.Arbitrary<Oracle> {
  const property = fc.record({
    shape: shapes(depth, isForReading),
    expose: maybe(fc.tuple(direction, scope)),
    isRenamed: fc.boolean(),
    exclude: fc.option(direction, { nil: undefined, freq: 2 }),
    transforms: fc.array(fc.tuple(direction, scope), few),
    isInherited: fc.boolean(),
  });
  return fc
    .tuple(fc.array(property, { minLength: 1, maxLength: 4 }), fc.nat(3))
    .map(([properties, strategy]) => {
      class Parent {}
      class Child extends Parent {}
      if (strategy === 0) Exclude()(Child);
      const keys = properties.map(({ shape, expose, isRenamed, exclude, transforms, isInherited }, index) => {
        const [target, name] = [(isInherited ? Parent : Child).prototype, `p${index}`];
        // class-transformer reads a renamed property even where it is excluded or hidden, and we do not.
        const mayBeHidden = exclude !== undefined || Object.keys(expose?.[1] ?? {}).length > 0;
        const key = expose && isRenamed && !(isForReading && mayBeHidden) ? `stored${index}` : name;
        shape.type?.(target, name);
        if (expose) Expose({ ...expose[0], ...expose[1], ...(key !== name && { name: key }) })(target, name);
        if (exclude) Exclude(exclude)(target, name);
        transforms.forEach(([towards, when], order) => {
          const mark = ({ value, key, obj, type, options }: TransformFnParams) =>
            typeof value === 'string'
              ? `${value}<${order} ${type} ${key} ${typeof obj.stranger} ${options.version}>`
              : value;
          if (!shape.type) {
            Transform(mark, { ...towards, ...when })(target, name);
          }
        });
        return [key, shape.inputs] as const;
      });
      const described = properties.map(({ shape, ...rest }) => `${shape.label} ${JSON.stringify(rest)}`);
      return {
        label: `(${strategy === 0 ? '@Exclude ' : ''}${described.join('; ')})`,
        model: Child,
        inputs: record({ ...Object.fromEntries(keys), stranger: untyped }),
      };
    });
}

/** The classes and properties of a value, without unset ones and without what is kept aside. */
function shown(value: any): unknown {
  if (value?.[Symbol.iterator] && typeof value === 'object') {
    return [value.constructor, Array.from(value, shown)];
  }
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
  const entries = Object.entries(value).filter(([, each]) => each !== undefined);
  return [value.constructor, Object.fromEntries(entries.map(([key, each]) => [key, shown(each)]))];
}

const cases = (isForReading: boolean) =>
  oracles(2, isForReading).chain(({ label, model, inputs }) =>
    inputs.map((input) => ({ model, input, [fc.toStringMethod]: () => `${label} ${fc.stringify(input)}` })),
  );

describe('on plain data and random models', () => {
  it('fromJson agrees with plainToInstance', () => {
    const property = fc.property(cases(true), settings, ({ model, input }, options) => {
      const ours = jsonConverter(model, options).fromJson(input);
      expect(shown(ours)).toEqual(shown(plainToInstance(model, input, options)));
    });
    fc.assert(property, { seed: 51, numRuns: 1000 });
  });

  it('fromJson agrees with plainToInstance on instances of another class', () => {
    class Entity {}
    const property = fc.property(cases(true), settings, ({ model, input }, options) => {
      const entity = Object.assign(new Entity(), input);
      const ours = jsonConverter(model, options).fromJson(entity);
      expect(shown(ours)).toEqual(shown(plainToInstance(model, entity, options)));
    });
    fc.assert(property, { seed: 53, numRuns: 300 });
  });

  it('toJson agrees with instanceToPlain', () => {
    const property = fc.property(cases(false), settings, ({ model, input }, options) => {
      const instance = plainToInstance(model, input, { groups: ['a', 'b'] });
      const theirs = JSON.parse(JSON.stringify(instanceToPlain(instance, options)));
      expect(jsonConverter(model, options).toJson(instance)).toStrictEqual(theirs);
    });
    fc.assert(property, { seed: 52, numRuns: 1000 });
  });
});

describe('the deliberate differences', () => {
  class Photo {}
  class Sample {
    @Type(() => Boolean) flag?: boolean;
    @Type(() => Number) count?: number;
    @Type(() => String) text?: string;
    @Type(() => Date) at?: Date;
    @Type(() => Photo) photo?: Photo;
    @Expose({ name: 'stored' }) renamed?: string;
    @Expose() level = 1;
    @Exclude() secret?: string;
    @Exclude() @Expose({ name: 'pin' }) code?: string;
    @Expose({ name: 'mail', groups: ['admin'] }) email?: string;
    note?: string | null;
  }
  const { fromJson, safeFromJson, toJson } = jsonConverter(Sample);
  const refused = Symbol('refused');

  it.each<[Data, keyof Sample, theirs: unknown, ours: unknown]>([
    [{ flag: 'false' }, 'flag', true, false],
    [{ flag: 'maybe' }, 'flag', true, refused],
    [{ count: 'many' }, 'count', NaN, refused],
    [{ count: '' }, 'count', 0, refused],
    [{ text: {} }, 'text', '[object Object]', refused],
    [{ at: 'soon' }, 'at', new Date(NaN), refused],
    [{ at: 1709634030 }, 'at', new Date(1709634030), refused],
    [{ photo: 'text' }, 'photo', 'text', refused],
    [{}, 'level', undefined, 1],
    [{ mail: 'a@b.c' }, 'email', 'a@b.c', undefined],
    [{ pin: '1' }, 'code', '1', undefined],
    [{ stored: 'a', renamed: 'b' }, 'renamed', 'b', 'a'],
  ])('in reading %j', (input, property, theirs, ours) => {
    expect(plainToInstance(Sample, input)[property]).toEqual(theirs);
    if (ours === refused) {
      expect(safeFromJson(input)).toEqual({ success: false, error: expect.any(MappingError) });
    } else expect(fromJson(input)[property]).toEqual(ours);
  });

  it('null and undefined are left out, and a date is text', () => {
    const sample = Object.assign(new Sample(), { note: null, at: new Date(0) });
    expect(instanceToPlain(sample)).toMatchObject({ note: null, stored: undefined, at: new Date(0) });
    expect(toJson(sample)).toStrictEqual({ level: 1, at: '1970-01-01T00:00:00.000Z' });
  });

  it('a key that was not read goes back to where it came from', () => {
    const input = { level: 1, secret: 'x' };
    expect(instanceToPlain(plainToInstance(Sample, input))).toEqual({ level: 1 });
    expect(toJson(fromJson(input))).toStrictEqual(input);
  });
});
