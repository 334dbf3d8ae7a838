import fc from 'fast-check';
import * as web from 'firebase/firestore';
import { DocumentId, Field, recordOf, type Ref, refTo, ServerTimestamp, setOf } from 'firecodable';
import { databaseConverter } from 'firecodable/database';
import { firestoreConverter } from 'firecodable/firestore';
import { describe, expect, it } from 'vitest';
import { databaseBackend } from '../support/backends.js';
import { describeDatabase } from '../support/database-sdks.js';
import {
  database,
  databases,
  firestore,
  json,
  offlineFirestore,
  stores,
  type TestStore,
} from '../support/stores.js';

const RUNS = { seed: 20_240_501, numRuns: 60 };

class Part {
  @Field(String) name!: string;
  @Field(Number) weight = 1;
  @Field(String, { optional: true }) note?: string;
  @Field(Date, { optional: true }) at?: Date;
  @Field([Date], { optional: true }) days?: Date[];
  @Field(setOf(String), { optional: true }) tags?: Set<string>;
  @Field(refTo(() => Machine, 'machines'), { optional: true }) maker?: Ref<Machine>;
  @Field(() => Part, { optional: true }) main?: Part;
  @Field([() => Part], { optional: true }) list?: Part[];
  @Field(recordOf(() => Part), { optional: true }) map?: Record<string, Part>;
}
class Machine extends Part {
  @DocumentId id?: string;
  @ServerTimestamp({ always: true }) savedAt?: Date;
}
class Catalogue {
  @Field(Part) main!: Part;
  @Field([Part]) list!: Part[];
}

/** Every unknown key starts with this. */
const FOREIGN = 'foreign_';

/** Parts as another program may have stored them. */
function storedParts(store: TestStore): fc.Arbitrary<any> {
  const orNull = (value: fc.Arbitrary<unknown>) =>
    store === database ? value : fc.option(value, { freq: 4 });
  const some = <T>(item: fc.Arbitrary<T>) => fc.array(item, { minLength: 1, maxLength: 3 });
  const mapOf = (keys: string[], value: fc.Arbitrary<unknown>, minKeys = 1) =>
    fc.dictionary(fc.constantFrom(...keys), value, { minKeys, maxKeys: 2, noNullPrototype: true });
  const word = fc.constantFrom('a', 'b', 'c');
  const date = fc.integer({ min: 1e9, max: 1e9 + 1 }).chain((seconds) => {
    const iso = new Date(seconds * 1000).toISOString();
    return fc.constantFrom<unknown>(
      store.date(new Date(iso)),
      iso.slice(0, 10),
      iso.replace('.000Z', '+02:00'),
      iso.replace('Z', '456Z'),
      seconds * 1000,
      { _seconds: seconds, _nanoseconds: 0 },
      ...(store === firestore ? [new web.Timestamp(seconds, 123_456_000)] : []),
    );
  });
  const paths = store === firestore ? ['machines/a', 'plants/p/machines/a'] : [];
  const maker = fc.constantFrom<unknown>('a', ...paths.map((path) => web.doc(offlineFirestore, path)));
  const leaf = orNull(fc.oneof(word, fc.integer(), fc.boolean(), date, maker));
  const unknown = mapOf(
    [`${FOREIGN}a`, `${FOREIGN}B`],
    fc.oneof(leaf, some(leaf), mapOf(['x', 'y'], leaf)),
    0,
  );

  function part(depth: number): fc.Arbitrary<any> {
    const inner = depth > 0 ? part(depth - 1) : undefined;
    const optional = {
      weight: fc.integer({ min: 1, max: 3 }),
      note: word,
      at: date,
      days: some(date),
      tags: some(word),
      maker,
      ...(inner && { main: inner, list: some(inner), map: mapOf(['k', 'l'], inner) }),
    };
    const fields = Object.fromEntries(Object.entries(optional).map(([key, value]) => [key, orNull(value)]));
    const known = fc.record({ name: word, ...fields }, { requiredKeys: ['name'], noNullPrototype: true });
    return fc.tuple(known, unknown).map(([declared, rest]) => ({ ...declared, ...rest }));
  }
  return part(2);
}

type Path = (string | number)[];

/** The paths of all parts, in stored data or in a model. */
function partPaths(part: any, path: Path = []): Path[] {
  return [
    path,
    ...(part.main ? partPaths(part.main, [...path, 'main']) : []),
    ...['list', 'map'].flatMap((name) =>
      Object.keys(part[name] ?? {}).flatMap((key) => partPaths(part[name][key], [...path, name, key])),
    ),
  ];
}

const valueAt = (root: any, path: Path) => path.reduce((value, key) => value[key], root);

/** A copy with one value replaced, made of spreads. Undefined removes the key. */
function withValue(root: any, [key, ...rest]: Path, value: unknown): any {
  if (key === undefined) return value;
  const copy = Array.isArray(root) ? [...root] : { ...root };
  copy[key] = withValue(root[key], rest, value);
  if (copy[key] === undefined) Reflect.deleteProperty(copy, key);
  return copy;
}

/** What a whole write adds to stored data: the absent defaults. */
const withDefaults = (stored: any) =>
  partPaths(stored)
    .filter((path) => valueAt(stored, path).weight === undefined)
    .reduce((result, path) => withValue(result, [...path, 'weight'], 1), stored);

/** Data that can be compared: the SDK's reference leads to its whole instance, and the stamp is the server's. */
function comparable(value: any): any {
  if (value instanceof web.DocumentReference) return `reference to ${value.path}`;
  if (Array.isArray(value)) return value.map(comparable);
  if (value?.constructor !== Object) return value;
  const entries = Object.entries(value).filter(([key]) => key !== 'savedAt');
  return Object.fromEntries(entries.map(([key, each]) => [key, comparable(each)]));
}

/** Stored data, and one property of one of its parts with a new value, as it is held and as it is stored. */
function editsIn(store: TestStore) {
  const date = new Date(2e12);
  const values = fc.constantFrom<[string, unknown, unknown]>(
    ['name', 'new', 'new'],
    ['weight', 7, 7],
    ['note', 'new', 'new'],
    ['at', date, store.date(date)],
    ['tags', new Set(['new']), ['new']],
  );
  return fc.tuple(storedParts(store), fc.nat(), values).map(([stored, pick, [name, value, storedValue]]) => {
    const paths = partPaths(stored);
    const path = [...paths[pick % paths.length]!, name];
    return { stored, path, value, expected: withValue(stored, path, storedValue) };
  });
}

describe.each(stores)("another program's data in $name", (store) => {
  const options: object = store === firestore ? { firestore: offlineFirestore } : {};
  const machines = store.map(Machine, options);

  it('loses nothing by a read and a save', () =>
    fc.assert(
      fc.asyncProperty(storedParts(store), async (stored) => {
        expect(comparable(await machines.resave(stored))).toEqual(comparable(withDefaults(stored)));
      }),
      RUNS,
    ));

  it('changes by a save only where it was edited, in place or in a spread', () =>
    fc.assert(
      fc.asyncProperty(editsIn(store), async ({ stored, path, value, expected }) => {
        const machine = await machines.read(stored);
        const spread = machines.write(withValue(machine, path, value));
        valueAt(machine, path.slice(0, -1))[path.at(-1)!] = value;
        expect(comparable(machines.write(machine))).toEqual(comparable(withDefaults(expected)));
        expect(comparable(spread)).toEqual(comparable(withDefaults(expected)));
      }),
      RUNS,
    ));

  it('brings nothing undeclared to another class of document, or to another store', () =>
    fc.assert(
      fc.asyncProperty(storedParts(store), async (stored) => {
        const machine = await machines.read(stored);
        const parts = partPaths(stored).map((path) => valueAt(machine, path));
        const catalogue = store.map(Catalogue, options).write({ main: machine, list: parts.slice(1) });
        const elsewhere = (store === json ? database : json).map(Machine).write(machine);
        expect(JSON.stringify(comparable([catalogue, elsewhere]))).not.toContain(FOREIGN);
      }),
      RUNS,
    ));
});

describe.each(databases)("a diff of another program's data in $name", (store) => {
  const machines = store.map(Machine);
  const diff: (before: any, after: any) => object | undefined =
    store === firestore
      ? firestoreConverter(Machine, { firestore: offlineFirestore }).diff
      : databaseConverter(Machine).diff;
  const applied = (stored: unknown, changes: object = {}) =>
    Object.entries(changes).reduce((data, [key, value]) => withValue(data, key.split(/[./]/), value), stored);

  it('is undefined for a copy', () =>
    fc.assert(
      fc.asyncProperty(storedParts(store), async (stored) => {
        const machine = await machines.read(stored);
        for (const copy of [structuredClone(machine), await machines.read(stored)]) {
          expect(diff(machine, copy)).toBeUndefined();
        }
      }),
      RUNS,
    ));

  it('holds the edited path alone, or the list around it', () =>
    fc.assert(
      fc.asyncProperty(editsIn(store), async ({ stored, path, value, expected }) => {
        const machine = await machines.read(stored);
        const isInList = path.includes('list');
        const written = isInList ? path.slice(0, path.indexOf('list') + 1) : path;
        // An edited item needs its own origin, which a clone has lost.
        for (const copy of isInList ? [machine] : [machine, structuredClone(machine)]) {
          const changes = diff(machine, withValue(copy, path, value));
          const keys = Object.keys(changes ?? {}).map((key) => key.split(/[./]/));
          expect(keys).toEqual([written, ['savedAt']]);
          expect(comparable(applied(stored, changes))).toEqual(comparable(expected));
        }
      }),
      RUNS,
    ));

  it('keeps the items of a list when a clone adds one', () =>
    fc.assert(
      fc.asyncProperty(fc.array(storedParts(store), { minLength: 1, maxLength: 3 }), async (list) => {
        const machine = await machines.read({ name: 'a', list });
        const after = structuredClone(machine);
        after.list!.unshift({ name: 'new', weight: 2 });
        expect(comparable(diff(machine, after))).toEqual(
          comparable({ list: [{ name: 'new', weight: 2 }, ...list] }),
        );
      }),
      { ...RUNS, numRuns: 30 },
    ));
});

describeDatabase("another program's data on the server", (sdk) => {
  const { raw, repository } = databaseBackend(sdk);

  it('changes by saveChanges only where it was edited', () => {
    const machines = repository(Machine, 'machines');
    let count = 0;
    return fc.assert(
      fc.asyncProperty(editsIn(database), async ({ stored, path, value, expected }) => {
        const id = `m${count++}`;
        await raw.write({ [`machines/${id}`]: stored });
        const machine = await machines.get(id);
        await machines.saveChanges(machine, withValue(machine, path, value));
        expect(await raw.read(`machines/${id}`)).toEqual({ ...expected, savedAt: expect.any(Number) });
      }),
      { ...RUNS, numRuns: 20 },
    );
  });
});
