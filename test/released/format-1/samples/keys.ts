import { Field, mapOf, recordOf } from 'firecodable';
import { make, type Samples } from '../sample.js';

const FORBIDDEN = ['ada@example.com', '#', '$', 'a/b', '[0]', '..', 'line\nbreak'];
const PERCENT_SIGNS = [
  '%',
  '%25',
  '100%',
  '%41',
  '%2e',
  '%2E',
  '%252E',
  '%.',
  '%23%24%2F%5B%5D',
  '%00%1F%7F',
  '%68asOwnProperty',
  '%5F_proto__',
  '%2568asOwnProperty',
];
const LEGAL = ['plain', 'two words', 'ü🔥', 'hasOwnProperty2'];
const CONTROLS = [...Array(32).keys(), 0x7f].map((code) => String.fromCharCode(code));

class Escaped {
  @Field(mapOf(String, { escapeKeys: true })) map!: Map<string, string>;
  @Field(recordOf(String, { escapeKeys: true })) record!: Record<string, string>;
}

class Unescaped {
  @Field(mapOf(String)) map!: Map<string, string>;
}

// Each value is its own key, so the fixture reads as a table of the escapes.
const entries = (texts: string[]) => texts.map((text) => [text, text] as const);

const escaped = (texts: string[]) => ({
  model: Escaped,
  value: make(Escaped, { map: new Map(entries(texts)), record: Object.fromEntries(entries(texts)) }),
});

export const keys: Samples = {
  escapedKeys: () => escaped([...FORBIDDEN, ...PERCENT_SIGNS, ...LEGAL]),
  escapedReservedKeys: ({ kind }) =>
    kind === 'database' ? escaped(['', 'hasOwnProperty', '__proto__', ...CONTROLS]) : undefined,
  unescapedKeys: () => ({
    model: Unescaped,
    value: make(Unescaped, { map: new Map(entries(['%2E', '%', 'a b'])) }),
  }),
};
