// The time and the volume in a table, which may have any heading or none. What is in doubt is refused.

import { quote } from '../../errors.js';
import { converter, dimensionOf } from '../../units.js';
import type { TableFile } from '../tables/file.js';
import { readHeading, says, type Heading } from '../tables/headings.js';
import { layoutOf, nameOf, type Column, type Layout } from '../tables/layout.js';
import { VOLUME } from '../tables/quantities.js';
import { noteUnread, readRows } from '../tables/rows.js';
import { titleWith, unitOf } from '../tables/titles.js';
import { clockIn, clocksAmong, isUnnamed, noteReading } from './trace-time.js';

export interface TraceRow {
  t: number;
  volume: number;
  refuse: (message: string) => Error;
}

export const WANTED = 'a time and a volume';
const CURE = 'Put a line such as "time [ms], volume" just above the numbers.';

/** Only ratios count, so any unit of volume will do, and so will a volume over a fixed one, as in V/V0. */
function isVolume({ isNamed, words, units, stray, divisor }: Heading): boolean {
  if (divisor !== undefined && !/^v\S/i.test(divisor)) return false;
  if (stray === undefined) return isNamed || units.length > 0;
  const isOther = dimensionOf(stray) !== undefined || /\/(?!kg|g\b|k?mol)|^(m?v|volts?)$/i.test(stray);
  return isNamed && !isOther && (stray === '%' || words.some((word) => /^vol/i.test(word)));
}

/** `unit` is that of the time. */
export function readTraceRows(layout: Layout, time: Column, volume: Column, unit: string): TraceRow[] {
  return readRows(layout, [
    { name: 't', column: time, dimension: 'time', sign: 'any', toSI: converter(unit, 'time') },
    { name: 'volume', column: volume, dimension: 'number', sign: 'positive', toSI: Number },
  ]).map(({ line, values }) => ({ ...values, refuse: (message) => layout.file.refuse(line, message) }));
}

export function readVolumeTrace(file: TableFile): TraceRow[] {
  const layout = layoutOf(file, WANTED);
  const refuse = (message: string): Error => file.refuse(layout.at, message);
  const columns = layout.columns.filter(({ hasNumbers }) => hasNumbers);
  const asVolume = (column: Column): Heading => readHeading(column.labels, VOLUME);
  const volumes = columns.filter((column) => isVolume(asVolume(column)));
  const times = clocksAmong(columns.filter((column) => !volumes.includes(column))).map(
    ({ column }) => column,
  );
  for (const [candidates, meaning] of [
    [times, 'time'],
    [volumes, 'volume'],
  ] as const) {
    if (candidates.length > 1)
      throw refuse(
        `${candidates.slice(0, 8).map(nameOf).join(' and ')} could each be the ${meaning}. Keep one, or rename the rest.`,
      );
  }
  if (columns.length !== 2 && times.length + volumes.length < 2)
    throw refuse(
      `has ${columns.length} columns, and does not say which are the time and the volume. ${CURE}`,
    );
  const time = times.at(0) ?? columns[Number(volumes[0] === columns[0])];
  const volume = volumes.at(0) ?? columns[Number(time === columns[0])];

  const clock = clockIn(time);
  if (clock.isAngle)
    throw refuse(`${nameOf(time)} is an angle, and a trace needs the time. Convert it, or use piston.crank.`);
  const heading = asVolume(volume);
  const contrary = heading.contrary ?? readHeading(volume.upper, VOLUME).contrary;
  if (volumes.length > 0 && contrary !== undefined)
    throw refuse(
      `${nameOf(volume)} has ${quote(contrary)} in its heading, and a trace needs the whole volume of the gas. Convert it.`,
    );
  const swept = titleWith(layout, /(swept|displaced|displacement) volumes?|hubvolumen/u);
  if (swept && !says(heading, /^(total|chamber|gas)$/))
    throw file.refuse(
      swept.number,
      `speaks of a swept volume, and a trace needs the whole volume of the gas. Convert it or, if it is that, head it "total volume".`,
    );
  if (volumes.length === 0 && (!isUnnamed(heading) || (heading.stray ?? heading.divisor) !== undefined))
    throw refuse(`${nameOf(volume)} does not seem to be a volume. If it is one, name it so. ${CURE}`);
  if ((clock.heading.stray ?? clock.heading.divisor) !== undefined)
    throw refuse(`the unit of time is not clear from ${nameOf(time)}. ${CURE}`);
  if (times.length === 0 && !isUnnamed(clock.heading))
    throw refuse(`${nameOf(time)} does not seem to be a time. If it is one, name it so. ${CURE}`);
  const unit = unitOf(layout, time, clock.heading, 'time') ?? 's';
  noteReading(layout, time, clock.heading, `the time in ${unit}`);
  noteReading(layout, volume, heading, 'the whole volume of the gas');
  noteUnread(layout, [time, volume]);
  return readTraceRows(layout, time, volume, unit);
}
