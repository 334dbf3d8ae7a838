import { DocumentId, Field, keyedListOf, mapOf, nullable, recordOf, setOf } from 'firecodable';
import { DATE, make, type Samples } from '../sample.js';

class Line {
  @DocumentId() sku?: string;
  @Field(Number) quantity = 0;
  @Field(() => Line, { optional: true }) replaces?: Line;
}

const line = (sku: string | undefined, quantity: number) => make(Line, { sku, quantity });

class Collections {
  @Field(Line) nested!: Line;
  @Field([Line]) list!: Line[];
  @Field(keyedListOf(Line)) keyed!: Line[];
  @Field(keyedListOf(Line)) numbered!: Line[];
  @Field(mapOf(Line)) map!: Map<string, Line>;
  @Field(recordOf(Line)) record!: Record<string, Line>;
  @Field(setOf(String)) set!: Set<string>;
  @Field(recordOf([Date])) listsInMap!: Record<string, Date[]>;
  @Field([mapOf(Boolean)]) mapsInList!: Map<string, boolean>[];
  @Field([nullable(Number)]) gaps!: (number | null)[];
}

class Empty {
  @Field(String) name = 'empty';
  @Field([String]) list!: string[];
  @Field(setOf(String)) set!: Set<string>;
  @Field(mapOf(String)) map!: Map<string, string>;
  @Field(recordOf(String)) record!: Record<string, string>;
  @Field(keyedListOf(Line)) keyed!: Line[];
}

class Grid {
  @Field([[Number]]) rows!: number[][];
}

class NullEntries {
  @Field(recordOf(nullable(String))) entries!: Record<string, string | null>;
}

export const collections: Samples = {
  collections: () => ({
    model: Collections,
    value: make(Collections, {
      nested: make(Line, { sku: 'stored', quantity: 1, replaces: line(undefined, 2) }),
      list: [line('z', 3), line(undefined, 4)],
      keyed: [line('ink', 5), line('pen', 6)],
      numbered: [line('0', 7), line('2', 8), line('10', 9)],
      map: new Map([['newCup', line('newCup', 10)]]),
      record: { old_cup: line('old_cup', 11) },
      set: new Set(['b', 'a']),
      listsInMap: { ada: [DATE] },
      mapsInList: [new Map([['on', true]])],
      gaps: [1, null, 3],
    }),
  }),
  emptyCollections: () => ({
    model: Empty,
    value: make(Empty, { list: [], set: new Set(), map: new Map(), record: {}, keyed: [] }),
  }),
  listsInLists: ({ kind }) =>
    kind === 'firestore' ? undefined : { model: Grid, value: make(Grid, { rows: [[1, 2], [3]] }) },
  nullEntries: ({ kind }) =>
    kind === 'database'
      ? undefined
      : { model: NullEntries, value: make(NullEntries, { entries: { a: null, b: 'b' } }) },
};
