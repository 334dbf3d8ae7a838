import { sourcesOf } from './contenders.js';
import { firestore, type Source } from './databases.js';
import type { Document } from './documents/document.js';
import { map } from './documents/map.js';
import { nested } from './documents/nested.js';
import { realistic } from './documents/realistic.js';
import { mapping, race, retainedBytes } from './measure.js';
import { printTable, ratio } from './report.js';

function decodersOf(document: Document): Record<string, (source: Source) => object> {
  return {
    'hand-written': (source) => document.decode(source.data(), source.id),
    firecodable: firestore.firecodable(document.model, true).decode,
  };
}

function growthRows(
  what: string,
  document: Document,
  few: Source[],
  many: Source[],
): Record<string, string>[] {
  return Object.entries(decodersOf(document)).map(([name, decode]) => {
    const times = race({ few: mapping(few, decode), many: mapping(many, decode) });
    const [fewBytes = NaN, manyBytes = NaN] = [few, many].map((sources) =>
      retainedBytes(() => sources.map(decode)),
    );
    return {
      'Ten times the': what,
      Contender: name,
      Time: ratio((times.many ?? NaN) / (times.few ?? NaN)),
      Memory: ratio(manyBytes / fewBytes),
    };
  });
}

/** How time and memory grow with the data, and what an instance keeps. */
export function benchGrowth(): void {
  const order = nested(firestore.forms);
  // Smaller sizes would measure the engine: a map changes its form near 1,000 keys, and a small batch fits the cache.
  printTable('Growth of decoding', [
    ...growthRows(
      'documents (10,000 to 100,000)',
      order,
      sourcesOf(order, 10_000),
      sourcesOf(order, 100_000),
    ),
    ...growthRows('keys (10,000 to 100,000)', map(0), sourcesOf(map(10_000), 2), sourcesOf(map(100_000), 2)),
  ]);

  // Each document is made afresh and dropped, as an SDK's is, so that all that an instance holds on to counts.
  const count = 20_000;
  const rows = [realistic(firestore.forms), order].flatMap((document) =>
    Object.entries(decodersOf(document)).map(([name, decode]) => ({
      Document: document.name,
      Contender: name,
      Bytes: (retainedBytes(() => sourcesOf(document, count).map(decode)) / count).toFixed(0),
    })),
  );
  printTable('Memory kept per order', rows);
}
