// Tells a decimal mark from one that parts thousands, by all the numbers of a table.

import { quote } from '../../errors.js';
import { dimensionOf } from '../../units.js';
import { cellsOf, isNumber, numberIn, type Line } from '../lines.js';
import type { TableFile } from './file.js';

/** As 250,000 and 1.250,5 are: a mark between groups of three digits, and perhaps decimals after another. */
const GROUPED = /^[-+\u2212]?[1-9]\d{0,2}([,.' ’])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?$/;

/** A cell's mark for thousands, if it cannot be read without one. Beside commas, a space may part two values. */
function sureGrouping(cell: string, separator: string): string | undefined {
  const mark = isNumber(cell) ? undefined : GROUPED.exec(cell)?.[1];
  return mark === ' ' && separator === ',' ? undefined : mark;
}

/** The number and the unit of a cell such as "2.5 bar". */
export function splitUnit(cell: string): [string, string] | undefined {
  const [, number, unit] = /^([-+\u2212]?[\d.,]+(?:e[-+]?\d+)?)\s*([\p{L}°].*)$/iu.exec(cell) ?? [];
  return unit && isNumber(number) && (dimensionOf(unit) ?? /^m?V$/.test(unit)) ? [number, unit] : undefined;
}

export function isNumeric(cell: string, separator: string): boolean {
  return isNumber(cell) || sureGrouping(cell, separator) !== undefined;
}

interface Table {
  file: TableFile;
  separator: string;
  rows: readonly Line[];
}

interface Sighting {
  line: number;
  cell: string;
}

/** What the cells that have a comma, or those that have a point, show of that mark. */
interface Evidence {
  /** The first cell in which it must be a decimal mark, as in 0,5. */
  decimal?: Sighting;
  /** The first in which it must part thousands, as in 1,250,000. */
  grouping?: Sighting;
  /** The first in which it may do either, as in 1,250, and whether any such cell ends in a zero. */
  doubtful?: Sighting;
  hasLastZero?: boolean;
}

type Mark = ',' | '.';

function evidenceIn({ rows, separator }: Table): Record<Mark, Evidence> {
  const found: Record<Mark, Evidence> = { ',': {}, '.': {} };
  for (const row of rows) {
    // Most tables prove one mark in their first row and never have the other.
    const mayTell = (mark: Mark): boolean =>
      !found[mark].decimal && row.text.includes(mark === separator ? '"' : mark);
    if (!mayTell(',') && !mayTell('.')) continue;
    for (const written of cellsOf(row, separator)) {
      if (!/[.,]\d/.test(written)) continue;
      const cell = splitUnit(written)?.[0] ?? written;
      const seen = { line: row.number, cell };
      const sure = sureGrouping(cell, separator);
      if (sure === ',' || sure === '.') found[sure].grouping ??= seen;
      if (!isNumber(cell)) continue;
      const evidence = found[cell.includes(',') ? ',' : '.'];
      if (GROUPED.test(cell)) {
        evidence.doubtful ??= seen;
        evidence.hasLastZero ||= cell.endsWith('0');
      } else evidence.decimal ??= seen;
    }
  }
  return found;
}

/** The mark that parts thousands, if any does. It refuses a table whose marks can be read in two ways. */
function groupingOf(table: Table): Mark | undefined {
  const { file, separator } = table;
  const { ',': comma, '.': point } = evidenceIn(table);
  const named = ({ cell }: Sighting): string =>
    `the ${cell.includes(',') ? 'comma' : 'point'} in ${quote(cell)}`;
  const inDoubt = (
    seen: Sighting,
    cure = 'Use one decimal mark throughout, and none for thousands.',
  ): Error => file.refuse(seen.line, `${named(seen)} may mark decimals or thousands. ${cure}`);
  if (comma.decimal && point.decimal) throw inDoubt(comma.decimal);
  for (const [mark, own, other] of [
    [',', comma, point],
    ['.', point, comma],
  ] as const) {
    if (own.grouping && (own.decimal ?? other.grouping)) throw inDoubt(own.decimal ?? own.grouping);
    if (own.grouping) return mark;
    if (!own.doubtful || !other.decimal) continue;
    // Beside the other decimal mark, 1.013 may be a slip. A spreadsheet's quotes or a last zero show thousands.
    if (separator !== mark && !own.hasLastZero) throw inDoubt(own.doubtful);
    file.note(`${named(own.doubtful)}, on line ${own.doubtful.line}, is read as one that parts thousands.`);
    return mark;
  }
  if (comma.decimal ?? point.decimal) return undefined;
  if (comma.doubtful && (point.doubtful ?? separator !== ';')) throw inDoubt(comma.doubtful);
  // Semicolons and tabs part the columns where the decimal mark is a comma, and there a point parts thousands.
  if (point.doubtful && (separator === ';' || (separator === '\t' && point.hasLastZero)))
    throw inDoubt(
      point.doubtful,
      `If it marks decimals, part the columns with commas. If not, write ${point.doubtful.cell.replace('.', '')}.`,
    );
  const doubtful = comma.doubtful ?? (separator === '\t' ? point.doubtful : undefined);
  if (doubtful)
    file.warn(
      `${named(doubtful)}, on line ${doubtful.line}, is read as a decimal one. If it parts thousands, remove such marks.`,
    );
  return undefined;
}

/** The function that reads a cell of a table. It gives NaN if the cell is no number. */
export function numberReader(table: Table): (cell: string) => number {
  const grouping = groupingOf(table);
  return (cell) => {
    const value = numberIn(cell);
    if (!grouping && !Number.isNaN(value)) return value;
    const mark = GROUPED.exec(cell)?.[1];
    if (mark === undefined || (mark !== grouping && /[.,]/.test(mark))) return value;
    return mark === ' ' && table.separator === ',' ? NaN : numberIn(cell.replaceAll(mark, ''));
  };
}
