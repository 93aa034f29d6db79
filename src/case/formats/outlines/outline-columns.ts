// Tells the x and y of an outline by their names, and finds their units.

import { quote } from '../../errors.js';
import { converter } from '../../units.js';
import { readHeading, says, type Heading } from '../tables/headings.js';
import { nameOf, type Column, type Layout } from '../tables/layout.js';
import { NO_RADIUS, X, Y, Z } from '../tables/quantities.js';
import { isLevel, noteUnread, numberAt, type Pick } from '../tables/rows.js';
import { titleSays, titleWith, unitInTitles } from '../tables/titles.js';
import { isUnnamed, noteReading } from '../traces/trace-time.js';

type Refusal = (message: string) => Error;

export interface Axis {
  /** Among the headings. */
  index: number;
  heading: Heading;
}

const CURE = 'Put a line such as "x [mm], y [mm]" just above the numbers.';

/** Each heading that names x, each that names y, and each that names z. */
function claims(headings: readonly (readonly string[])[]): Axis[][] {
  return [X, Y, Z].map((quantity) =>
    headings
      .map((labels, index) => ({ index, heading: readHeading(labels, quantity) }))
      .filter(({ heading }) => heading.isNamed && !heading.contrary),
  );
}

/** The headings that are x and y, and any that is a third coordinate. A z stands in for one that is missing. */
export function axesAmong(headings: readonly (readonly string[])[], refuse: Refusal): Axis[] | undefined {
  const [xs, ys, zs] = claims(headings);
  const [x, y] = [xs.length > 0 ? xs : zs, ys.length > 0 ? ys : zs];
  if (x.length === 0 || y.length === 0 || x === y) return undefined;
  if (headings.length > 2 && x.length + y.length > 2) {
    const candidates = (x.length > 1 ? x : y)
      .slice(0, 8)
      .map(({ index }) => quote(headings[index].join(' ')));
    throw refuse(
      `${candidates.join(' and ')} could each be the outline's ${x.length > 1 ? 'x' : 'y'}. Keep one, or rename the rest.`,
    );
  }
  if (x.length + y.length > 2 || x[0].index === y[0].index) return undefined;
  return [x[0], y[0], ...(x === zs || y === zs ? [] : zs.slice(0, 1))];
}

/** The units of x and y. One that is not given is `unit`, the case's, or else that of the other. */
export function settleUnits(
  headings: readonly Heading[],
  unit: string | undefined,
  refuse: Refusal,
): string[] {
  const [first, second] = headings.map(({ divisor }) => divisor);
  if (first?.toLowerCase() !== second?.toLowerCase())
    throw refuse(
      `divides x by ${first ? quote(first) : 'nothing'} and y by ${second ? quote(second) : 'nothing'}, so they are on different scales. Convert them to one.`,
    );
  const stray = headings.find((heading) => heading.stray !== undefined)?.stray;
  if (stray !== undefined && (unit === undefined || /[*×^]|\p{L}2$/u.test(stray)))
    throw refuse(
      `${quote(stray)} is not a known unit of length. Give the body a unit or, for a file in chords, "unit: m" and a scale.`,
    );
  const twice = headings.find(({ units }) => units.length > 1);
  if (twice) throw refuse(`gives one length in ${twice.units.join(' and in ')}. Remove one of the two.`);
  const known = headings.map(({ units }) => units.at(0));
  const other = known.find((own) => own !== undefined && unit !== undefined && own !== unit);
  if (other)
    throw refuse(
      `gives its lengths in ${other}, but the body's unit is ${unit ?? ''}. Remove one of the two.`,
    );
  return known.map((own) => own ?? unit ?? known.find(Boolean) ?? 'm');
}

/** The two columns of a table that does not name both. A heading over the second may not be a word of unknown sense. */
function byPlace(layout: Layout, columns: Column[], refuse: Refusal): Axis[] {
  // Drawing programs add a z of zero.
  const isZero = (column: Column): boolean => numberAt(layout, 0, column) === 0 && isLevel(layout, column);
  if (columns.length < 2 || columns.length > 3 || (columns.length === 3 && !isZero(columns[2])))
    throw refuse(`has ${columns.length} columns, and does not say which are x and y. ${CURE}`);
  const axes = [X, Y].map((quantity, index) => ({
    index,
    heading: readHeading(columns[index].labels, quantity),
  }));
  const [xs, ys, zs] = claims(columns.slice(0, 2).map(({ labels }) => labels));
  const [x, y] = axes.map(({ heading }) => heading);
  const isSwapped = xs.some(({ index }) => index === 1) || ys.some(({ index }) => index === 0);
  const isX = x.contrary === undefined && (x.unknown.length === 0 || isUnnamed(x) || zs.at(0)?.index === 0);
  const isY = y.contrary === undefined && (y.isNamed || y.unknown.length === 0 || isUnnamed(y));
  if (!isSwapped && isX && isY) return axes;
  // Between spaces, what looks like a heading may be two words of an airfoil's name, as "Clark Y" is.
  const isHeading =
    [xs, ys, zs].flat().some(({ index }) => index === 0) ||
    [x, y].some((each) => each.units.length > 0 || says(each, NO_RADIUS));
  if (layout.separator === ' ' && (!isHeading || says(y, /foil$/)))
    return axes.map(({ index }) => ({ index, heading: readHeading([], X) }));
  throw refuse(
    `${nameOf(columns[0])} and ${nameOf(columns[1])} do not seem to be x and y, or x and a radius. Convert them, or rename them. ${CURE}`,
  );
}

/** `unit` is the case's own word on the unit. */
export function outlineColumns(layout: Layout, unit: string | undefined): Pick<'x' | 'y'>[] {
  const { file } = layout;
  const refuse: Refusal = (message) => file.refuse(layout.at, message);
  const numeric = layout.columns.filter(({ hasNumbers }) => hasNumbers);
  const named = axesAmong(
    numeric.map(({ labels }) => labels),
    refuse,
  );
  const axes = named ?? byPlace(layout, numeric, refuse);
  const columns = axes.map(({ index }) => numeric[index]);
  const headings = axes.slice(0, 2).map(({ heading }) => heading);
  if (columns.length > 2 && !isLevel(layout, columns[2]))
    throw refuse(
      `${nameOf(columns[2])} changes from row to row, and an outline lies in a plane. Remove that column.`,
    );
  const upper = readHeading(columns[1].upper.slice(-1), Y);
  const defined = titleWith(
    layout,
    /\b([yr]|column( 2)?) ?(is|are|ist|holds|=|:) ?(the |der )?(\w+ )?(diameters?|\w*durchmesser)/u,
  );
  const title = headings[1].isNamed ? undefined : titleSays(layout, /^(diam|.*durchmesser$)/);
  if (
    defined ??
    ((named && /^diam/i.test(upper.contrary ?? '')) || (title && !titleSays(layout, /^radi(us|i)$/)))
  )
    throw file.refuse(
      defined?.number ?? title?.line ?? layout.at,
      `speaks of a diameter, and an outline needs the radius. Convert it if it is one, and name it. ${CURE}`,
    );
  const isUnitless = unit === undefined && headings.every(({ units, divisor }) => !units.length && !divisor);
  const mentioned = isUnitless ? unitInTitles(layout, 'length', 'Give the body its unit.') : undefined;
  if (mentioned && mentioned !== 'm')
    file.note(
      `lengths are read in ${mentioned}, which its title mentions. If that is wrong, give the body its unit.`,
    );
  const units = settleUnits(headings, unit ?? mentioned, refuse);
  for (const [k, heading] of headings.entries())
    noteReading(layout, columns[k], heading, `${'xy'[k]} in ${units[k]}`);
  noteUnread(layout, named ? columns : numeric);
  return (['x', 'y'] as const).map((name, k) => ({
    name,
    column: columns[k],
    dimension: 'length',
    sign: 'any',
    toSI: converter(units[k], 'length'),
  }));
}
