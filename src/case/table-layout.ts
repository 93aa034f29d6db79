// Finds where the numbers of a table start and what is written over each column, with no names to go by.

import { count } from '../format.js';
import { quote, type Refuse } from './errors.js';
import { LIMITS } from './limits.js';
import { cellsOf, COMMENT, COMMENT_MARK, isNumber, SEPARATORS, split, type Line } from './lines.js';
import { unitNamed, type Dimension } from './units.js';

export interface Layout {
  /** Of the last line before the numbers. */
  index: number;
  separator: string;
  /** The titles, comments and headings. */
  above: Line[];
  /** The line to name when the headings are at fault. */
  at: number;
  /** For each column, the cells over it from the top down. */
  headings: string[][];
  /** The columns that have a value in the first row, or a heading. */
  filled: number[];
}

/** In lower case. A unit that follows a number, as in "took 38 ms", says nothing of a column and is left out. */
export function wordsOf(text: string): string[] {
  const spaced = text.normalize('NFKC').replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2');
  return (
    spaced
      .toLowerCase()
      .replace(/(?<![\p{L}^\d])\d[\d.]{0,30}\s*\p{L}+/gu, ' ')
      .match(/\p{L}+3?/gu) ?? []
  );
}

/** What follows the first word of a name such as "pressureKPa". */
function tails(word: string): string[] {
  return /\p{Ll}(\p{Lu}.*)/u.exec(word)?.slice(1) ?? [];
}

/** What a heading has in brackets, or else the last of its words that is a unit of this dimension. */
export function unitOf(cell: string, dimension: Dimension): string | undefined {
  const bracketed = /[[(]([^[\]()]*)[\])]$/.exec(cell)?.[1].trim();
  if (bracketed !== undefined)
    return /^[-1]?$/.test(bracketed) ? undefined : (unitNamed(bracketed, dimension) ?? bracketed);
  const words = cell.split(/[\s_/,.[\]()-]+/).filter(Boolean);
  for (let k = words.length - 1; k >= Math.min(words.length - 1, 1) && k >= 0; k--) {
    if (words[k].toLowerCase() === 'in' && k < words.length - 1) continue;
    // "K Pa" and "bar g" are one unit each, and "timeMs" ends in one.
    const ways = [k > 1 ? words[k - 1] + words[k] : '', words[k], ...tails(words[k])];
    const unit = ways.map((word) => unitNamed(word, dimension)).find(Boolean);
    if (unit) return unit;
  }
  return undefined;
}

function filledWidth(cells: string[]): number {
  return cells.findLastIndex(Boolean) + 1;
}

/** The separator of a row of numbers. Remarks may follow them, and with `labelled` come before them too. */
function separatorOf(line: Line, labelled: boolean): string | undefined {
  if (COMMENT.test(line.text)) return undefined;
  return SEPARATORS.find((separator) => {
    if (separator === '\t' && !line.text.includes('\t')) return false;
    const cells = cellsOf(line, separator).filter(Boolean);
    return (
      cells.filter(isNumber).length >= 2 &&
      (isNumber(cells[0]) || (labelled && separator !== ' ')) &&
      // Between other separators, a cell after two numbers may be anything: a date, or an error.
      cells.every(
        (cell, k) =>
          isNumber(cell) ||
          /^\p{L}/u.test(cell) ||
          (separator !== ' ' && k > 1 && !/^[-+.\d\s,]+$/.test(cell)),
      )
    );
  });
}

/** Whether a line just above the numbers is a row with a slip in it, which must not pass for a title. */
function isDamaged(line: Line, separator: string, width: number, isTop: boolean, rows: number): boolean {
  if (COMMENT.test(line.text)) return false;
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

/** `wanted` says what a row should hold, as in "a time and a volume". */
export function layoutOf(lines: Line[], refuse: Refuse, wanted: string): Layout {
  const head = lines.slice(0, LIMITS.tableHead);
  const labelled = head.every((line) => separatorOf(line, false) === undefined);
  const first = head.findIndex((line) => separatorOf(line, labelled) !== undefined);
  const separator = first < 0 ? undefined : separatorOf(lines[first], labelled);
  if (separator === undefined) {
    const near = head.find(({ text }) => /^\W*\d/.test(text) && !COMMENT.test(text));
    const cure = near && /\p{L}/u.test(near.text) ? ' Units belong in the heading.' : '';
    const sample = near ? ` This line is ${quote(near.text)}.${cure}` : '';
    const where = lines.length > head.length ? `, in its first ${count(head.length)} lines` : '';
    throw refuse(near?.number ?? 1, `has no row of two numbers, ${wanted}${where}.${sample}`);
  }
  const above = lines.slice(Math.max(first - 100, 0), first);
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

  // The first row may end in empty cells that have a heading.
  const named = filledWidth(split(above.at(-1)?.text ?? '', separator));
  const width = named <= row.length ? Math.max(named, filledWidth(row)) : filledWidth(row);
  const headings = Array.from({ length: width }, (): string[] => []);
  for (const { text } of above) {
    const plain = text.replace(COMMENT_MARK, '');
    const ways = [
      ...[separator, ...SEPARATORS].map((each) => split(plain, each)),
      plain.trim().split(/\s{2,}/),
    ];
    const cells = ways.find((some) => filledWidth(some) === width) ?? [];
    for (const [k, cell] of cells.slice(0, width).entries()) if (cell) headings[k].push(cell);
  }
  return {
    index: first - 1,
    separator,
    above,
    at: (above.at(-1) ?? lines[first]).number,
    headings,
    filled: [...headings.keys()].filter((k) => row[k] !== '' || headings[k].length > 0),
  };
}
