import type { Found } from '../sources/source.js';

/** What is amiss with stored data. */
export type FindingKind =
  /** The document cannot be read. */
  | 'unreadable'
  /** The value is beyond a limit of `constrained`. */
  | 'constraint'
  | 'unknown-field'
  /** The value does not fit, and reads as its `withFallback`. */
  | 'fallback'
  /** A query misses these four: an absent field with a default, an alias, a migration's old key, another date form. */
  | 'missing-default'
  | 'alias'
  | 'old-key'
  | 'date-form'
  /** `migrate` could not write the document, or not without loss. */
  | 'unwritten';

/** The documents that have one thing amiss in one place. */
export interface Finding {
  readonly kind: FindingKind;
  /** A property path, with `[]` for any item and `*` for any key: `lines[].qty`. It is empty for the whole document. */
  readonly path: string;
  readonly count: number;
  /** The paths of the first few documents. */
  readonly samples: readonly string[];
  /** The problem in the first of them, in words, where the kind does not say it all. */
  readonly example?: string;
}

/** One thing that is amiss in one document. */
export type Note = Pick<Finding, 'kind' | 'path' | 'example'>;

const MAX_SAMPLES = 3;
/** Unknown keys may be ids, so their number must not grow with the collection. */
const MAX_FINDINGS = 1000;
const OTHER_PATHS = '…';

const ORDER: readonly FindingKind[] = [
  'unreadable',
  'unwritten',
  'constraint',
  'fallback',
  'old-key',
  'alias',
  'date-form',
  'missing-default',
  'unknown-field',
];

/** Groups notes by kind and path. */
export class Findings {
  private readonly groups = new Map<string, Note & { count: number; samples: string[] }>();

  /** Adds the notes of one document, which counts once in each group. */
  add(document: Found, notes: readonly Note[]): void {
    const counted = new Set<object>();
    for (const note of notes) {
      const isNew = !this.groups.has(keyOf(note));
      const grouped = isNew && this.groups.size >= MAX_FINDINGS ? { ...note, path: OTHER_PATHS } : note;
      const group = this.groups.get(keyOf(grouped)) ?? { ...grouped, count: 0, samples: [] };
      if (counted.has(group)) continue;
      this.groups.set(keyOf(grouped), group);
      counted.add(group);
      if (group.count++ < MAX_SAMPLES) group.samples.push(document.ref.path);
    }
  }

  /** The gravest kinds first, and within a kind by path. */
  list(): Finding[] {
    return [...this.groups.values()].sort(
      (left, right) =>
        ORDER.indexOf(left.kind) - ORDER.indexOf(right.kind) || (left.path < right.path ? -1 : 1),
    );
  }
}

function keyOf({ kind, path }: Note): string {
  return `${kind} ${path}`;
}
