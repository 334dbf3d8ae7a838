import { deepStrictEqual } from 'node:assert';
import { instanceToPlain, plainToInstance } from 'class-transformer';
import * as v from 'valibot';
import { z } from 'zod';
import type { Database, Mapping, Source } from './databases.js';
import type { Document, Stored } from './documents/document.js';

/** The contender that all others are compared with. It checks nothing. */
export const HAND_WRITTEN = 'hand-written';

/** Every contender for one document. A validator checks the data, and the hand-written code builds from it. */
export function contendersFor(document: Document, database: Database): Record<string, Mapping> {
  const { model, decode, encode, dateKeys, valibot } = document;
  const { forms } = database;
  const zod = z.compile(document.zod);
  return {
    [HAND_WRITTEN]: { decode: (source) => decode(source.data(), source.id), encode },
    firecodable: database.firecodable(model, true),
    'compile: false': database.firecodable(model, false),
    'zod, compiled': {
      decode: (source) => decode(zod.parse(source.data()) as Stored, source.id),
      encode: (instance) => zod.parse(encode(instance)) as Stored,
    },
    valibot: {
      decode: (source) => decode(v.parse(valibot, source.data()) as Stored, source.id),
      encode: (instance) => v.parse(valibot, encode(instance)) as Stored,
    },
    'class-transformer': {
      decode(source) {
        const plain: Stored = { ...source.data(), id: source.id };
        for (const key of dateKeys) plain[key] = forms.readDate(plain[key] as never);
        return plainToInstance(model, plain);
      },
      encode(instance) {
        const plain = instanceToPlain(instance);
        delete plain.id;
        for (const key of dateKeys) plain[key] = forms.writeDate(plain[key]);
        return plain;
      },
    },
  };
}

/** Documents as an SDK would hand them over, with nothing left for it to do. */
export function sourcesOf(document: Document, count = document.batch): Source[] {
  return Array.from({ length: count }, (_, index) => new ReadySource(`id${index}`, document.sample(index)));
}

class ReadySource implements Source {
  constructor(
    readonly id: string,
    private readonly stored: Stored,
  ) {}

  get key(): string {
    return this.id;
  }

  val(): Stored {
    return this.stored;
  }

  data(): Stored {
    return this.stored;
  }
}

/** Throws unless every contender gives the instances of the hand-written one, and the stored data back. */
export function checkAgreement(
  document: Document,
  contenders: Record<string, Mapping>,
  sources: Source[],
): void {
  for (const [name, { decode, encode }] of Object.entries(contenders)) {
    for (const source of sources) {
      const expected = document.decode(source.data(), source.id);
      const instance = decode(source);
      if (!document.saved) {
        deepStrictEqual(instance, expected, `${name} decodes ${document.name} differently`);
        deepStrictEqual(encode(instance), source.data(), `${name} encodes ${document.name} differently`);
      } else if (name !== 'class-transformer') {
        // class-transformer makes properties of the nulls and the unknown field.
        deepStrictEqual(Object.entries(instance), Object.entries(expected), `${name} decodes differently`);
        const keepsAll = name === 'firecodable' || name === 'compile: false';
        if (keepsAll) deepStrictEqual(encode(instance), document.saved(source.data()), `${name} loses data`);
      }
    }
  }
}
