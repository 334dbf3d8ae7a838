import { counted, printable } from '../tools/printable.js';

const PROGRESS_MILLIS = 100;
const CLEAR_LINE = '\r\u001b[K';

let shownAt = 0;

/** Prints lines, which may hold stored text. Results go to the standard output, and all else to the standard error. */
export function print(lines: readonly string[], stream: NodeJS.WriteStream = process.stdout): void {
  clearProgress();
  stream.write(lines.map((line) => `${printable(line)}\n`).join(''));
}

/** Shows how far a scan is, on a terminal only. */
export function showProgress(path: string, documents: number): void {
  if (!process.stderr.isTTY || Date.now() - shownAt < PROGRESS_MILLIS) return;
  shownAt = Date.now();
  // A line that wraps could not be cleared.
  const line = printable(`${counted(documents, 'document')} in ${path}`).slice(
    0,
    (process.stderr.columns || 80) - 1,
  );
  process.stderr.write(CLEAR_LINE + line);
}

function clearProgress(): void {
  if (shownAt > 0) process.stderr.write(CLEAR_LINE);
  shownAt = 0;
}
