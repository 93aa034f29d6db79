// Reads the numbers of the chosen columns of a table.

import { quote } from '../../errors.js';
import { rangeFault, type Sign } from '../../schema/fields.js';
import type { Dimension } from '../../units.js';
import { cellsOf, isNumber, numberIn } from '../lines.js';
import { nameOf, type Column, type Layout } from './layout.js';
import { numberReader, splitUnit } from './numbers.js';
import { COUNTER, REMARK } from './quantities.js';

export interface Pick<Name extends string> {
  name: Name;
  column: Column;
  dimension: Dimension;
  sign: Sign;
  toSI: (value: number) => number;
}

export interface Row<Name extends string> {
  line: number;
  /** In SI. */
  values: Record<Name, number>;
}

const MEND = 'Mend the row, or start it with # to leave it out.';

export function readRows<Name extends string>(layout: Layout, picks: readonly Pick<Name>[]): Row<Name>[] {
  const { file, separator, columns } = layout;
  const numberOf = numberReader(layout);
  const width = cellsOf(layout.rows[0], separator).findLastIndex(isNumber) + 1;
  return layout.rows.map((row) => {
    const { number: line } = row;
    const cells = cellsOf(row, separator);
    for (const [k, cell] of cells.entries()) {
      if (cell === '') continue;
      if (k >= columns.length || columns[k].isBlank)
        throw file.refuse(
          line,
          'has a value in a column with no name. If it has decimal commas, separate the columns with semicolons.',
        );
      const typed = columns[k].suffix === undefined ? undefined : splitUnit(cell);
      if (typed && typed[1] === columns[k].suffix) cells[k] = typed[0];
    }
    const values = {} as Record<Name, number>;
    for (const { name, column, dimension, sign, toSI } of picks) {
      const cell = cells.at(column.index) ?? '';
      const value = numberOf(cell);
      if (Number.isNaN(value)) {
        const cure = splitUnit(cell) ? 'Give the whole column one unit, in its heading.' : MEND;
        const fault = cell ? `is ${quote(cell)}, which is not a number` : 'is missing';
        throw file.refuse(line, `${name} ${fault}. ${cure}`);
      }
      const fault = rangeFault((values[name] = toSI(value)), dimension, sign);
      if (fault) throw file.refuse(line, `${name} ${fault}`);
    }
    // Between spaces an empty cell leaves no mark, and the later ones move up.
    if (separator === ' ' && cells.length < width)
      throw file.refuse(line, `has ${cells.length} values, and the first row ${width}. ${MEND}`);
    return { line, values };
  });
}

/** The number in a cell, without any unit beside it. */
export function numberAt({ rows, separator }: Layout, row: number, { index, suffix }: Column): number {
  const cell = cellsOf(rows[row], separator).at(index) ?? '';
  return numberIn(suffix === undefined ? cell : (splitUnit(cell)?.[0] ?? cell));
}

/** Whether a column has one value in every row or, with a `step`, rises by that from row to row. */
export function isLevel(layout: Layout, column: Column, step = 0): boolean {
  const first = numberAt(layout, 0, column);
  return layout.rows.every((_, k) => numberAt(layout, k, column) === first + step * k);
}

/** Whether a column only counts the rows or remarks on them. */
export function isAside(layout: Layout, column: Column): boolean {
  const words =
    column.labels
      .join(' ')
      .toLowerCase()
      .match(/\p{L}+/gu) ?? [];
  return column.hasNumbers
    ? words.every((word) => COUNTER.test(word)) && isLevel(layout, column, 1)
    : column.isBlank || words.some((word) => REMARK.test(word));
}

/** Tells of the columns that a reader has passed over by itself. */
export function noteUnread(layout: Layout, read: readonly Column[]): void {
  const unread = layout.columns.filter((column) => !read.includes(column) && !isAside(layout, column));
  if (unread.length === 0) return;
  const names = unread.slice(0, 8).map(nameOf).join(', ') + (unread.length > 8 ? ', ...' : '');
  layout.file.note(
    `${read.map(nameOf).join(' and ')} are read, and ${names} ${unread.length > 1 ? 'are' : 'is'} not.`,
  );
}
