// Finds the time among the columns of a trace.

import { readHeading, says, type Heading } from '../tables/headings.js';
import { nameOf, type Column, type Layout } from '../tables/layout.js';
import { ANGLE, PLACEHOLDER, TIME } from '../tables/quantities.js';

export interface Clock {
  column: Column;
  heading: Heading;
  isAngle: boolean;
}

export function clockIn(column: Column): Clock {
  const [time, angle] = [TIME, ANGLE].map((quantity) => readHeading(column.labels, quantity));
  const isAngle = time.units.length === 0 && (angle.units.length > 0 || (angle.isNamed && !time.isNamed));
  return { column, heading: isAngle ? angle : time, isAngle };
}

/** The columns with the best claim to be the time: by its name, else by an angle's, else by a unit alone. */
export function clocksAmong(columns: readonly Column[]): Clock[] {
  const clocks = columns.map(clockIn).filter(({ heading }) => !heading.contrary);
  // A lone letter is the time's only if nothing else is, since T may be a temperature.
  const isLetter = ({ heading }: Clock): boolean => heading.units.length === 0 && says(heading, /^t$/);
  const claims: ((clock: Clock) => boolean)[] = [
    (clock) => clock.heading.isNamed && !clock.isAngle && !isLetter(clock),
    (clock) => clock.heading.words.includes('t') && !clock.heading.stray,
    ({ heading, isAngle }) => heading.units.length > 0 && !isAngle && heading.unknown.length === 0,
    ({ isAngle }) => isAngle,
    ({ heading }) => heading.units.length > 0,
    (clock) => isLetter(clock) && !clock.heading.stray,
  ];
  return claims.map((claim) => clocks.filter(claim)).find(({ length }) => length > 0) ?? [];
}

/** Whether nobody has named a column. */
export function isUnnamed({ words }: Heading): boolean {
  return words.every((word) => PLACEHOLDER.test(word.toLowerCase()));
}

/** Says what a column is read as, if its heading has words that leave that open. */
export function noteReading(layout: Layout, column: Column, heading: Heading, meaning: string): void {
  if (heading.unknown.length > 0) layout.file.note(`${nameOf(column)} is read as ${meaning}.`);
}
