import { printable } from '../../format.js';

/** A result, on standard output. */
export function say(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

/** Progress or a notice, on standard error. */
export function notify(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

/** Rows of cells as lines of text. Columns from `firstNumber` on are aligned to the right. */
export function columns(rows: readonly (readonly string[])[], firstNumber = Infinity): string {
  const width = (k: number): number => Math.max(...rows.map((row) => row[k].length));
  const line = (row: readonly string[]): string =>
    row.map((cell, k) => (k < firstNumber ? cell.padEnd(width(k)) : cell.padStart(width(k)))).join('  ');
  return rows.map((row) => line(row).trimEnd()).join('\n');
}
