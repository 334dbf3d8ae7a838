import { HAND_WRITTEN } from './contenders.js';

/** Prints a Markdown table. */
export function printTable(title: string, rows: readonly Record<string, string>[]): void {
  const columns = Object.keys(rows[0] ?? {});
  const lines = [columns, columns.map(() => '---'), ...rows.map((row) => columns.map((name) => row[name]))];
  console.log(`\n${title}\n\n${lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n')}`);
}

/** A ratio, to as many digits as mean something. */
export function ratio(value: number): string {
  return value.toFixed(value < 3 ? 2 : value < 10 ? 1 : 0);
}

/** One row: the hand-written time for a document, and every other contender as a multiple of it. */
export function multiplesOf(
  label: string,
  times: Record<string, number>,
  batch: number,
): Record<string, string> {
  const { [HAND_WRITTEN]: base = NaN, ...others } = times;
  const each = base / batch;
  return {
    Document: label,
    [HAND_WRITTEN]: each < 1000 ? `${each.toFixed(0)} ns` : `${(each / 1000).toFixed(each < 1e5 ? 1 : 0)} µs`,
    ...Object.fromEntries(Object.entries(others).map(([name, time]) => [name, ratio(time / base)])),
  };
}
