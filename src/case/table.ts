// Reads a table of numbers with named columns, as people and spreadsheets save one.

import Papa from 'papaparse';
import { CaseError, quote, suggest } from './errors.js';
import { rangeFault, type Sign } from './fields.js';
import { converter, UnitError, type Dimension } from './units.js';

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

export interface Line {
  number: number;
  text: string;
}

/** The numbers follow the line with this index. A column with no heading at all is passed over. */
interface Header {
  index: number;
  separator: string;
  cells: (string | undefined)[];
}

export type HeaderFinder = (lines: Line[], refuse: (line: number, message: string) => Error) => Header;

/** In the order in which they are tried. A comma comes late, as it may be a decimal one. */
export const SEPARATORS = ['\t', ';', '|', ',', ' '];

/** A spreadsheet's error, such as #DIV/0!, starts no comment: its row must not vanish. */
export const COMMENT = /^\s*"?(#(?!DIV\/0!|N\/A|VALUE!|REF!|NUM!|NAME\?|NULL!)|%|!|\/\/)/;

export const COMMENT_MARK = /^\s*[#%!]+/;
export const REMARK = /\s#\s.*/;
const STARTS_WITH_NUMBER = /^[\s",;|]*[-+\u2212]?\.?\d/;

export function split(text: string, separator: string): string[] {
  if (separator === ' ')
    return text
      .replace(/"/g, '')
      .trim()
      .split(/\s+(?![\s[(])/);
  const cells = text.includes('"')
    ? Papa.parse<string[]>(text.replaceAll(`${separator} "`, `${separator}"`), { delimiter: separator })
        .data[0]
    : text.split(separator);
  return cells.map((cell) => cell.trim());
}

export function numberIn(cell: string): number {
  const plain = cell.replace('\u2212', '-').replace(',', '.').replace(/d/i, 'e');
  return /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(plain) ? Number(plain) : NaN;
}

/** `p [bar]`, `p (bar)`, `p_bar`, `p/bar` and `p bar` all give the name p and the unit bar. */
function heading(cell: string): { name: string; unit: string } {
  const match = /^([\p{L}]+)[\s_/,]*(?:in\s+)?[[(]?(.*?)[\])]?$/u.exec(cell);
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
  for (const [index, { text }] of lines.entries()) {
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
  const refuse = (line: number, message: string): CaseError => new CaseError([{ file, line, message }]);
  const lines = text
    .replace(/^\uFEFF/, '')
    .split(/\r\n?|\n/)
    .map((line, k) => ({ number: k + 1, text: line.replace(/[\u00A0\u202F]/g, ' ') }))
    .filter((line) => /[^\s,;|"\p{Cc}]/u.test(line.text));
  const names = Object.keys(kinds);
  const header = ownHeader ? ownHeader(lines, refuse) : findHeader(lines, kinds);
  if (!header)
    throw refuse(
      1,
      `no line names the columns. Add one that begins as in "t [ms], ", with names from: ${names.join(', ')}.`,
    );
  const headerLine = lines[Math.max(header.index, 0)].number;
  const body = lines
    .slice(header.index + 1)
    .filter((line) => !COMMENT.test(line.text))
    .map(({ number, text }) => ({ number, cells: split(text.replace(REMARK, ''), header.separator) }));
  // Units may have a row of their own.
  const unitRow = body.at(0)?.cells.every((cell) => !/^[-+.\u2212]?\d/.test(cell)) ? body.shift() : undefined;
  if (body.length === 0) throw refuse(headerLine, 'no rows of numbers follow the names of the columns.');

  const columns = header.cells.map((cell, k) => {
    if (!cell) return undefined;
    const { name, unit } = heading(cell);
    // In a heading of one letter case, only the unit tells t from T.
    const key = columnNamed(/^t$/i.test(name) && /^[mun]?s$/i.test(unit) ? 't' : name, kinds);
    // A column of remarks is harmless, but one of numbers may be a misspelt quantity.
    if (!key && body.every(({ cells }) => Number.isNaN(numberIn(cells.at(k) ?? '')))) return undefined;
    if (!key) throw refuse(headerLine, `unknown column ${quote(cell)}. ${suggest(name, names)}`);
    try {
      return {
        key,
        toSI: converter(unit || heading(`x ${unitRow?.cells[k] ?? ''}`).unit, kinds[key].dimension),
      };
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
  refuseAmbiguousCommas(body, header.separator, refuse);

  return body.map(({ number, cells }) => {
    const values: Row<Name>['values'] = {};
    if (cells.some((cell, k) => cell !== '' && (k >= header.cells.length || header.cells[k] === ''))) {
      throw refuse(
        number,
        'has a value in a column with no name. If it has decimal commas, separate the columns with semicolons.',
      );
    }
    for (const [k, column] of columns.entries()) {
      if (!column) continue;
      const value = numberIn(cells.at(k) ?? '');
      if (Number.isNaN(value)) {
        throw refuse(
          number,
          `${column.key} ${cells.at(k) ? `is ${quote(cells[k])}, which is not a number` : 'is missing'}. Mend the row, or start it with # to leave it out.`,
        );
      }
      const si = column.toSI(value);
      const fault = rangeFault(si, kinds[column.key].dimension, kinds[column.key].sign);
      if (fault) throw refuse(number, `${column.key} ${fault}`);
      values[column.key] = si;
    }
    return { line: number, values };
  });
}

/** A comma in a number is read as a decimal one only if nothing suggests that it parts thousands. */
function refuseAmbiguousCommas(
  body: { number: number; cells: string[] }[],
  separator: string,
  refuse: (line: number, message: string) => Error,
): void {
  const find = (test: (cell: string) => boolean): (typeof body)[number] | undefined =>
    body.find(({ cells }) => cells.some(test));
  const first = find((cell) => /\d,\d/.test(cell));
  if (!first) return;
  const pointed = find((cell) => /\.\d/.test(cell));
  const surelyDecimal =
    separator === ';' || find((cell) => /\d,\d/.test(cell) && !/^[-+]?[1-9]\d{0,2}(,\d{3})+$/.test(cell));
  if (pointed || !surelyDecimal) {
    const example = first.cells.find((cell) => /\d,\d/.test(cell));
    throw refuse(
      first.number,
      `the comma in ${quote(example)} may mark decimals or thousands. Use one decimal mark throughout, and none for thousands.`,
    );
  }
}
