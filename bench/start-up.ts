import { execFileSync } from 'node:child_process';
import { median } from './measure.js';
import { printTable } from './report.js';

const RUNS = 15;

const PROGRAMS = {
  'Import firecodable, and map one document': `
    const { Field, jsonConverter } = await import('firecodable');
    class Book {}
    Field(String)(Book.prototype, 'title');
    jsonConverter(Book).fromJson({ title: 'Dune' });`,
  'Import firebase-admin/firestore': `await import('firebase-admin/firestore');`,
};

function millisOf(program: string): number {
  const timed = `const start = performance.now(); ${program}; console.log(performance.now() - start);`;
  return Number(
    execFileSync(process.execPath, ['--input-type=module', '--eval', timed], { encoding: 'utf8' }),
  );
}

/** The cost of a cold start, each time in a new process. */
export function benchStartUp(): void {
  const runs = Array.from({ length: RUNS }, () => Object.values(PROGRAMS).map(millisOf));
  const rows = Object.keys(PROGRAMS).map((name, index) => ({
    Program: name,
    ms: median(runs.map((run) => run[index] ?? NaN)).toFixed(1),
  }));
  printTable('Start-up', rows);
}
