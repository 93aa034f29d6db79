// Reads a table of numbers with named columns, as people and spreadsheets save one.

import { quote, refuseIn, suggest, type Refuse } from './errors.js';
import { rangeFault, type Sign } from './fields.js';
import { LIMITS } from './limits.js';
import {
  cellsOf,
  COMMENT,
  COMMENT_MARK,
  isNumber,
  linesOf,
  numberIn,
  SEPARATORS,
  split,
  type Line,
} from './lines.js';
import { converter, UnitError, unitNamed, type Dimension } from './units.js';

export interface ColumnKind {
  dimension: Dimension;
  sign: Sign;
  /** Other names, in any letter case. */
  aliases: readonly string[];
}

export interface Row<Name extends string> {
  line: number;
  /** In SI. */
  values: Partial<Record<Name, number>>;
}

/** The numbers follow the line with this index. A column with no heading at all is passed over. */
interface Header {
  index: number;
  separator: string;
  cells: (string | undefined)[];
}

export type HeaderFinder = (lines: Line[], refuse: Refuse) => Header;

const STARTS_WITH_NUMBER = /^[\s",;|]*[-+\u2212]?\.?\d/;

/** `p [bar]`, `p (bar)`, `p_bar`, `p/bar` and `p bar` all give the name p and the unit bar. */
function heading(cell: string): { name: string; unit: string } {
  const match = /^([\p{L}]+)[\s_/,]*(?:in\s+)?[[(]?(.*?)[\])]?$/su.exec(cell);
  return match
    ? { name: match[1], unit: /^[-1]?$/.test(match[2].trim()) ? '' : match[2].trim() }
    : { name: cell, unit: '' };
}

function columnNamed<Name extends string>(name: string, kinds: Record<Name, ColumnKind>): Name | undefined {
  const names = Object.keys(kinds) as Name[];
  const lower = name.toLowerCase();
  return (
    names.find((key) => key === name) ??
    names.find((key) => key.toLowerCase() === lower || kinds[key].aliases.includes(lower))
  );
}

/** The last line above the first row of numbers that names two known columns, and what separates them. */
function findHeader(lines: Line[], kinds: Record<string, ColumnKind>): Header | undefined {
  let found: ReturnType<typeof findHeader>;
  for (const [index, { text }] of lines.slice(0, LIMITS.tableHead).entries()) {
    if (found && STARTS_WITH_NUMBER.test(text)) break;
    for (const separator of SEPARATORS) {
      const cells = split(text.replace(COMMENT_MARK, ''), separator);
      const known = cells.filter((cell) => columnNamed(heading(cell).name, kinds)).length;
      if (known < 2 || known < cells.filter(Boolean).length / 2) continue;
      found = { index, separator, cells };
      break;
    }
  }
  return found;
}

/** `ownHeader` replaces the search for a line that names the columns. */
export function readTable<Name extends string>(
  text: string,
  file: string,
  kinds: Record<Name, ColumnKind>,
  ownHeader?: HeaderFinder,
): Row<Name>[] {
  const refuse = refuseIn(file);
  const lines = linesOf(text, refuse);
  const names = Object.keys(kinds);
  const header = ownHeader ? ownHeader(lines, refuse) : findHeader(lines, kinds);
  if (!header)
    throw refuse(
      1,
      `no line names the columns. Add one that begins as in "t [ms], ", with names from: ${names.join(', ')}.`,
    );
  const headerLine = lines[Math.max(header.index, 0)].number;
  const { separator } = header;
  const body = lines.slice(header.index + 1).filter((line) => !COMMENT.test(line.text));
  // Units may have a row of their own.
  const top = body.length > 0 ? cellsOf(body[0], separator) : [];
  const isUnitRow = top.every((cell) => !/^[-+\u2212]?\.?\d|^(nan|n\/a|#.*)$/i.test(cell));
  const unitRow = isUnitRow ? body.shift() : undefined;
  if (body.length === 0) throw refuse(headerLine, 'no rows of numbers follow the names of the columns.');

  const columns = header.cells.map((cell, k) => {
    if (!cell) return undefined;
    const { name, unit } = heading(cell);
    // In a heading of one letter case, only the unit tells t from T.
    const byUnit = unitNamed(unit, 'time') ? 't' : unitNamed(unit, 'temperature') ? 'T' : name;
    const meant = /^t$/i.test(name) && Object.hasOwn(kinds, byUnit) ? byUnit : name;
    const key = columnNamed(meant, kinds);
    // A column of remarks is harmless, but one of numbers may be a misspelt quantity.
    if (!key && !body.some((line) => isNumber(cellsOf(line, separator).at(k) ?? ''))) return undefined;
    if (!key) throw refuse(headerLine, `unknown column ${quote(cell)}. ${suggest(name, names)}`);
    const { dimension } = kinds[key];
    const below = heading(`x ${(unitRow && top.at(k)) ?? ''}`).unit;
    const [own, other] = [unit, below].map((word) => unitNamed(word, dimension));
    if (unitRow && own && other && own !== other)
      throw refuse(unitRow.number, `column ${quote(cell)} has a second unit, ${quote(below)}. Remove one.`);
    try {
      return { key, toSI: converter(unit ? (own ?? unit) : (other ?? below), dimension) };
    } catch (error) {
      throw error instanceof UnitError
        ? refuse(
            unit ? headerLine : (unitRow?.number ?? headerLine),
            `column ${quote(cell)}: ${error.message}`,
          )
        : error;
    }
  });
  const twice = columns.find(
    (column, k) => column && columns.findIndex((other) => other?.key === column.key) < k,
  );
  if (twice)
    throw refuse(
      headerLine,
      `two columns hold ${twice.key}. Remove or rename one; t is time and T is temperature.`,
    );
  // In the order of `kinds`, so that the file's own order leaves no trace.
  const picked = names.flatMap((name) =>
    columns.flatMap((column, k) => (column?.key === name ? { ...column, k } : [])),
  );
  const commas = new Commas(separator);
  const width = cellsOf(body[0], separator).findLastIndex(isNumber) + 1;

  const rows = body.map((line) => {
    const { number } = line;
    const cells = cellsOf(line, separator);
    commas.see(cells, number);
    const values: Row<Name>['values'] = {};
    if (cells.some((cell, k) => cell !== '' && (k >= header.cells.length || header.cells[k] === ''))) {
      throw refuse(
        number,
        'has a value in a column with no name. If it has decimal commas, separate the columns with semicolons.',
      );
    }
    for (const column of picked) {
      const { k } = column;
      const value = numberIn(cells.at(k) ?? '');
      if (Number.isNaN(value)) {
        const cure = /\d[.,\s']\d{3}[.,\s']\d/.test(cells.at(k) ?? '')
          ? 'Write thousands with no separator.'
          : 'Mend the row, or start it with # to leave it out.';
        throw refuse(
          number,
          `${column.key} ${cells.at(k) ? `is ${quote(cells[k])}, which is not a number` : 'is missing'}. ${cure}`,
        );
      }
      const si = column.toSI(value);
      const fault = rangeFault(si, kinds[column.key].dimension, kinds[column.key].sign);
      if (fault) throw refuse(number, `${column.key} ${fault}`);
      values[column.key] = si;
    }
    // Between spaces an empty cell leaves no mark, and the later ones move up.
    if (separator === ' ' && cells.length < width)
      throw refuse(
        number,
        `has ${cells.length} values, and the first row ${width}. Mend it, or start it with # to leave it out.`,
      );
    return { line: number, values };
  });
  commas.check(refuse);
  return rows;
}

/** A comma in a number is read as a decimal one only if nothing suggests that it parts thousands. */
class Commas {
  private first: { line: number; cell: string } | undefined;
  private pointed = false;
  private surelyDecimal: boolean;

  constructor(separator: string) {
    this.surelyDecimal = separator === ';';
  }

  see(cells: readonly string[], line: number): void {
    for (const cell of cells) {
      if (!cell.includes(',')) this.pointed ||= /\.\d/.test(cell) && isNumber(cell);
      else if (!(this.first && this.surelyDecimal) && isNumber(cell)) {
        this.first ??= { line, cell };
        this.surelyDecimal ||= !/^[-+\u2212]?[1-9]\d{0,2},\d{3}$/.test(cell);
      }
    }
  }

  check(refuse: Refuse): void {
    if (this.first && (this.pointed || !this.surelyDecimal))
      throw refuse(
        this.first.line,
        `the comma in ${quote(this.first.cell)} may mark decimals or thousands. Use one decimal mark throughout, and none for thousands.`,
      );
  }
}
