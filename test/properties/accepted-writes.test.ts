import fc from 'fast-check';
import {
  booleanText,
  dateAs,
  ExplicitNull,
  Field,
  integer,
  mapOf,
  MappingError,
  nullable,
  oneOf,
  recordOf,
  ServerTimestamp,
  setOf,
  timestampType,
} from 'firecodable';
import { expect, it } from 'vitest';
import * as database from '../support/database-sdks.js';
import { raw } from '../support/firestore-project.js';
import { admin, describeFirestore, lite } from '../support/firestore-sdks.js';

class Part {
  @Field(String) label!: string;
  @Field(Number) weight = 1;
  @Field(Date, { optional: true }) at?: Date;
}

class Subject {
  @Field(String) text!: string;
  @Field(String, { optional: true }) note?: string;
  @Field(Number, { aliases: ['old'] }) number!: number;
  @Field(integer) whole = 0;
  @Field(BigInt) big = 0n;
  @Field(Boolean) flag!: boolean;
  @Field(booleanText('yes', 'no')) word = false;
  @Field(oneOf('a', 'b')) grade!: 'a' | 'b';
  @Field(Date) date!: Date;
  @Field(dateAs('seconds'), { optional: true }) seconds?: Date;
  @Field(dateAs('iso'), { optional: true }) iso?: Date;
  @Field(timestampType, { optional: true }) exact?: { seconds: number; nanoseconds: number };
  @ServerTimestamp() stamp?: Date;
  @ExplicitNull() @Field(String) orNull: string | null = null;
  @Field([String]) list!: string[];
  @Field(setOf(String)) set = new Set<string>();
  @Field(recordOf(Number)) record!: Record<string, number>;
  @Field(mapOf(nullable(Date))) map = new Map<string, Date | null>();
  @Field(Part) part!: Part;
}

const STORED = {
  text: 't',
  number: 1,
  flag: true,
  grade: 'a',
  date: '2024-05-01T00:00:00.000Z',
  list: ['x'],
  record: { a: 1 },
  part: { label: 'l' },
};
const PATHS = [
  ...[
    'text',
    'note',
    'number',
    'whole',
    'big',
    'flag',
    'word',
    'grade',
    'date',
    'seconds',
    'iso',
    'exact',
    'stamp',
  ],
  ...[
    'orNull',
    'list',
    'set',
    'record',
    'record.a',
    'map',
    'map.a',
    'part',
    'part.label',
    'part.weight',
    'part.at',
  ],
];
const VALUES = [
  null,
  'a',
  '',
  2,
  -0,
  2.5,
  NaN,
  3n,
  true,
  new Date(1e12),
  [],
  ['a'],
  [1],
  {},
  { a: 2 },
  { label: 'm' },
];

/** Random changes, of which most do not fit. A sentinel may also stand one level down. */
function changesWith(sentinels: unknown[]) {
  const sentinel = fc.constantFrom(...sentinels);
  const inner = fc
    .tuple(fc.constantFrom('a', 'label', 'weight', 'at'), sentinel)
    .map(([key, value]) => ({ label: 'm', [key]: value }));
  const value = fc.oneof(fc.constantFrom<unknown>(...VALUES), sentinel, inner);
  return fc.sample(fc.tuple(fc.constantFrom(...PATHS), value), { seed: 20_240_501, numRuns: 400 });
}

function nested(path: string, value: unknown): object {
  return path.split('.').reduceRight((inner, key) => ({ [key]: inner }), value) as object;
}

/** Sends each write that the converter accepts to a document of its own, and reads them all back. */
async function expectReadable(
  encoders: (() => object)[],
  store: {
    seed(ids: string[]): Promise<unknown>;
    send(id: string, data: object): Promise<unknown>;
    readAll(): Promise<unknown[]>;
  },
) {
  const accepted = encoders.flatMap((encode) => {
    try {
      return [encode()];
    } catch (error) {
      if (error instanceof MappingError) return [];
      throw error;
    }
  });
  expect(accepted.length).toBeGreaterThan(40);
  await store.seed(accepted.map((_, index) => `d${index}`));
  await Promise.all(accepted.map(async (data, index) => store.send(`d${index}`, data)));
  expect(await store.readAll()).toHaveLength(accepted.length);
}

const seeded = (ids: string[]) => Object.fromEntries(ids.map((id) => [`subjects/${id}`, STORED]));

describeFirestore(
  'a write that is accepted leaves a document that can be read',
  (sdk) => {
    const subjects: any = sdk.firestoreConverter(Subject);
    const changes = changesWith([
      sdk.deleteField(),
      sdk.serverTimestamp(),
      sdk.increment(2),
      sdk.arrayUnion('z'),
    ]);
    const store = (send: (reference: any, data: any) => Promise<unknown>) => ({
      seed: (ids: string[]) => raw.write(seeded(ids)),
      send: (id: string, data: object) => send(sdk.doc(`subjects/${id}`), data),
      readAll: async () => subjects.listFromSnapshot(await sdk.getDocs(sdk.collection('subjects'))),
    });

    it('by a patch', () =>
      expectReadable(
        changes.map(
          ([path, value]) =>
            () =>
              subjects.patch({ [path]: value }),
        ),
        store(sdk.updateDoc),
      ));

    it('by a merge', () =>
      expectReadable(
        changes.map(
          ([path, value]) =>
            () =>
              subjects.toFirestore(nested(path, value), { merge: true }),
        ),
        store((reference, data) => sdk.setDoc(reference, data, { merge: true })),
      ));
  },
  [lite, admin],
);

database.describeDatabase('a write that is accepted leaves a node that can be read', (sdk) => {
  const subjects: any = sdk.databaseConverter(Subject);
  const changes = changesWith([sdk.serverTimestamp(), sdk.increment(2), sdk.increment(0.5), { '.sv': {} }]);

  it('by a patch', () =>
    expectReadable(
      changes.map(
        ([path, value]) =>
          () =>
            subjects.patch({ [path]: value }),
      ),
      {
        seed: (ids) => database.raw.write(seeded(ids)),
        send: (id, data) => sdk.update(sdk.ref(`subjects/${id}`), data),
        readAll: async () => subjects.listFromSnapshot(await sdk.get(sdk.ref('subjects'))),
      },
    ));
});
