import {
  booleanText,
  type BooleanTextOptions,
  custom,
  type CustomMapping,
  dateAs,
  type DateFormName,
  Field,
  type FieldType,
  type GeoPointLike,
  geoPointType,
  integer,
  jsonConverter,
  type JsonValue,
  keyedListOf,
  type MapOptions,
  mapOf,
  nullable,
  oneOf,
  recordOf,
  Ref,
  type RefOptions,
  refTo,
  setOf,
  type TimestampLike,
  timestampType,
  type TypeInput,
  type ValueOf,
  type VectorLike,
  vectorType,
} from 'firecodable';
import { dateText, type DateTextOptions } from 'firecodable/dates';
import { expect, it } from 'vitest';
import { Author, issuesOf } from './library.js';
import { plain } from './plain.js';

/** Reads one value of a type, and checks that it is written as it was. The tests annotate the result, to pin its type. */
function read<const Type extends TypeInput>(type: Type, stored: JsonValue): ValueOf<Type> {
  class Box {
    @Field(type as TypeInput) value: unknown;
  }
  const { fromJson, toJson } = jsonConverter(Box);
  const box = fromJson({ value: stored });
  expect(toJson(box)).toEqual({ value: stored });
  return box.value as ValueOf<Type>;
}

it('maps the built-in classes', () => {
  const values: [string, number, boolean, bigint, Date, Uint8Array] = [
    read(String, 'a'),
    read(Number, 1.5),
    read(Boolean, true),
    read(BigInt, '9007199254740993'),
    read(Date, '1970-01-01T00:00:01.000Z'),
    read(Uint8Array, 'AQI='),
  ];
  expect(plain(values)).toEqual(['a', 1.5, true, 9007199254740993n, new Date(1000), { bytes: [1, 2] }]);
});

it('maps integer and oneOf', () => {
  enum Size {
    Small,
    Large,
  }
  const values: [number, 'a' | 1 | true, Size] = [
    read(integer, 3),
    read(oneOf('a', 1, true), 'a'),
    read(oneOf(Size), 1),
  ];
  expect(values).toEqual([3, 'a', Size.Large]);
  expect(issuesOf(() => read(integer, 1.5))).toEqual(['type value']);
  expect(issuesOf(() => read(oneOf(Size), 'Large'))).toEqual(['type value']);
});

it.each<[DateFormName, JsonValue]>([
  ['millis', 978307205000],
  ['seconds', 978307205],
  ['iso', '2001-01-01T00:00:05.000Z'],
  ['apple', 5],
])('maps a date as %s', (form, stored) => {
  const date: Date = read(dateAs(form), stored);
  expect(date.toISOString()).toBe('2001-01-01T00:00:05.000Z');
});

it('maps dateText', () => {
  const berlin: DateTextOptions = { timeZone: 'Europe/Berlin' };
  const dates: Date[] = [
    read(dateText('yyyy-MM-dd'), '2021-03-04'),
    read(dateText('dd.MM.yyyy', berlin), '04.03.2021'),
  ];
  expect(dates.map((date) => date.toISOString())).toEqual([
    '2021-03-04T00:00:00.000Z',
    '2021-03-03T23:00:00.000Z',
  ]);
});

it('maps booleanText', () => {
  const strict: BooleanTextOptions = { caseSensitive: true };
  const value: boolean = read(booleanText('yes', 'no'), 'no');
  expect(value).toBe(false);
  expect(issuesOf(() => read(booleanText('yes', 'no', strict), 'YES'))).toEqual(['type value']);
});

it('maps collections', () => {
  const options: MapOptions = { escapeKeys: true };
  const list: (number | null)[] = read([nullable(Number)], [1, null]);
  const set: Set<string> = read(setOf(String), ['a']);
  const map: Map<string, number[]> = read(mapOf([Number], options), { 'a.b': [1] });
  const record: Record<string, boolean> = read(recordOf(Boolean, options), { a: true });
  const keyed: Author[] = read(
    keyedListOf(() => Author),
    { ada: { name: 'Ada' } },
  );
  const nested: Author = read(() => Author, { name: 'Bob' });
  expect(plain([list, [...set], [...map], record])).toEqual([[1, null], ['a'], [['a.b', [1]]], { a: true }]);
  expect(plain([keyed, nested])).toEqual([[{ id: 'ada', name: 'Ada' }], { name: 'Bob' }]);
});

it("maps Firestore's values without an SDK", () => {
  const time: TimestampLike = read(timestampType, { seconds: 1, nanoseconds: 2 });
  const place: GeoPointLike = read(geoPointType, { latitude: 3, longitude: 4 });
  const vector: VectorLike = read(vectorType, [5, 6]);
  expect([time.seconds, time.nanoseconds, place.latitude, place.longitude, ...vector.toArray()]).toEqual([
    1, 2, 3, 4, 5, 6,
  ]);
});

it('maps a custom type, and types that a generic function builds', () => {
  const mapping: CustomMapping<URL, string> = { decode: (text) => new URL(text), encode: (url) => url.href };
  const url: FieldType<URL> = custom<URL, string>(mapping);
  const table = <T>(item: FieldType<T>): FieldType<Record<string, T>> => recordOf(item);
  const orNull = <T>(item: FieldType<T>): FieldType<T | null> => nullable(item);
  const urls: Record<string, URL | null> = read(table(orNull(url)), { a: 'https://example.com/', b: null });
  expect([urls.a?.host, urls.b]).toEqual(['example.com', null]);
  const inferred: ReturnType<NonNullable<typeof url.valueType>> = read(url, 'https://example.com/a');
  expect([inferred.pathname, typeof url.fieldType]).toEqual(['/a', 'string']);
});

it('maps relations', () => {
  const options: RefOptions[] = [{}, { as: 'id' }, { as: 'reference' }];
  const refs: Ref<Author>[] = options.map((option) => read(refTo(Author, 'authors', option), 'ada'));
  const ada = jsonConverter(Author).fromJson({ id: 'ada', name: 'Ada' });
  for (const ref of [...refs, Ref.to('ada'), ...['ada'].map(Ref.to<Author>)]) {
    expect(ref).toBeInstanceOf(Ref);
    expect([ref.id, ref.isLoaded, ref.value]).toEqual(['ada', false, undefined]);
  }
  const loaded: Ref<Author> = Ref.to(ada);
  expect([loaded.id, loaded.isLoaded]).toEqual(['ada', true]);
  expect(loaded.value).toBe(ada);
});
