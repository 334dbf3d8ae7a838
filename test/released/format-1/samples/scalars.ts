import { booleanText, custom, dateAs, Field, integer, oneOf } from 'firecodable';
import { dateText } from 'firecodable/dates';
import { DATE, make, type Samples, WHOLE_SECOND } from '../sample.js';

enum Level {
  Low,
  High,
}
enum Colour {
  Red = 'red',
}

const url = custom({ decode: (text: string) => new URL(text), encode: (value) => value.href });
const midnight = custom({
  decode: (stored: Date | number | string) => new Date(stored).toISOString().slice(0, 10),
  encode: (day) => new Date(day),
});

class Scalars {
  @Field([String]) texts!: string[];
  @Field([Boolean]) booleans!: boolean[];
  @Field([Number]) numbers!: number[];
  @Field([integer]) integers!: number[];
  @Field([BigInt]) bigints!: bigint[];
  @Field(Uint8Array) bytes!: Uint8Array;
  @Field([booleanText('Yes', 'No')]) words!: boolean[];
  @Field(booleanText('Y', 'y', { caseSensitive: true })) letter!: boolean;
  @Field([oneOf('a', 2, true)]) literals!: ('a' | 2 | true)[];
  @Field(oneOf(Level)) level!: Level;
  @Field(oneOf(Colour)) colour!: Colour;
  @Field(url) link!: URL;
  @Field(midnight) day!: string;
  @Field(String, { optional: true }) unset?: string;
}

class Dates {
  @Field([Date]) dates!: Date[];
  @Field(dateAs('millis')) millis!: Date;
  @Field([dateAs('seconds')]) seconds!: Date[];
  @Field(dateAs('iso')) iso!: Date;
  @Field([dateAs('apple')]) apple!: Date[];
  @Field(dateText('yyyy-MM-dd HH:mm:ss.SSS')) utcText!: Date;
  @Field(dateText('dd.MM.yyyy HH:mm:ss', { timeZone: 'Europe/Berlin' })) zonedText!: Date;
  @Field(dateText("EEE, d MMM yyyy 'at' h:mm:ss a XXX", { timeZone: 'Asia/Kolkata' })) wordyText!: Date;
}

class Overridden {
  @Field(Date) at!: Date;
  @Field(dateAs('iso')) own!: Date;
  @Field(Boolean) isOpen!: boolean;
}

class NonFinite {
  @Field([Number]) numbers!: number[];
  @Field() untyped: unknown;
}

class Wide {
  @Field([BigInt]) limits!: bigint[];
}

export const scalars: Samples = {
  scalars: () => ({
    model: Scalars,
    value: make(Scalars, {
      texts: ['', 'Grüße 🔥', '42'],
      booleans: [true, false],
      numbers: [0, 42, -1.5, 1e-7],
      integers: [0, -7, Number.MAX_SAFE_INTEGER],
      bigints: [0n, -9007199254740991n],
      bytes: Uint8Array.of(0, 251, 255, 254),
      words: [true, false],
      letter: false,
      literals: ['a', 2, true],
      level: Level.High,
      colour: Colour.Red,
      link: new URL('https://example.com/a?b=c'),
      day: '2021-03-04',
    }),
  }),
  dates: () => ({
    model: Dates,
    value: make(Dates, {
      dates: [DATE, new Date(0), new Date('1969-07-20T20:17:40.500Z')],
      millis: DATE,
      seconds: [WHOLE_SECOND, DATE],
      iso: DATE,
      apple: [WHOLE_SECOND, DATE],
      utcText: DATE,
      zonedText: WHOLE_SECOND,
      wordyText: WHOLE_SECOND,
    }),
  }),
  typeOverrides: () => ({
    model: Overridden,
    options: {
      typeOverrides: [
        [Date, dateAs('seconds')],
        [Boolean, booleanText('on', 'off')],
      ],
    },
    value: make(Overridden, { at: WHOLE_SECOND, own: DATE, isOpen: true }),
  }),
  nonFiniteNumbers: ({ kind }) =>
    kind === 'firestore'
      ? { model: NonFinite, value: make(NonFinite, { numbers: [NaN, Infinity, -Infinity], untyped: NaN }) }
      : undefined,
  wideIntegers: ({ has64Bits }) =>
    has64Bits
      ? { model: Wide, value: make(Wide, { limits: [2n ** 63n - 1n, -(2n ** 63n), 1n] }) }
      : undefined,
};
