// The time and the pressure in a table of measurements. What is in doubt is refused.

import { quote } from '../../errors.js';
import { converter, type Dimension } from '../../units.js';
import type { TableFile } from '../tables/file.js';
import { namesQuantity, readHeading, says, type Heading } from '../tables/headings.js';
import { layoutOf, nameOf, type Column, type Layout } from '../tables/layout.js';
import { ABSOLUTE, GAUGE, MEASURED_PRESSURE, OVERPRESSURE } from '../tables/quantities.js';
import { noteUnread, readRows } from '../tables/rows.js';
import { ownUnit, titleSays, unitOf } from '../tables/titles.js';
import { clockIn, clocksAmong, isUnnamed, noteReading } from './trace-time.js';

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
  /** What the pressures count from, if the file says: nothing, one atmosphere, or the pressure before the wave. */
  datum?: 'absolute' | 'gauge' | 'overpressure';
  /** Whether a title speaks of overpressures, which need not be those of this column. */
  mayBeOverpressure?: boolean;
  refuse: (k: number, message: string) => Error;
}

type Refusal = (message: string) => Error;

function listed({ columns }: Layout): string {
  const names = columns
    .filter(({ isBlank }) => !isBlank)
    .map(({ index, labels }) => `${index + 1}${labels.length > 0 ? ` ${quote(labels.join(' '))}` : ''}`);
  return `Its columns are ${names.slice(0, 12).join(', ')}${names.length > 12 ? ', ...' : ''}.`;
}

function columnOf(given: string | number, layout: Layout, refuse: Refusal): Column[] {
  const { columns } = layout;
  if (typeof given === 'number') {
    if (given <= columns.length) return [columns[given - 1]];
    throw refuse(`has no column ${given}. ${listed(layout)}`);
  }
  const bare = (cell: string): string => cell.replace(/[[(].*/, '').trimEnd();
  const found = [
    (cell: string) => cell === given,
    (cell: string) => bare(cell) === given,
    (cell: string) => bare(cell).toLowerCase() === given.toLowerCase(),
    (cell: string) =>
      bare(cell)
        .toLowerCase()
        .split(/ |(?<=\d)v$/)
        .includes(given.toLowerCase()),
  ]
    .map((test) => columns.filter(({ labels, upper }) => [...labels, ...upper].some(test)))
    .find(({ length }) => length > 0);
  const times = given.toLowerCase() === 'time' ? clocksAmong(columns).map(({ column }) => column) : [];
  if (!found && times.length === 0) throw refuse(`has no column ${quote(given)}. ${listed(layout)}`);
  return found ?? times;
}

/** Where each channel has its own column of times, all headed alike, a channel's is the one just before it. */
function timeOf(times: readonly Column[], pressure: Column): Column | undefined {
  if (times.length === 1) return times[0];
  const areAlike = new Set(times.map(({ labels }) => labels.join())).size === 1;
  return areAlike ? times.find(({ index }) => index === pressure.index - 1) : undefined;
}

function chosenColumns(names: readonly (string | number)[], layout: Layout, refuse: Refusal): Column[] {
  const [times, pressures] = names.map((given) => columnOf(given, layout, refuse));
  const time = timeOf(times, pressures[0]);
  if (time && pressures.length === 1) return [time, pressures[0]];
  throw refuse(`has more than one column ${quote(names[Number(pressures.length > 1)])}. ${listed(layout)}`);
}

const asPressure = (column: Column): Heading => readHeading(column.labels, MEASURED_PRESSURE);

function guessColumns(layout: Layout, { timeUnit }: Choice, refuse: Refusal): Column[] {
  const columns = layout.columns.filter(({ hasNumbers }) => hasNumbers);
  const named = columns.filter((column) => {
    const { isNamed, units, divisor, contrary, stray } = asPressure(column);
    return (isNamed || units.length > 0) && (divisor ?? contrary) === undefined && !stray?.includes('/');
  });
  const times = clocksAmong(columns.filter((column) => !named.includes(column))).map(({ column }) => column);
  const others = columns.filter((column) => !times.includes(column));
  // A channel may have any name, but not that of another quantity.
  const isChannel = (column: Column): boolean => {
    const heading = asPressure(column);
    if ((heading.contrary ?? /\/d?t\b/.exec(column.labels.join()) ?? undefined) !== undefined) return false;
    return isUnnamed(heading) || !column.labels.some((label) => !/^m?V$/.test(label) && namesQuantity(label));
  };
  const pressures = named.length > 0 ? named : others.slice(Number(times.length === 0));
  if (pressures.length === 1 && (named.length > 0 || isChannel(pressures[0]))) {
    const rest = others.filter((column) => column !== pressures[0]);
    const isAlone = times.length === 0 && rest.length === 1;
    const time = isAlone ? rest[0] : timeOf(times, pressures[0]);
    // With no name or unit of time, the other column may be a second channel.
    const mayBeTime = (column: Column): boolean =>
      isUnnamed(clockIn(column).heading) || (timeUnit !== undefined && isChannel(column));
    if (time && (!isAlone || mayBeTime(time))) return [time, pressures[0]];
  }
  throw refuse(
    `does not say which columns are the time and the pressure. Choose them, as in "columns: [1, 2]". ${listed(layout)}`,
  );
}

/** The unit of a column. The case's word holds over one that is not known, such as volts, but not over a known one. */
function settle(
  layout: Layout,
  column: Column,
  heading: Heading,
  dimension: Dimension,
  [key, given]: [string, string | undefined],
): string | undefined {
  const refuse: Refusal = (message) => layout.file.refuse(layout.at, `${nameOf(column)} ${message}`);
  const own = ownUnit(layout, column, heading)?.replace('CAD', 'deg');
  const isStray = (heading.stray ?? heading.divisor) !== undefined;
  if (given === undefined) {
    if (isStray)
      throw refuse(`is not in a known unit of ${dimension}. Give ${key}, and a scale if one is needed.`);
    return own ?? unitOf(layout, column, heading, dimension, `Give ${key}.`);
  }
  const size = (unit: string): number =>
    converter(unit, dimension === 'pressure' ? 'pressure rise' : dimension)(1);
  const isSame = (): boolean => (dimension === 'pressure' ? size(own ?? '') === size(given) : own === given);
  if (own && !isStray && !isSame())
    throw refuse(`is in ${own}, but ${key} is ${given}. Remove ${key}; scale converts a reading.`);
  return given;
}

function datumOf(column: Column, heading: Heading): Readings['datum'] {
  const text = [...column.upper.slice(-1), ...column.labels].join(' ');
  if (says(heading, ABSOLUTE) && /\babs|\(a\)|(bar|pa|psi) ?a\b/i.test(text.replaceAll('_', ' ')))
    return 'absolute';
  const isRise =
    says(heading, OVERPRESSURE) || /(^|\s)(δ|d|delta)[\s_]?p\b|p\s?-\s?p_?(0|a|amb|atm)\b/iu.test(text);
  if (isRise || /overpress/i.test(text)) return 'overpressure';
  // "Gauge 2" and "pressure gauge" name the instrument.
  const isGauge =
    /gau?ge[\s_]*(press|p\b)|[[(]\s*(g|gau?ge)\s*[\])]|(bar|pa|psi|\bp)[\s_,]*(g|gau?ge)(?![\s_]*[\p{L}\d])/iu;
  return says(heading, GAUGE) && isGauge.test(text) ? 'gauge' : undefined;
}

export function readReadings(file: TableFile, choice: Choice): Readings {
  const layout = layoutOf(file, 'a time and a pressure');
  const refuse: Refusal = (message) => file.refuse(layout.at, message);
  const [time, pressure] = choice.columns
    ? chosenColumns(choice.columns, layout, refuse)
    : guessColumns(layout, choice, refuse);
  if (time === pressure)
    throw refuse(`column ${time.index + 1} cannot be both the time and the pressure. Choose two.`);
  const [clock, heading] = [clockIn(time), asPressure(pressure)];
  if (clock.isAngle && clock.heading.contrary)
    throw refuse(`${nameOf(time)} is not an angle after top dead centre. Convert it to one.`);
  const timeUnit =
    settle(layout, time, clock.heading, clock.isAngle ? 'angle' : 'time', ['timeUnit', choice.timeUnit]) ??
    (clock.isAngle ? 'deg' : 's');
  const unit = settle(layout, pressure, heading, 'pressure', ['unit', choice.unit]);
  if (!choice.columns) {
    noteReading(layout, time, clock.heading, `the ${clock.isAngle ? 'crank angle' : 'time'} in ${timeUnit}`);
    if (!heading.isNamed && heading.units.length === 0 && !choice.unit)
      noteReading(layout, pressure, heading, `a pressure in ${unit ?? 'Pa'}`);
    noteUnread(layout, [time, pressure]);
  }
  const plain = { dimension: 'number', sign: 'any', toSI: Number } as const;
  const rows = readRows(layout, [
    { name: 'time', column: time, ...plain },
    { name: 'pressure', column: pressure, ...plain },
  ]);
  return {
    timeUnit,
    unit,
    datum: datumOf(pressure, heading),
    mayBeOverpressure: titleSays(layout, /^(overpress|surpression|(ü|ue)berdruck)/) !== undefined,
    rows: rows.map(({ values }) => [values.time, values.pressure]),
    refuse: (k, message) => file.refuse(rows[k].line, message),
  };
}
