import { integer, mapOf, oneOf, recordOf, shape } from 'firecodable';
import { firestoreConverter } from 'firecodable/firestore';
import { describe, expect, it } from 'vitest';
import { boxOf } from '../support/box.js';
import { errorAt } from '../support/mapping-errors.js';
import { issues, stores } from '../support/stores.js';

enum Level {
  Low,
  High,
}
const byDay = recordOf(Number, { keys: oneOf('mon', 'tue') });
const byYear = mapOf(String, { keys: integer });

describe.each(stores)('typed keys in $name', (store) => {
  it('come back in their own type', async () => {
    const value = new Map([
      [Level.Low, 'a'],
      [Level.High, 'b'],
    ]);
    for (const type of [byYear, mapOf(String, { keys: oneOf(Level) })]) {
      const { write, roundTrip } = store.map(boxOf(type));
      expect(write({ value })).toEqual({ value: { 0: 'a', 1: 'b' } });
      expect((await roundTrip({ value })).value).toEqual(value);
    }
  });

  it('refuse any other key', async () => {
    const { read, write } = store.map(boxOf(byDay));
    expect(await issues(() => read({ value: { mon: 1, sun: 2 } }))).toEqual(['key value.sun']);
    expect(await issues(() => write({ value: { mon: 1, sun: 2 } }))).toEqual(['key value.sun']);
  });

  it.each(['01', '1e3', '-0', ' 1', '9007199254740993'])('do not take %j for an integer', async (key) => {
    expect(await issues(() => store.map(boxOf(byYear)).read({ value: { [key]: 'a' } }))).toEqual([
      `key value.${key}`,
    ]);
  });
});

it('checks a typed key in a path', () => {
  const { patch } = firestoreConverter(shape({ byDay, byYear }));
  expect(patch({ 'byDay.mon': 1, 'byYear.2024': 'a' })).toEqual({ 'byDay.mon': 1, 'byYear.2024': 'a' });
  expect(() => patch({ 'byDay.sun': 1 } as never)).toThrow(errorAt(['byDay', 'sun']));
  expect(() => patch({ 'byYear.next': 'a' } as never)).toThrow(errorAt(['byYear', 'next']));
});
