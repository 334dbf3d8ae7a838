import { checkAgreement, contendersFor, sourcesOf } from './contenders.js';
import { type Database, firestore, type Mapping, realtime } from './databases.js';
import type { Document } from './documents/document.js';
import { flat } from './documents/flat.js';
import { map } from './documents/map.js';
import { nested } from './documents/nested.js';
import { nestedShape } from './documents/nested-shape.js';
import { realistic } from './documents/realistic.js';
import { wide } from './documents/wide.js';
import { mapping, race } from './measure.js';
import { multiplesOf, printTable } from './report.js';

/** The documents, as this database stores them. */
export function documentsFor({ forms }: Database): Document[] {
  return [realistic(forms), flat(forms), nested(forms), nestedShape(forms), wide(), map(10_000)];
}

/** Decoding and encoding with no SDK in the way. */
export function benchMappingAlone(): void {
  const [decoding, encoding]: [Record<string, string>[], Record<string, string>[]] = [[], []];
  for (const database of [firestore, realtime]) {
    for (const document of documentsFor(database)) {
      const contenders = contendersFor(document, database);
      const sources = sourcesOf(document);
      checkAgreement(document, contenders, sources);

      const row = (taskOf: (contender: Mapping) => () => void): Record<string, string> => {
        const tasks = Object.fromEntries(
          Object.entries(contenders).map(([name, each]) => [name, taskOf(each)]),
        );
        return multiplesOf(`${database.name}, ${document.name}`, race(tasks), document.batch);
      };
      decoding.push(row(({ decode }) => mapping(sources, decode)));
      encoding.push(row(({ decode, encode }) => mapping(sources.map(decode), encode)));
    }
  }
  printTable('Decoding alone, as multiples of hand-written code', decoding);
  printTable('Encoding alone, as multiples of hand-written code', encoding);
}
