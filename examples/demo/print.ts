import { inspect } from 'node:util';
import type { Book } from './models.js';

const LABEL_WIDTH = 12;

export function heading(text: string): void {
  console.log(`\n${text}\n${'─'.repeat(text.length)}`);
}

/** Prints a value beside its label. */
export function show(label: string, value: unknown): void {
  const options = { colors: process.stdout.isTTY, sorted: true };
  const text = typeof value === 'string' ? value : inspect(value, options);
  console.log(label.padEnd(LABEL_WIDTH) + text.replaceAll('\n', `\n${' '.repeat(LABEL_WIDTH)}`));
}

export function summaryOf(books: Book[]): string {
  return books.map((book) => `${book.title} (${book.numberOfPages})`).join(', ');
}
