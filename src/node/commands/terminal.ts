import { oneLine, printable } from '../../format.js';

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
  const widths =
    rows.at(0)?.map((_, k) => rows.reduce((most, row) => Math.max(most, row[k].length), 0)) ?? [];
  const line = (row: readonly string[]): string =>
    row
      .map(oneLine)
      .map((cell, k) => (k < firstNumber ? cell.padEnd(widths[k]) : cell.padStart(widths[k])))
      .join('  ');
  return rows.map((row) => line(row).trimEnd()).join('\n');
}
