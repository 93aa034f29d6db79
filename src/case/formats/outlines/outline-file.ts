// The points of an outline file, in order along the outline.

import { count } from '../../../format.js';
import type { Point } from '../../../mesh/grid.js';
import type { Refuse } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { cellsOf, numberIn } from '../lines.js';
import type { TableFile } from '../tables/file.js';
import { layoutOf } from '../tables/layout.js';
import { readRows } from '../tables/rows.js';
import type { Outline } from './outline.js';
import { outlineColumns } from './outline-columns.js';
import { isStructured, readStructured } from './outline-json.js';

interface Row {
  line: number;
  point: Point;
}

const TOO_LONG = `has more than ${count(LIMITS.vertices)} points. Keep fewer; a mesh sees only a few in each cell.`;

/** The row at which a second side starts, if there are two that each run from one nose to the tail. */
function secondSide(rows: readonly Row[]): number | undefined {
  const xs = rows.map(({ point }) => point[0]);
  const back = [...xs.keys()].filter((k) => xs[k] < xs[k - 1]);
  const [k] = back;
  return back.length === 1 && k >= 3 && rows.length - k >= 3 && xs[k] === xs[0] ? k : undefined;
}

/** From the tail over the first side to the nose, and back along the second. */
function joinSides(rows: readonly Row[], second: number): Row[] {
  const isShared = String(rows[0].point) === String(rows[second].point);
  return [...rows.slice(0, second).reverse(), ...rows.slice(second + Number(isShared))];
}

/** Lednicer's order has the counts of two sides on its first line, and both sides run from nose to tail. */
function inOrder(rows: Row[], top: number[], refuse: Refuse): Row[] {
  const rest = rows.slice(1);
  if (top.length === 2 && top.every((value) => Number.isInteger(value) && value >= 2)) {
    const [upper, lower] = top;
    const second = secondSide(rest);
    // In chords, a first "point" such as (48, 50) lies far beyond all the others.
    const chord = rows[0].point[0] / upper;
    const isApart = rest.length >= 10 && rest.every(({ point }) => Math.hypot(...point) < 1.1 * chord);
    if (upper + lower === rest.length && (second === undefined ? isApart : second === upper))
      return joinSides(rest, upper);
    if (isApart || (second !== undefined && rest.length >= 10)) {
      const found = second === undefined ? `${rest.length} in all` : `${second} and ${rest.length - second}`;
      throw refuse(
        rows[0].line,
        `counts ${upper} and ${lower} points for the sides of an airfoil, but there are ${found}. Mend the counts, or the points.`,
      );
    }
  }
  const second = secondSide(rows);
  return second !== undefined && rows[second].point[1] === rows[0].point[1] ? joinSides(rows, second) : rows;
}

function readTabulated(file: TableFile, unit: string | undefined): Outline {
  const { refuse } = file;
  const layout = layoutOf(file, 'an x and a y');
  const picks = outlineColumns(layout, unit);
  const body = layout.rows;
  if (body.length > LIMITS.vertices) throw refuse(body[LIMITS.vertices].number, `the outline ${TOO_LONG}`);
  const parting = body.find((line) => /^\s*999(\.0*)?\s+999(\.0*)?\s*$/.test(line.text));
  if (parting)
    throw refuse(parting.number, 'starts a second element of the airfoil. Give each a file of its own.');
  const top = cellsOf(body[0], layout.separator).filter(Boolean).map(numberIn);
  const given = readRows(layout, picks).map(({ line, values: { x, y } }): Row => ({ line, point: [x, y] }));
  const rows = inOrder(given, top, refuse);
  return {
    points: rows.map(({ point }) => point),
    nameOf: (k) => `line ${rows[k].line}`,
    refuse: (message, k = rows.length) => refuse(rows.at(k)?.line, `the outline ${message}`),
  };
}

/** `unit` is the case's own word on the unit. */
export function readOutline(file: TableFile, unit: string | undefined): Outline {
  const outline = (isStructured(file) ? readStructured : readTabulated)(file, unit);
  if (outline.points.length > LIMITS.vertices) throw outline.refuse(TOO_LONG);
  if (outline.points.length < 2)
    throw outline.refuse('has fewer than two points. Check that the file is whole.');
  return outline;
}
