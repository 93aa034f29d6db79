// Finds the time and the pressure in a file of measurements. What is in doubt is refused.

import { CaseError, quote } from './errors.js';
import { layoutOf, unitOf, wordsOf, type Layout } from './table-layout.js';
import { readTable } from './table.js';
import { ANGLE, TIME, unitsIn } from './trace-header.js';
import { unitNamed, type Dimension } from './units.js';

export interface Choice {
  /** Each is a heading, or a place counted from 1. */
  columns?: readonly (string | number)[];
  timeUnit?: string;
  unit?: string;
}

export interface Readings {
  /** As they are written. */
  rows: [number, number][];
  /** A unit of time, or one of angle for a crank's. */
  timeUnit: string;
  unit: string | undefined;
  refuse: (k: number, message: string) => Error;
}

type Refusal = (message: string) => Error;

const PRESSURE = /^(p|(over)?press?|(over)?pressure|druck|pression|pcyl)$/;
const OTHER = /^(vol|volume|temp|temperature|density|velocity)$/;
const PLAIN = { dimension: 'number', sign: 'any', aliases: [] } as const;

function says(cells: readonly string[], pattern: RegExp): boolean {
  return cells.some((cell) => wordsOf(cell).some((word) => pattern.test(word)));
}

function listed({ headings }: Layout): string {
  const names = headings
    .slice(0, 12)
    .map((cells, k) => `${k + 1}${cells.length > 0 ? ` ${quote(cells.slice(-2).join(' '))}` : ''}`);
  return `Its columns are ${names.join(', ')}${headings.length > 12 ? ', ...' : ''}.`;
}

function columnOf(given: string | number, layout: Layout, refuse: Refusal): number {
  const { headings } = layout;
  if (typeof given === 'number') {
    if (given <= headings.length) return given - 1;
    throw refuse(`has no column ${given}. ${listed(layout)}`);
  }
  const bare = (cell: string): string => cell.replace(/[[(].*/, '').trimEnd();
  const found = [
    (cell: string) => cell === given,
    (cell: string) => bare(cell) === given,
    (cell: string) => bare(cell).toLowerCase() === given.toLowerCase(),
  ]
    .map((test) => [...headings.keys()].filter((k) => headings[k].some(test)))
    .find(({ length }) => length > 0);
  if (found?.length === 1) return found[0];
  throw refuse(`has ${found ? 'more than one' : 'no'} column ${quote(given)}. ${listed(layout)}`);
}

function guessColumns(layout: Layout, refuse: Refusal): number[] {
  const { headings, filled } = layout;
  const has = (k: number, dimension: Dimension): boolean =>
    headings[k].some((cell) => unitNamed(unitOf(cell, dimension) ?? '', dimension));
  const pressures = filled.filter((k) => says(headings[k], PRESSURE) || has(k, 'pressure'));
  const times =
    [
      (k: number) => says(headings[k], TIME) || has(k, 'time'),
      (k: number) => says(headings[k], ANGLE),
      (k: number) => says(headings[k], /^t$/) && !has(k, 'temperature'),
    ]
      .map((test) => filled.filter((k) => test(k) && !pressures.includes(k)))
      .find(({ length }) => length > 0) ?? [];
  if (times.length === 1 && pressures.length === 1) return [times[0], pressures[0]];
  const isSwapped =
    (times.length === 1 && times[0] === filled[1]) || (pressures.length === 1 && pressures[0] === filled[0]);
  const pair = isSwapped ? filled.toReversed() : filled;
  if (filled.length === 2 && pressures.length < 2 && !says(headings[pair[1]], OTHER)) return pair;
  throw refuse(
    `does not say which columns are the time and the pressure. Choose them, as in "columns: [1, 2]". ${listed(layout)}`,
  );
}

/** The unit of a column. The case's word holds over one that is not known, such as volts, but not over a known one. */
function settle(
  cells: readonly string[],
  dimensions: Dimension[],
  key: string,
  given: string | undefined,
  refuse: Refusal,
): string | undefined {
  const found = dimensions.flatMap((dimension) =>
    cells.flatMap((cell) => {
      const word = unitOf(cell, dimension);
      return word === undefined ? [] : { word, known: unitNamed(word, dimension) };
    }),
  );
  const own = found.findLast(({ known }) => known)?.known;
  if (own && given && own !== given)
    throw refuse(
      `${quote(cells.join(' '))} is in ${own}, but ${key} is ${given}. Remove ${key}; scale converts a reading.`,
    );
  if (!own && !given && (found.length > 0 || says(cells, /^(m?v|volt.*|hrs?|hours?|samples?|index)$/)))
    throw refuse(
      `${quote(cells.join(' '))} is not in a known unit of ${dimensions[0]}. Give ${key}, and a scale if one is needed.`,
    );
  return own ?? given;
}

export function readReadings(text: string, file: string, choice: Choice): Readings {
  const units: Pick<Readings, 'timeUnit' | 'unit'> = { timeUnit: 's', unit: undefined };
  const rows = readTable(text, file, { time: PLAIN, pressure: PLAIN }, (lines, refuseLine) => {
    const layout = layoutOf(lines, refuseLine, 'a time and a pressure');
    const { index, separator, headings, above } = layout;
    const refuse: Refusal = (message) => refuseLine(layout.at, message);
    const [time, pressure] =
      choice.columns?.map((given) => columnOf(given, layout, refuse)) ?? guessColumns(layout, refuse);
    if (time === pressure)
      throw refuse(`column ${time + 1} cannot be both the time and the pressure. Choose two.`);
    const title = above.map((line) => line.text).join(' ; ');
    /** Without a unit of its own, a column takes the only one that the lines above mention. */
    const mentioned = (all: string[], key: string): string | undefined => {
      const distinct = [...new Set(all)];
      if (distinct.length > 1)
        throw refuse(`the lines above mention ${distinct.join(' and ')}. Give ${key}.`);
      return distinct.at(0);
    };
    units.timeUnit =
      settle(headings[time], ['time', 'angle'], 'timeUnit', choice.timeUnit, refuse) ??
      (says(headings[time], ANGLE) ? 'deg' : (mentioned(unitsIn(title), 'timeUnit') ?? 's'));
    if (units.timeUnit === 'CAD') units.timeUnit = 'deg';
    units.unit =
      settle(headings[pressure], ['pressure'], 'unit', choice.unit, refuse) ??
      (headings.length > 2
        ? undefined
        : mentioned(
            title
              .replace(/\d[\d.]{0,30}\s*\p{L}+/gu, ' ')
              .split(/\P{L}+/u)
              .flatMap((word) => unitNamed(word, 'pressure') ?? []),
            'unit',
          ));
    return {
      index,
      separator,
      cells: headings.map((_, k) => (k === time ? 'time' : k === pressure ? 'pressure' : undefined)),
    };
  });
  return {
    ...units,
    rows: rows.map(({ values: { time = NaN, pressure = NaN } }) => [time, pressure]),
    refuse: (k, message) => new CaseError([{ file, line: rows[k].line, message }]),
  };
}
