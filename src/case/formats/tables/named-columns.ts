// A table in which every column of numbers must be one of some quantities, as those of an inflow and of heat are.

import { least } from 'd3-array';
import { quote, suggest } from '../../errors.js';
import type { Sign } from '../../schema/fields.js';
import { converter, UnitError } from '../../units.js';
import { converterOf, readHeading, says, type Heading } from './headings.js';
import { nameOf, type Column, type Layout } from './layout.js';
import { ABSOLUTE, GAUGE, type Quantity } from './quantities.js';
import { isAside, noteUnread, type Pick } from './rows.js';
import { unitOf } from './titles.js';

export interface ColumnKind {
  quantity: Quantity;
  sign: Sign;
  /** Tells it from another kind that has the same names. */
  accepts?: (heading: Heading) => boolean;
}

export interface Placed<Name extends string> extends Pick<Name> {
  heading: Heading;
  /** Undefined if the file gives none, so that it is read in SI. */
  unit: string | undefined;
}

/** Words over a name that make a state a stagnation one. */
const STAGNATION = /\b(total|stagnation|reservoir)\b/i;
/** Words in a title for pressures that are not absolute, unless they are about one value. */
const ABOVE_AMBIENT =
  /(\b(gau?ge |over)pressures?\b|\bpressures? (are|is) gau?ge|\(gau?ge\))(?!\s*(of|[:=])?\s*\d)/i;

function kindOf<Name extends string>(
  layout: Layout,
  column: Column,
  kinds: Record<Name, ColumnKind>,
): { name: Name; heading: Heading } {
  const refuse = (message: string): Error => layout.file.refuse(layout.at, message);
  const names = Object.keys(kinds) as Name[];
  const readings = names
    .map((name) => ({ name, heading: readHeading(column.labels, kinds[name].quantity) }))
    .filter(({ name, heading }) => heading.isNamed && kinds[name].accepts?.(heading) !== false);
  // The unit tells t from T before the letter case does, since a heading may be all in one case.
  const found = least(readings, ({ name, heading: { stray, divisor, unknown, units, words } }) => {
    const misfits = [stray ?? divisor, unknown.length > 0, units.length === 0, !words.includes(name)];
    return misfits.reduce((sum: number, misfit) => 2 * sum + Number(Boolean(misfit)), 0);
  });
  if (!found) throw refuse(`unknown column ${nameOf(column)}. ${suggest(column.labels[0] ?? '', names)}`);
  const { stray, divisor, unknown, contrary } = found.heading;
  const { dimension } = kinds[found.name].quantity;
  try {
    converter(stray ?? divisor ?? '', dimension);
  } catch (error) {
    throw error instanceof UnitError ? refuse(`column ${nameOf(column)}: ${error.message}`) : error;
  }
  const upper =
    dimension === 'time' || dimension === 'energy' ? null : STAGNATION.exec(column.upper.join(' '));
  const odd = contrary ?? unknown.at(0) ?? stray ?? upper?.[0];
  if (odd !== undefined)
    throw refuse(
      `column ${nameOf(column)} has ${quote(odd)} in its heading, so it may not be ${found.name} itself. If it is, name it ${found.name}; if not, convert it.`,
    );
  return found;
}

/** A title that speaks of gauge pressures must not stand over a column that is read as absolute ones. */
function checkDatum(layout: Layout, column: Column, heading: Heading): void {
  const line = layout.titles.find(({ text }) => ABOVE_AMBIENT.test(text))?.number;
  if (line !== undefined && !says(heading, GAUGE) && !says(heading, ABSOLUTE))
    throw layout.file.refuse(
      line,
      `speaks of a pressure above the ambient one, and ${nameOf(column)} would be read as absolute. Add "gauge" or "abs" to its heading.`,
    );
}

/** The columns, in the order of `kinds`, so that the file's own order leaves no trace. */
export function placeColumns<Name extends string>(
  layout: Layout,
  kinds: Record<Name, ColumnKind>,
): Placed<Name>[] {
  const { file, columns, at } = layout;
  const names = Object.keys(kinds) as Name[];
  const isNamed = ({ labels }: Column): boolean =>
    names.some((name) => readHeading(labels, kinds[name].quantity).isNamed);
  if (!columns.some(isNamed))
    throw file.refuse(
      at,
      `no line names the columns. Add one that begins as in "t [ms], ", with names from: ${names.join(', ')}.`,
    );
  const wanted = columns.filter(
    (column) => isNamed(column) || (column.hasNumbers && !isAside(layout, column)),
  );
  const placed = wanted.map((column): Placed<Name> => {
    if (column.labels.length === 0)
      throw file.refuse(at, `column ${column.index + 1} has no name. Name it, from: ${names.join(', ')}.`);
    const { name, heading } = kindOf(layout, column, kinds);
    const { sign, quantity } = kinds[name];
    const { dimension } = quantity;
    const unit = unitOf(layout, column, heading, dimension);
    if (dimension === 'pressure') checkDatum(layout, column, heading);
    return {
      name,
      column,
      heading,
      unit,
      dimension,
      sign,
      toSI: converterOf(heading, unit ?? '', dimension),
    };
  });
  const twice = placed.find(({ name }, k) => placed.findIndex((other) => other.name === name) < k);
  if (twice)
    throw file.refuse(
      at,
      `two columns hold ${twice.name}. Remove or rename one; t is time and T is temperature.`,
    );
  noteUnread(layout, wanted);
  return placed.toSorted((a, b) => names.indexOf(a.name) - names.indexOf(b.name));
}
