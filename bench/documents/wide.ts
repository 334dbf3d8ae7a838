import { DocumentId, Field } from 'firecodable';
import * as v from 'valibot';
import { z } from 'zod';
import type { Document, Stored } from './document.js';

const NAMES = Array.from({ length: 100 }, (_, index) => `field${index}`);
const isText = (index: number): boolean => index % 2 === 0;
const byName = <Value>(valueAt: (index: number) => Value): Record<string, Value> =>
  Object.fromEntries(NAMES.map((name, index) => [name, valueAt(index)]));

// The class and its converter are spelled out as a person would write them, field by field.
const spelledOut = new Function(`
  class Survey { id; ${NAMES.join('; ')} }
  return {
    model: Survey,
    decode(data, id) {
      const survey = new Survey();
      survey.id = id;
      ${NAMES.map((name) => `survey.${name} = data.${name};`).join('\n')}
      return survey;
    },
    encode: (survey) => ({ ${NAMES.map((name) => `${name}: survey.${name}`).join(', ')} }),
  };
`)() as Pick<Document<Stored>, 'model' | 'decode' | 'encode'>;

DocumentId(spelledOut.model.prototype, 'id');
NAMES.forEach((name, index) => Field(isText(index) ? String : Number)(spelledOut.model.prototype, name));

/** A hundred strings and numbers. */
export function wide(): Document<Stored> {
  return {
    ...spelledOut,
    name: 'wide',
    batch: 200,
    dateKeys: [],
    sample: (seed) => byName((index) => (isText(index) ? `answer ${seed}` : seed + index)),
    zod: z.object(byName((index) => (isText(index) ? z.string() : z.number()))),
    valibot: v.object(byName((index) => (isText(index) ? v.string() : v.number()))),
  };
}
