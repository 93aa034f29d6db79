// Finds the time and the volume in a trace file, which may have any heading or none. What is in doubt is refused.

import { quote } from './errors.js';
import {
  COMMENT,
  COMMENT_MARK,
  numberIn,
  REMARK,
  SEPARATORS,
  split,
  type HeaderFinder,
  type Line,
} from './table.js';

const TIME_UNITS: [string, RegExp][] = [
  ['s', /^(s|secs?|seconds?)$/],
  ['ms', /^(ms|msecs?|milliseconds?)$/],
  ['us', /^([uµμ](s|secs?)|microseconds?)$/],
  ['ns', /^(ns|nsecs?|nanoseconds?)$/],
  ['min', /^(minutes?)$/],
];
const TIME = /^(time|zeit|temps|tiempo|tempo)$/;
const VOLUME = /^(vol(?!t).*|v|cc|ml|[cm]?m3|in3)$/;
const NO_VOLUME = /^(volt.*|press.*|p|pos.*|disp.*|x|length|height|signal|temp.*)$/;
const ANGLE = /^(cad?|crank.*|theta|θ|deg.*|angle)$/;

const CURE = 'Put a line such as "time [ms], volume" just above the numbers.';

/** In lower case. A unit that follows a number, as in "took 38 ms", says nothing of a column and is left out. */
function wordsOf(text: string): string[] {
  const spaced = text.normalize('NFKC').replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2');
  return (
    spaced
      .toLowerCase()
      .replace(/(?<![\p{L}^\d])\d[\d.]*\s*\p{L}+/gu, ' ')
      .match(/\p{L}+3?/gu) ?? []
  );
}

function unitsIn(text: string): string[] {
  const words = wordsOf(text.replace(/[[(]min[\])]|[_/]min\b/g, ' minutes').replace(/\w'\w/g, ''));
  return TIME_UNITS.flatMap(([unit, spelling]) => (words.some((word) => spelling.test(word)) ? [unit] : []));
}

function isNumber(cell: string): boolean {
  return !Number.isNaN(numberIn(cell));
}

function separatorOf({ text }: Line): string | undefined {
  return SEPARATORS.find((separator) => {
    const cells = split(text.replace(REMARK, ''), separator).filter(Boolean);
    const numbers = cells.filter(isNumber);
    // A column of remarks may follow.
    return (
      numbers.length >= 2 &&
      isNumber(cells[0]) &&
      cells.every((cell) => isNumber(cell) || /^\p{L}/u.test(cell))
    );
  });
}

export const traceHeader: HeaderFinder = (lines, refuse) => {
  const first = lines.findIndex((line) => separatorOf(line) !== undefined);
  const separator = first < 0 ? undefined : separatorOf(lines[first]);
  if (separator === undefined) throw refuse(1, 'has no row of two numbers, a time and a volume.');
  const above = lines.slice(Math.max(first - 100, 0), first);
  const at = (above.at(-1) ?? lines[first]).number;
  const count = split(lines[first].text.replace(REMARK, ''), separator).findLastIndex(Boolean) + 1;
  const lastText = above.at(-1)?.text ?? '';
  const last = split(lastText, separator);
  // A first row with a slip in it must not pass for a title.
  if (last.length === count && last.some(isNumber) && !COMMENT.test(lastText))
    throw refuse(
      at,
      'is neither a heading nor a row of numbers. Mend it, or start it with # to leave it out.',
    );

  // What the lines above say of each column.
  const headings = Array<string>(count).fill('');
  for (const { text } of above) {
    const plain = text.replace(COMMENT_MARK, '');
    const ways = [
      ...[separator, ...SEPARATORS].map((each) => split(plain, each)),
      plain.trim().split(/\s{2,}/),
    ];
    const cells = ways.find((some) => some.findLastIndex(Boolean) + 1 === count) ?? [];
    for (const [k, cell] of cells.slice(0, count).entries()) headings[k] = `${headings[k]} ${cell}`.trim();
  }
  const says = (k: number, pattern: RegExp): boolean =>
    wordsOf(headings[k]).some((word) => pattern.test(word));
  const columns = [...headings.keys()];
  const namedTime =
    columns.find((k) => says(k, TIME) || unitsIn(headings[k]).length > 0) ??
    columns.find((k) => says(k, /^t$/));
  const namedVolume = columns.find((k) => k !== namedTime && says(k, VOLUME) && !says(k, NO_VOLUME));
  if (count > 2 && (namedTime === undefined || namedVolume === undefined))
    throw refuse(at, `has ${count} columns, and does not say which are the time and the volume. ${CURE}`);
  const time = namedTime ?? Number(namedVolume === 0);
  const volume = namedVolume ?? 1 - time;
  if (says(time, ANGLE))
    throw refuse(
      at,
      `${quote(headings[time])} is an angle, and a trace needs the time. Convert it, or use piston.crank.`,
    );
  if (
    namedVolume === undefined &&
    (namedTime !== undefined || says(volume, NO_VOLUME)) &&
    headings[volume] !== ''
  )
    throw refuse(
      at,
      `${quote(headings[volume])} does not seem to be a volume. If it is one, name it so. ${CURE}`,
    );

  const own = unitsIn(headings[time]);
  const units = own.length > 0 ? own : unitsIn(above.map(({ text }) => text).join(' '));
  if (units.length > 1 || (own.length === 0 && /[[(]/.test(headings[time])))
    throw refuse(
      at,
      `the unit of time is not clear${headings[time] && ` from ${quote(headings[time])}`}. ${CURE}`,
    );
  const cells = columns.map((k) =>
    k === time ? `t [${units.at(0) ?? 's'}]` : k === volume ? 'volume' : undefined,
  );
  return { index: first - 1, separator, cells };
};
