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

interface Sighting {
  line: number;
  cell: string;
}

export class NumberReader {
  /** The mark for thousands, if some cell proves it. */
  private readonly grouping: string | undefined;
  /** For each of the comma and the point, the first cell that has it, and the first in which it must be decimal. */
  private readonly first: Partial<Record<string, Sighting>> = {};
  private readonly decimal: Partial<Record<string, Sighting>> = {};

  constructor(
    rows: readonly Line[],
    private readonly separator: string,
  ) {
    for (const row of rows) {
      if (!/\d[.,]\d{3}[.,]\d/.test(row.text) || (separator === ',' && !row.text.includes('"'))) continue;
      const marks = cellsOf(row, separator).map((cell) => sureGrouping(cell, separator));
      this.grouping = marks.find((mark) => mark === ',' || mark === '.');
      if (this.grouping) break;
    }
  }

  /** Takes note of the marks in a cell, which need not be one that is read. */
  see(cell: string, line: number): void {
    const mark = cell.includes(',') ? ',' : cell.includes('.') ? '.' : undefined;
    if (!mark || this.decimal[mark] || !/[.,]\d/.test(cell) || !isNumber(cell)) return;
    this.first[mark] ??= { line, cell };
    if (!GROUPED.test(cell)) this.decimal[mark] = { line, cell };
  }

  /** NaN if the cell is no number. */
  read(cell: string): number {
    const value = numberIn(cell);
    if (!this.grouping && !Number.isNaN(value)) return value;
    const mark = sureGrouping(cell, this.separator) ?? GROUPED.exec(cell)?.[1];
    if (mark === undefined || (mark !== this.grouping && /[.,]/.test(mark))) return value;
    return mark === ' ' && this.separator === ',' ? NaN : numberIn(cell.replaceAll(mark, ''));
  }

  /** Refuses a table whose marks can be read in two ways. */
  check(file: TableFile): void {
    const { first, decimal, grouping } = this;
    const inDoubt = (seen: Sighting, cure: string): Error =>
      file.refuse(
        seen.line,
        `the ${seen.cell.includes(',') ? 'comma' : 'point'} in ${quote(seen.cell)} may mark decimals or thousands. ${cure}`,
      );
    const oneMark = 'Use one decimal mark throughout, and none for thousands.';
    const [comma, point] = [first[','], first['.']];
    if (grouping) {
      const contrary = decimal[grouping];
      if (contrary) throw inDoubt(contrary, oneMark);
    } else if (point && decimal[','] && !decimal['.']) throw inDoubt(point, oneMark);
    else if (comma && (point ?? (!decimal[','] && this.separator !== ';'))) throw inDoubt(comma, oneMark);
    // Semicolons part the columns where the comma is the decimal mark, and there a point parts thousands.
    else if (point && !decimal['.'] && this.separator === ';')
      throw inDoubt(
        point,
        `If it marks decimals, part the columns with commas or tabs. If not, write ${point.cell.replace('.', '')}.`,
      );
    else if (comma && !decimal[','])
      file.warn(
        `the comma in ${quote(comma.cell)}, on line ${comma.line}, is read as a decimal one. If it parts thousands, remove such commas.`,
      );
  }
}
