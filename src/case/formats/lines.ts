// The lines of a text file, and the cells and numbers in a line.

import Papa from 'papaparse';
import { count } from '../../format.js';
import type { Refuse } from '../errors.js';
import { LIMITS } from '../limits.js';

export interface Line {
  number: number;
  text: string;
}

/** In the order in which they are tried. A comma comes late, as it may be a decimal one. */
export const SEPARATORS = ['\t', ';', '|', ',', ' '];

/** A spreadsheet's error, such as #DIV/0!, starts no comment: its row must not vanish. */
export const COMMENT = /^\s*"?(#(?!DIV\/0!|N\/A|VALUE!|REF!|NUM!|NAME\?|NULL!)|%|!|\/\/)/;

const REMARK = /\s(#(\s|(?=\p{Ll}))|!|\/\/).*/u;

/** The number of the line that holds a character. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = Math.min(offset, text.length) - 1; at >= 0; at--) if (text[at] === '\n') line++;
  return line;
}

/** The lines that hold anything. */
export function linesOf(text: string, refuse: Refuse): Line[] {
  const all = text.replace(/^\uFEFF/, '').split(/\r\r\n|\r\n?|\n/, LIMITS.tableLines + 2);
  if (all.length > LIMITS.tableLines + 1)
    throw refuse(LIMITS.tableLines + 1, `a file may have ${count(LIMITS.tableLines)} lines. Keep fewer.`);
  const lines: Line[] = [];
  for (const [k, line] of all.entries()) {
    if (line.length > LIMITS.tableLine)
      throw refuse(
        k + 1,
        `is longer than ${count(LIMITS.tableLine)} characters. Give each row a line of its own.`,
      );
    // A table that was copied from a page may still have its code fence.
    if (/[^\s,;|"\p{Cc}]/u.test(line) && !line.startsWith('```'))
      lines.push({ number: k + 1, text: line.replace(/[\u00A0\u202F]/g, ' ') });
  }
  return lines;
}

export function split(text: string, separator: string): string[] {
  if (separator === ' ')
    return text
      .replace(/"/g, '')
      .trim()
      .split(/(?<!\s)\s+(?![\s[(])/);
  const cells = text.split(separator).map((cell) => cell.trim());
  if (!text.includes('"')) return cells;
  // Only a separator or a quote inside quotes needs the parser, which is slow on a million lines.
  if (cells.every((cell) => /^("[^"]*"|[^"]*)$/.test(cell)))
    return cells.map((cell) => (cell.startsWith('"') ? cell.slice(1, -1).trim() : cell));
  return Papa.parse<string[]>(text.replaceAll(`${separator} "`, `${separator}"`), {
    delimiter: separator,
  }).data[0].map((cell) => cell.trim());
}

/** What a row says after its numbers. */
export function remarkOf({ text }: Line): string {
  return REMARK.exec(text)?.[0] ?? '';
}

/** The cells of a row of numbers, in which a typist may have put spaces for tabs or tabs for spaces. */
export function cellsOf({ text }: Line, separator: string): string[] {
  const plain = text.replace(REMARK, '');
  return split(plain, separator === '\t' && !plain.includes('\t') ? ' ' : separator);
}

const NUMBER = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;

export function numberIn(cell: string): number {
  if (NUMBER.test(cell)) return Number(cell);
  const plain = cell
    .replace(/[\uFF0B-\uFF19]/g, (wide) => wide.normalize('NFKC'))
    .replace(/^[\u2212\u2013]|\u2212/g, '-')
    .replace(',', '.')
    .replace(/[dq]/i, 'e')
    .replace(/^([\d.]+)-$/, '-$1')
    // Fortran drops the letter before an exponent of three digits.
    .replace(/(\.\d+)([-+]\d{3})$/, '$1e$2');
  return NUMBER.test(plain) ? Number(plain) : NaN;
}

export function isNumber(cell: string): boolean {
  return !Number.isNaN(numberIn(cell));
}

/** A value of a JSON or YAML file, or NaN. A comma in text may part thousands. */
export function numberFrom(given: unknown): number {
  if (typeof given === 'number') return given;
  return typeof given === 'string' && !given.includes(',') ? numberIn(given.trim()) : NaN;
}
