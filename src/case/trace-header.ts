// Finds the time and the volume in a trace file, which may have any heading or none. What is in doubt is refused.

import { quote } from './errors.js';
import { layoutOf, wordsOf } from './table-layout.js';
import type { HeaderFinder } from './table.js';

export const TRACE_COLUMNS = {
  t: { dimension: 'time', sign: 'any', aliases: [] },
  volume: { dimension: 'number', sign: 'positive', aliases: [] },
} as const;

const TIME_UNITS: [string, RegExp][] = [
  ['s', /^(s|secs?|seconds?)$/],
  ['ms', /^(ms|msecs?|milliseconds?)$/],
  ['us', /^([uµμ](s|secs?)|microseconds?)$/],
  ['ns', /^(ns|nsecs?|nanoseconds?)$/],
  ['min', /^(minutes?)$/],
];
export const TIME = /^(time|zeit|temps|tiempo|tempo)$/;
const VOLUME = /^(vol(?!t).*|v|cc|ml|[cm]?m3|in3)$/;
const NO_VOLUME = /^(volt.*|press.*|p|pos.*|disp.*|x|length|height|signal|temp.*)$/;
export const ANGLE = /^(cad?|crank.*|theta|θ|deg.*|angle)$/;

const CURE = 'Put a line such as "time [ms], volume" just above the numbers.';

/** The units of time that some text mentions. */
export function unitsIn(text: string): string[] {
  const words = wordsOf(text.replace(/[[(]min[\])]|[_/]min\b/g, ' minutes').replace(/\w'\w/g, ''));
  return TIME_UNITS.flatMap(([unit, spelling]) => (words.some((word) => spelling.test(word)) ? [unit] : []));
}

export const traceHeader: HeaderFinder = (lines, refuse) => {
  const layout = layoutOf(lines, refuse, 'a time and a volume');
  const { index, separator, above, at, filled: columns } = layout;
  const headings = layout.headings.map((cells) => cells.join(' '));
  const count = columns.length;
  const says = (k: number, pattern: RegExp): boolean =>
    wordsOf(headings[k]).some((word) => pattern.test(word));
  const namedTime =
    columns.find((k) => says(k, TIME) || unitsIn(headings[k]).length > 0) ??
    columns.find((k) => says(k, /^t$/));
  const namedVolume = columns.find((k) => k !== namedTime && says(k, VOLUME) && !says(k, NO_VOLUME));
  if (count > 2 && (namedTime === undefined || namedVolume === undefined))
    throw refuse(at, `has ${count} columns, and does not say which are the time and the volume. ${CURE}`);
  const time = namedTime ?? columns[Number(namedVolume === columns[0])];
  const volume = namedVolume ?? columns[Number(time === columns[0])];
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
  if (
    units.length > 1 ||
    (own.length === 0 && (/[[(]/.test(headings[time]) || says(time, /^(h|hrs?|hours?)$/)))
  )
    throw refuse(
      at,
      `the unit of time is not clear${headings[time] && ` from ${quote(headings[time])}`}. ${CURE}`,
    );
  const cells = headings.map((_, k) =>
    k === time ? `t [${units.at(0) ?? 's'}]` : k === volume ? 'volume' : undefined,
  );
  return { index, separator, cells };
};
