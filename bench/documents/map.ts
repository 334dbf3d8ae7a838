import { DocumentId, Field, recordOf } from 'firecodable';
import * as v from 'valibot';
import { z } from 'zod';
import type { Document } from './document.js';

class Board {
  @DocumentId id?: string;
  @Field(recordOf(Number)) scores!: Record<string, number>;
}

function copy(scores: Record<string, number>): Record<string, number | undefined> {
  const result: Record<string, number | undefined> = {};
  for (const key of Object.keys(scores)) result[key] = scores[key];
  return result;
}

/** One map with this many keys. The hand-written converter copies it, as every other contender does. */
export function map(keys: number): Document<Board> {
  return {
    name: `map of ${keys.toLocaleString('en')}`,
    model: Board,
    batch: 2,
    dateKeys: [],
    sample: (seed) => ({
      scores: Object.fromEntries(
        Array.from({ length: keys }, (_, index) => [`player${index}`, seed + index]),
      ),
    }),
    decode: (data, id) => Object.assign(new Board(), { id, scores: copy(data.scores) }),
    encode: (board) => ({ scores: copy(board.scores) }),
    zod: z.object({ scores: z.record(z.string(), z.number()) }),
    valibot: v.object({ scores: v.record(v.string(), v.number()) }),
  };
}
