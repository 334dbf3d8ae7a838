import fc from 'fast-check';
import { mapOf } from 'firecodable';
import { expect, it } from 'vitest';
import { boxOf } from '../support/box.js';
import { database } from '../support/stores.js';

const maps = database.map(boxOf(mapOf(Number, { escapeKeys: true })));
const settings = { seed: 25, numRuns: 500 };

/** Pieces of escapes, and of the two legal keys that are escaped all the same. */
const LEGAL = [
  '%',
  '%',
  '%25',
  '25',
  '2E',
  '2e',
  '2',
  '5',
  '0A',
  '41',
  '68',
  '5F',
  'h',
  '_',
  'asOwnProperty',
  '_proto__',
];
const keysOf = (pieces: string[]) =>
  fc.uniqueArray(fc.string({ unit: fc.constantFrom(...pieces), maxLength: 4 }), {
    minLength: 1,
    maxLength: 10,
  });

it('any keys come back from RTDB', () =>
  fc.assert(
    fc.asyncProperty(keysOf([...LEGAL, ...'.#$/[]\n\u007fé']), async (keys) => {
      const value = new Map(keys.map((key, index) => [key, index]));
      expect((await maps.roundTrip({ value })).value).toEqual(value);
    }),
    settings,
  ));

it('any stored keys go back as they were', () =>
  fc.assert(
    fc.asyncProperty(keysOf(LEGAL), async (keys) => {
      const storable = ['a', ...keys].filter((key) => !['', 'hasOwnProperty', '__proto__'].includes(key));
      const value = Object.fromEntries(storable.map((key, index) => [key, index]));
      expect(await maps.resave({ value })).toStrictEqual({ value });
    }),
    settings,
  ));
