// Tells the x and y of an outline by their names, and finds their units.

import { quote } from './errors.js';
import { cellsOf, COMMENT, numberIn } from './lines.js';
import { layoutOf, unitOf, wordsOf } from './table-layout.js';
import type { HeaderFinder } from './table.js';
import { unitNamed } from './units.js';

export interface OutlineOptions {
  /** The case's own word on the unit. */
  unit?: string;
  note(message: string): void;
}

const ROLES = {
  x: /^(xs?|xx|xc|xcoords?|axial)$/,
  y: /^([yr]s?|yy|rr|yc|ycoords?|radius|radii|radial|height)$/,
  z: /^zs?$/,
};
const NO_RADIUS = /^(d|dia|diam|diameter|area|theta|angle)$/;

function says(heading: string, pattern: RegExp): boolean {
  return wordsOf(heading.replace(/[[(/].*/, '')).some((word) => pattern.test(word));
}

/** The two columns, each with the headings over it, that are x and y. A z stands in for the one that is missing. */
export function axesAmong(
  headings: readonly (readonly string[])[],
  refuse: (message: string) => Error,
): [number, number] | undefined {
  const [xs, ys, zs] = Object.values(ROLES).map((pattern) =>
    [...headings.keys()].filter((k) => headings[k].some((cell) => says(cell, pattern))),
  );
  const [x, y] = [xs.length > 0 ? xs : zs, ys.length > 0 ? ys : zs];
  if (x.length === 0 || y.length === 0) return undefined;
  if (headings.length > 2 && x.length + y.length > 2) {
    const rivals = (x.length > 1 ? x : y).map((k) => quote(headings[k].join(' ')));
    throw refuse(
      `${rivals.join(' and ')} could each be the outline's ${x.length > 1 ? 'x' : 'y'}. Keep one, or rename the rest.`,
    );
  }
  return x.length + y.length > 2 || x[0] === y[0] ? undefined : [x[0], y[0]];
}

/** The units of x and y. One that is not given is the case's, or else that of the other. */
export function settleUnits(
  found: readonly (string | undefined)[],
  { unit }: OutlineOptions,
  refuse: (message: string) => Error,
): string[] {
  const unknown = found.find((own) => own !== undefined && !unitNamed(own, 'length'));
  if (unknown !== undefined && unit === undefined)
    throw refuse(
      `${quote(unknown)} is not a known unit of length. Give the body a unit or, for a file in chords, "unit: m" and a scale.`,
    );
  const known = found.map((own) => unitNamed(own ?? '', 'length'));
  const other = known.find((own) => own !== undefined && unit !== undefined && own !== unit);
  if (other)
    throw refuse(
      `gives its lengths in ${other}, but the body's unit is ${unit ?? ''}. Remove one of the two.`,
    );
  return known.map((own) => own ?? unit ?? known.find(Boolean) ?? 'm');
}

export function outlineHeader(options: OutlineOptions): HeaderFinder {
  return (lines, refuseLine) => {
    const { index, separator, above, at, headings, filled } = layoutOf(lines, refuseLine, 'an x and a y');
    const refuse = (message: string): Error => refuseLine(at, message);
    const cure = 'Put a line such as "x [mm], y [mm]" just above the numbers.';
    const named = axesAmong(headings, refuse);
    const [x, y] = named ?? filled;
    // Between spaces, what looks like a heading may be two words of an airfoil's name.
    const isHeaded = named !== undefined || separator !== ' ';
    if (!named) {
      // Drawing programs add a z of zero.
      const isPlane = (): boolean =>
        lines
          .slice(index + 1)
          .every(
            (line) => COMMENT.test(line.text) || numberIn(cellsOf(line, separator).at(filled[2]) ?? '') === 0,
          );
      if (filled.length > 3 || (filled.length === 3 && !isPlane()))
        throw refuse(`has ${filled.length} columns, and does not say which are x and y. ${cure}`);
      const [first, second] = [x, y].map((k) => headings[k].at(-1) ?? '');
      const mayBe = isHeaded || says(first, ROLES.x);
      if (mayBe && (says(second, NO_RADIUS) || says(second, ROLES.x) || says(first, ROLES.y)))
        throw refuse(
          `${quote(first)} and ${quote(second)} do not seem to be x and y, or x and a radius. Convert them. ${cure}`,
        );
    }
    const found = [x, y].map((k) =>
      headings[k]
        .map((cell) => unitOf(cell, 'length'))
        .findLast(
          (unit, n, all) =>
            unit !== undefined && (unitNamed(unit, 'length') ?? (isHeaded && n === all.length - 1)),
        ),
    );
    if (!isHeaded && !found.every(Boolean)) found.fill(undefined);
    if (!found.some(Boolean) && options.unit === undefined) {
      // The shortest units are too common as words or initials to count, but for "units: in".
      const text = above.map((line) => line.text).join(' ; ');
      const words = wordsOf(text.replace(/\bunits?\W+in\b(?!\s*\p{L})/giu, ' inches '));
      const units = new Set(
        words.flatMap((word) => (/^(m|in|ft|km)$/.test(word) ? [] : (unitNamed(word, 'length') ?? []))),
      );
      if (units.size > 1)
        throw refuse(`the lines above mention ${[...units].join(' and ')}. Give the body its unit.`);
      for (const unit of units) {
        options.note(
          `is read in ${unit}, which its title mentions. If that is wrong, give the body its unit.`,
        );
        found.fill(unit);
      }
    }
    const units = settleUnits(found, options, refuse);
    const cells = headings.map((_, k) =>
      k === x ? `x [${units[0]}]` : k === y ? `y [${units[1]}]` : undefined,
    );
    return { index, separator, cells };
  };
}
