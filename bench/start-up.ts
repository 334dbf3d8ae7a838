import { execFileSync } from 'node:child_process';
import { median } from './measure.js';
import { printTable } from './report.js';

const RUNS = 15;
const LOADERS = { module: 'await import', commonjs: 'require' };

function programsFor(load: string): string[] {
  const ours = `
    const { Field, jsonConverter } = ${load}('firecodable');
    class Book {}
    Field(String)(Book.prototype, 'title');
    jsonConverter(Book).fromJson({ title: 'Dune' })`;
  return [ours, `${load}('firebase-admin/firestore')`];
}

function millisOf(program: string, type: string): number {
  const timed = `const start = performance.now(); ${program}; const end = performance.now(); console.log(end - start);`;
  return Number(
    execFileSync(process.execPath, [`--input-type=${type}`, '--eval', timed], { encoding: 'utf8' }),
  );
}

/** The cost of a cold start, each time in a new process. */
export function benchStartUp(): void {
  const rows = Object.entries(LOADERS).map(([type, load]) => {
    const runs = Array.from({ length: RUNS }, () =>
      programsFor(load).map((program) => millisOf(program, type)),
    );
    const [ours = NaN, admin = NaN] = [0, 1].map((index) => median(runs.map((run) => run[index] ?? NaN)));
    return {
      Loader: type,
      'firecodable, and one document': `${ours.toFixed(0)} ms`,
      'firebase-admin/firestore': `${admin.toFixed(0)} ms`,
      Ratio: (ours / admin).toFixed(2),
    };
  });
  printTable('Start-up', rows);
}
