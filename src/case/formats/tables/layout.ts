// Finds where the numbers of a table start, and what is written over each column.

import { count } from '../../../format.js';
import { quote, type Refuse } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { cellsOf, COMMENT, isNumber, linesOf, remarkOf, SEPARATORS, split, type Line } from '../lines.js';
import type { TableFile } from './file.js';
import { holdsUnit, namesQuantity } from './headings.js';
import { isNumeric, splitUnit } from './numbers.js';
import { plainTable } from './oscilloscopes.js';

export interface Column {
  /** Counted from 0. */
  index: number;
  /** Its name, and its cells in any rows of units. */
  labels: string[];
  /** Its cells in other rows over the names, which may be titles or the upper half of its name. */
  upper: string[];
  /** The unit that is typed beside each of its numbers. */
  suffix?: string;
  hasNumbers: boolean;
  /** Whether it holds nothing, and has no heading. */
  isBlank: boolean;
}

export interface Layout {
  file: TableFile;
  separator: string;
  columns: Column[];
  /** The line to name when the headings are at fault. */
  at: number;
  /** The titles and comments, wherever they stand. */
  titles: Line[];
  rows: Line[];
}

/** How many of a table's first rows show what its columns hold, and how many lines above them may be headings. */
const SAMPLE = 100;
/** What may stand before the names in a line: a comment's mark, and a word such as "Columns:". */
const LEAD = /^ *([#%!]+|\/\/)? *((columns?|fields?|variables?|units?|format) *[:=] *(?=[^,;\t|]))?/i;
const RULE = /^[\s#%!/|:+,;]*[-=_*]{2}[-=_*\s|:+,;]*$/;

function filledWidth(cells: string[]): number {
  return cells.findLastIndex(Boolean) + 1;
}

/** A spreadsheet quotes a cell that has a line break in it. Its further lines hold words, and no row of numbers. */
function joinCells(lines: Line[]): Line[] {
  const isOpen = ({ text }: Line): boolean => text.includes('"') && text.split('"').length % 2 === 0;
  const joined: Line[] = [];
  for (let k = 0; k < lines.length; k++) {
    const rest =
      isOpen(lines[k]) && /(^|[,;\t])"([^"]|"")*$/.test(lines[k].text) ? lines.slice(k + 1, k + 10) : [];
    const parts = rest.slice(0, rest.findIndex(isOpen) + 1);
    const isCell = parts.length > 0 && parts.every(({ text }) => !/^[-+]?[\d.]+[,;\t]/.test(text));
    joined.push(
      isCell ? { ...lines[k], text: [lines[k], ...parts].map(({ text }) => text).join(' ') } : lines[k],
    );
    if (isCell) k += parts.length;
  }
  return joined;
}

/** What a row may have besides numbers and remarks after them. Each is tried only if no row fits the one before. */
const LICENCES = ['nothing', 'labels before', 'units'] as const;

function separatorOf(line: Line, licence: (typeof LICENCES)[number]): string | undefined {
  if (COMMENT.test(line.text)) return undefined;
  return SEPARATORS.find((separator) => {
    if (separator === '\t' && !line.text.includes('\t')) return false;
    const cells = cellsOf(line, separator).filter(Boolean);
    const isValue = (cell: string): boolean =>
      isNumeric(cell, separator) || (licence === 'units' && splitUnit(cell) !== undefined);
    // Between other separators than spaces, a cell may be anything: a date, a time of day, or an error.
    const isLabel = (cell: string, k: number): boolean =>
      /^\p{L}/u.test(cell) ||
      (separator !== ' ' &&
        (k > 1 ? !/^[-+.\d\s,]+$/.test(cell) : licence !== 'nothing' && /^\d+([-/.:])\d+\1\d/.test(cell)));
    return (
      cells.filter(isValue).length >= 2 &&
      (isValue(cells[0]) || (licence !== 'nothing' && separator !== ' ')) &&
      cells.every((cell, k) => isValue(cell) || isLabel(cell, k))
    );
  });
}

/** Whether a line just above the numbers is a row with a slip in it, which must not pass for a title. */
function isDamaged(line: Line, separator: string, width: number, isTop: boolean, rows: number): boolean {
  const cells =
    separator === ' ' ? line.text.replaceAll('"', '').trim().split(/\s+/) : cellsOf(line, separator);
  const numbers = cells.filter(isNumber);
  if (numbers.length === 0)
    return cells.filter((cell) => /^[-+.(\u2212]*(\d|(nan|inf|n\/a)$|#)/i.test(cell)).length >= width;
  const areWhole = numbers.every((cell) => /^\d+$/.test(cell));
  // A number alone may be a name or the count of the rows.
  if (cells.length === 1) return !(areWhole && (isTop || Number(cells[0]) === rows));
  if (separator !== ' ' && (separator !== '\t' || line.text.includes('\t'))) return cells.length >= width;
  // "NACA 0012" is a title.
  const isWord = /^\p{L}/u.test(cells[0]) && !/^(nan|inf(inity)?|n\/?a|null|none|O|l)$/i.test(cells[0]);
  return cells.length <= width + 1 && !(isWord && (areWhole || (isTop && numbers.length < width)));
}

/** The ways to part a line into headings, the likeliest first. */
function partings({ text }: Line, separator: string): string[][] {
  const plain = text.replace(LEAD, '');
  const quoted = plain.match(/"[^"]*"/g)?.map((cell) => cell.slice(1, -1).trim());
  return [
    ...(separator === ' ' ? [] : [split(plain, separator), split(plain.trim(), separator)]),
    ...(quoted ? [quoted] : []),
    ...SEPARATORS.filter((each) => each !== ' ').map((each) => split(plain, each)),
    plain.trim().split(/\s{2,}(?![\s[(])/),
    split(plain, ' '),
    plain.trim().split(/\s+/),
  ];
}

/** Whether most of some cells, and at least two, are the names of quantities. */
function areNames(cells: string[]): boolean {
  const filled = cells.filter(Boolean);
  const named = filled.slice(0, SAMPLE).filter(namesQuantity).length;
  return named >= 2 && 2 * named > Math.min(filled.length, SAMPLE) && !filled.some(isNumber);
}

/** The first row of numbers. Numbers of another width that come just before the names are part of the title. */
function firstRow(lines: Line[], refuse: Refuse, wanted: string): { first: number; separator: string } {
  const head = lines.slice(0, LIMITS.tableHead);
  for (const licence of LICENCES) {
    const isRow = (line: Line): boolean => separatorOf(line, licence) !== undefined;
    const start = head.findIndex(isRow);
    if (start < 0) continue;
    const width = filledWidth(cellsOf(head[start], separatorOf(head[start], licence) ?? ''));
    const later = head.slice(0, start + 10).findIndex((line, k) => {
      const separator = k > start && isRow(line) && !isRow(head[k - 1]) && separatorOf(line, licence);
      if (!separator || filledWidth(cellsOf(line, separator)) === width) return false;
      return head.slice(start + 1, k).some((above) => partings(above, separator).some(areNames));
    });
    const first = Math.max(start, later);
    return { first, separator: separatorOf(head[first], licence) ?? '' };
  }
  const last = lines.at(-1);
  if (last && partings(last, ',').some(areNames))
    throw refuse(last.number, 'no rows of numbers follow the names of the columns.');
  const near = head.find(({ text }) => /^\W*\d/.test(text) && !COMMENT.test(text));
  const cure = near && /\p{L}/u.test(near.text) ? ' Units belong in the heading.' : '';
  const sample = near ? ` This line is ${quote(near.text)}.${cure}` : '';
  const where = lines.length > head.length ? `, in its first ${count(head.length)} lines` : '';
  throw refuse(near?.number ?? 1, `has no row of two numbers, ${wanted}${where}.${sample}`);
}

interface HeadingRow {
  line: Line;
  cells: string[];
}

/** The lines that have a cell for each column, and no number. */
function alignedRows(lines: Line[], row: string[], separator: string): HeadingRow[] {
  const width = filledWidth(row);
  // Between marks, rows may leave out a last column of remarks, and a row of units may end in an empty cell.
  const nearlyFits = (cells: string[]): boolean =>
    separator !== ' ' &&
    cells.length >= width &&
    (filledWidth(cells) <= Math.max(row.length, width + 1) || areNames(cells));
  return lines.flatMap((line) => {
    const ways = partings(line, separator);
    const cells = ways.find((way) => filledWidth(way) === width) ?? ways.slice(0, 1).find(nearlyFits);
    // A spreadsheet's own letters for its columns name nothing.
    return cells && !cells.some(isNumber) && !'ABCDEFGH'.startsWith(cells.join('') || '-')
      ? [{ line, cells }]
      : [];
  });
}

/** The sentence "in mm" is no row of units. */
function isUnitRow({ cells }: HeadingRow): boolean {
  return !areNames(cells) && cells.every(holdsUnit) && (cells[0] !== 'in' || cells[1] === 'in');
}

function namesRow(lines: Line[], aligned: HeadingRow[], separator: string): HeadingRow | undefined {
  const named = ({ cells }: HeadingRow): number => cells.slice(0, SAMPLE).filter(namesQuantity).length;
  const isComment = ({ text }: Line): boolean => COMMENT.test(text);
  const lastTitle = lines.findLast((line) => !isComment(line) && !aligned.some((each) => each.line === line));
  // A row with few known names must stand close to the numbers. Words between spaces, or in a comment, need one.
  const mayName = (each: HeadingRow): boolean =>
    separator === ' '
      ? named(each) > 0 && each.line === lines.at(-1)
      : each.line.number > (lastTitle?.number ?? 0) &&
        each.line.text.includes(separator) &&
        (named(each) > 0 || !isComment(each.line));
  const candidates = aligned.filter((each) => !isUnitRow(each) && (areNames(each.cells) || mayName(each)));
  const nearest = candidates.findLast(({ line }) => !isComment(line)) ?? candidates.at(-1);
  if (nearest)
    return named(nearest) > 0 ? nearest : (candidates.findLast((each) => named(each) > 0) ?? nearest);
  // Names that are too few for the numbers are still names, so that the rows are refused.
  const cells = lastTitle && separator !== ' ' ? partings(lastTitle, separator)[0] : [];
  return lastTitle && areNames(cells) ? { line: lastTitle, cells } : undefined;
}

/** The row that names the columns, the rows that give their units, and any other rows that have a cell for each. */
function headingRows(
  above: Line[],
  row: string[],
  separator: string,
): { names?: HeadingRow; units: HeadingRow[]; upper: HeadingRow[] } {
  const lines = above.filter(({ text }) => !RULE.test(text));
  const aligned = alignedRows(lines, row, separator);
  const names = namesRow(lines, aligned, separator);
  const rest = aligned.filter((each) => each !== names);
  const units = rest.filter(
    ({ line, cells }) =>
      isUnitRow({ line, cells }) ||
      (line.number > (names?.line.number ?? Infinity) &&
        (!COMMENT.test(line.text) ||
          (cells[0] !== 'in' && 2 * cells.filter((cell) => cell && holdsUnit(cell)).length >= cells.length))),
  );
  return { names, units, upper: rest.filter((each) => !units.includes(each)) };
}

/** `wanted` says what a row should hold, as in "a time and a volume". */
export function layoutOf(file: TableFile, wanted: string): Layout {
  const { refuse } = file;
  const lines = plainTable(joinCells(linesOf(file.text, refuse)), refuse);
  const { first, separator } = firstRow(lines, refuse, wanted);
  const above = lines.slice(Math.max(first - SAMPLE, 0), first);
  const row = cellsOf(lines[first], separator);
  let damaged: Line | undefined;
  for (const line of above.toReversed()) {
    if (COMMENT.test(line.text)) continue;
    if (!isDamaged(line, separator, filledWidth(row), line === lines[0], lines.length - first)) break;
    damaged = line;
  }
  if (damaged)
    throw refuse(
      damaged.number,
      `is neither a heading nor a row of numbers: ${quote(damaged.text.trim())}. Mend it, or start it with # to leave it out.`,
    );

  const [rows, comments]: Line[][] = [[], []];
  for (const line of lines.slice(first)) (COMMENT.test(line.text) ? comments : rows).push(line);
  const { names, units, upper } = headingRows(above, row, separator);
  const labelling = [...(names ? [names] : []), ...units];
  const sample = rows.slice(0, SAMPLE).map((line) => cellsOf(line, separator));
  const width = names ? filledWidth(names.cells) : filledWidth(row);
  const columns = Array.from({ length: width }, (_, index): Column => {
    const cellsIn = (some: HeadingRow[]): string[] => some.map(({ cells }) => cells[index]).filter(Boolean);
    const values = sample.map((cells) => cells[index]).filter(Boolean);
    const labels = cellsIn(labelling);
    const suffix = splitUnit(row.at(index) ?? '')?.[1];
    return {
      index,
      labels: suffix ? [...labels, `[${suffix}]`] : labels,
      upper: cellsIn(
        upper.filter(({ line }) => !COMMENT.test(line.text) || COMMENT.test(names?.line.text ?? '#')),
      ),
      suffix,
      hasNumbers: suffix !== undefined || values.some((cell) => isNumeric(cell, separator)),
      isBlank: labels.length + values.length === 0,
    };
  });
  return {
    file,
    separator,
    columns,
    at: (labelling.at(0)?.line ?? above.at(-1) ?? lines[first]).number,
    titles: [
      ...lines.slice(0, first).filter((line) => !labelling.some((each) => each.line === line)),
      { ...lines[first], text: remarkOf(lines[first]) },
      ...comments.slice(0, LIMITS.tableHead),
    ],
    rows,
  };
}

/** A column as messages name it. */
export function nameOf({ index, labels }: Column): string {
  return labels.length > 0 ? quote(labels.join(' ')) : `column ${index + 1}`;
}
