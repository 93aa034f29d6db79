// A table in which every column of numbers must be one of some quantities, as those of an inflow and of heat are.

import { least } from 'd3-array';
import { quote } from '../../errors.js';
import type { Sign } from '../../schema/fields.js';
import { converter, UnitError, type Dimension } from '../../units.js';
import { converterOf, readHeading, says, type Heading } from './headings.js';
import { nameOf, type Column, type Layout } from './layout.js';
import { ABSOLUTE, GAUGE, type Quantity } from './quantities.js';
import { isAside, noteUnread, type Pick } from './rows.js';
import { titleWith, unitOf } from './titles.js';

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

/** Words over a name, and phrases in a title, that make a state a stagnation one. */
const STAGNATION = /\b(total|stagnation|reservoir)\b/i;
const OF_STAGNATION =
  /\b(total|stagnation|reservoir) (pressure|temperature|condition|state|value)s?|(ruhe|total|gesamt)(druck|drücke|temperatur)/u;
/** Phrases in a title for pressures that are not absolute. */
const ABOVE_AMBIENT =
  /\b(gau?ge |over)pressures?|\bpressures? (are|is) gau?ge|\(gau?ge\)|(relative to|above) (the )?(atmospher\w+|ambient)|(über|ueber|relativ)dr[uü]cke?|pressions? relatives?/u;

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
  if (!found)
    throw refuse(`unknown column ${nameOf(column)}. The columns that can be read are: ${names.join(', ')}.`);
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

/** A title must not make a column something else than the absolute and static value that it is read as. */
function checkTitles(layout: Layout, column: Column, heading: Heading, dimension: Dimension): void {
  const gauge = dimension === 'pressure' ? titleWith(layout, ABOVE_AMBIENT) : undefined;
  if (gauge && !says(heading, GAUGE) && !says(heading, ABSOLUTE))
    throw layout.file.refuse(
      gauge.number,
      `speaks of a pressure above the ambient one, and ${nameOf(column)} would be read as absolute. Add "gauge" or "abs" to its heading.`,
    );
  const total =
    dimension === 'pressure' || dimension === 'temperature' ? titleWith(layout, OF_STAGNATION) : undefined;
  if (total && !says(heading, /^static$/))
    throw layout.file.refuse(
      total.number,
      `speaks of a stagnation state, and ${nameOf(column)} would be read as static. Convert it or, if it is static, add that word to its heading.`,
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
    checkTitles(layout, column, heading, dimension);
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
