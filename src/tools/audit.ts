import type { Config } from './config.js';
import { type Finding, Findings } from './drift/findings.js';
import { type Scan, type Scanned, type ScanningOptions, withScans } from './drift/scan.js';
import { survey } from './drift/survey.js';
import { READING_PAGE_SIZE } from './sources/source.js';

/** What `audit` found under one path. */
export interface AuditedCollection extends Scanned {
  /** How many documents cannot be read, or break a constraint. */
  readonly invalid: number;
  readonly findings: readonly Finding[];
}

/** What `audit` found. */
export interface AuditReport {
  readonly collections: readonly AuditedCollection[];
}

/** Reads every document with its model, and groups what is amiss. It writes nothing. */
export function audit(config: Config, options: ScanningOptions = {}): Promise<AuditReport> {
  return withScans(config, options, async (scans) => {
    const collections: AuditedCollection[] = [];
    for (const scan of scans) collections.push(await auditOne(scan));
    return { collections };
  });
}

async function auditOne({ mapper, run }: Scan): Promise<AuditedCollection> {
  const findings = new Findings();
  let invalid = 0;
  const scanned = await run(READING_PAGE_SIZE, (document): undefined => {
    const { notes } = survey(mapper, document);
    findings.add(document, notes);
    if (notes.some(({ kind }) => kind === 'unreadable' || kind === 'constraint')) invalid++;
  });
  return { ...scanned, invalid, findings: findings.list() };
}
