// Cuts a mesh by overlapping shapes, exactly. Each column is split into strips so narrow that within one
// no two outlines cross and none crosses a mesh line. A strip is then a stack of regions with known bounds.

import { shellVolume, type Grid } from './grid.js';
import {
  areaUnder,
  crossings,
  curvesOf,
  heightAt,
  heightRange,
  levelCurve,
  type Curve,
  type Shape,
} from './shapes.js';

/** A part of a strip that carries one label. `low` and `high` are its bounds at the strip's middle. */
export interface Region {
  label: number;
  floor: Curve;
  ceiling: Curve;
  low: number;
  high: number;
}

export interface Strip {
  x0: number;
  x1: number;
  /** From the bottom of the mesh to its top. */
  regions: Region[];
}

export interface Column {
  i: number;
  /** The rows that an outline enters or touches, in rising order. Any other row has one label throughout. */
  cutRows: number[];
  strips: Strip[];
}

/** A region's part of one cell. `share` is its fraction of the cell's volume. */
export interface Piece extends Region {
  j: number;
  share: number;
  /** Its area in the plane of the mesh. */
  section: number;
}

/** Visits the columns from left to right. `label` names a place from the highest shape over it, or -1. */
export function* sweep(
  grid: Grid,
  shapes: readonly Shape[],
  label: (top: number) => number,
): Generator<Column> {
  const [xs] = grid.edges;
  const waiting = shapes
    .flatMap((shape, k) => curvesOf(shape, k, grid))
    .sort((a, b) => b.from[0] - a.from[0]);
  let curves: Curve[] = [];
  for (let i = 0; i < grid.cells[0]; i++) {
    curves = advance(curves, waiting, xs[i], xs[i + 1]);
    const rows = new Set<number>();
    const fences = [xs[i], xs[i + 1]];
    for (const curve of curves) {
      const [low, high] = heightRange(curve, xs[i], xs[i + 1]);
      fences.push(curve.from[0], curve.to[0]);
      if (high < grid.bounds[1][0] || low > grid.bounds[1][1]) continue;
      const first = grid.locate(1, low - 1e-6 * grid.spacing[1]);
      const last = grid.locate(1, high + 1e-6 * grid.spacing[1]);
      for (let j = first; j <= last + 1; j++) {
        if (j <= last) rows.add(j);
        fences.push(...crossings(curve, levelCurve(grid.edges[1][j], grid.bounds[0])));
      }
    }
    const queue = [...curves].reverse();
    let spanning: Curve[] = [];
    const strips = gaps(fences, xs[i], xs[i + 1]).flatMap(([x0, x1]) => {
      spanning = advance(spanning, queue, x0, x1);
      return gaps(meetings(spanning, x0, x1), x0, x1).map(([a, b]) => stack(grid, spanning, a, b, label));
    });
    yield { i, cutRows: [...rows].sort((a, b) => a - b), strips };
  }
}

/** The curves that reach into (x0, x1). `waiting` is sorted by falling start, and loses those that have begun. */
function advance(current: Curve[], waiting: Curve[], x0: number, x1: number): Curve[] {
  const begun: Curve[] = [];
  while (waiting.length > 0 && waiting[waiting.length - 1].from[0] < x1) begun.push(...waiting.splice(-1));
  return current.concat(begun).filter((curve) => curve.to[0] > x0);
}

/** The intervals into which some points split [x0, x1]. */
function gaps(points: number[], x0: number, x1: number): [number, number][] {
  const fences = [...new Set([x0, x1, ...points.filter((x) => x > x0 && x < x1)])].sort((a, b) => a - b);
  return fences.slice(1).map((x, k) => [fences[k], x]);
}

function meetings(curves: Curve[], x0: number, x1: number): number[] {
  const spans = curves.map((curve) => ({ curve, range: heightRange(curve, x0, x1) }));
  spans.sort((a, b) => a.range[0] - b.range[0]);
  const found: number[] = [];
  for (const [k, { curve, range }] of spans.entries()) {
    for (let n = k + 1; n < spans.length && spans[n].range[0] <= range[1]; n++) {
      found.push(...crossings(curve, spans[n].curve));
    }
  }
  return found;
}

function stack(grid: Grid, curves: Curve[], x0: number, x1: number, label: (top: number) => number): Strip {
  const [bottom, top] = grid.bounds[1];
  const levels = curves.map((curve) => ({ curve, y: heightAt(curve, (x0 + x1) / 2) }));
  levels.push(
    { curve: levelCurve(bottom, [x0, x1]), y: bottom },
    { curve: levelCurve(top, [x0, x1]), y: top },
  );
  levels.sort((a, b) => a.y - b.y);
  const inside = new Set<number>();
  const regions: Region[] = [];
  for (const [k, { curve, y }] of levels.slice(0, -1).entries()) {
    if (!inside.delete(curve.owner)) inside.add(curve.owner);
    const next = levels[k + 1];
    if (y < bottom || next.y > top || next.y === y) continue;
    const name = label(Math.max(-1, ...inside));
    const last = regions.at(-1);
    if (last?.label === name) Object.assign(last, { ceiling: next.curve, high: next.y });
    else regions.push({ label: name, floor: curve, ceiling: next.curve, low: y, high: next.y });
  }
  return { x0, x1, regions };
}

/** The mean area of a strip of a spherical mesh, over that of its cell. */
function shellWeight(grid: Grid, x0: number, x1: number): number {
  const whole = grid.cellVolume(grid.locate(0, (x0 + x1) / 2));
  return (shellVolume(x0, x1) * grid.spacing[0]) / ((x1 - x0) * whole);
}

/** Cuts a strip's regions along the given rows, which must rise. */
export function piecesOf(grid: Grid, { x0, x1, regions }: Strip, rows: readonly number[]): Piece[] {
  const pieces: Piece[] = [];
  const weight = grid.spherical ? shellWeight(grid, x0, x1) : 1;
  let first = 0;
  for (const j of rows) {
    const [bottom, top] = [grid.edges[1][j], grid.edges[1][j + 1]];
    while (regions[first].high <= bottom) first++;
    for (let k = first; k < regions.length && regions[k].low < top; k++) {
      const { label, low, high } = regions[k];
      const floor = low > bottom ? regions[k].floor : levelCurve(bottom, [x0, x1]);
      const ceiling = high < top ? regions[k].ceiling : levelCurve(top, [x0, x1]);
      const [upper, lower] = [areaUnder(ceiling, x0, x1, bottom), areaUnder(floor, x0, x1, bottom)];
      const area = upper[0] - lower[0];
      const volume = grid.axisymmetric ? 2 * Math.PI * (area * bottom + upper[1] - lower[1]) : area;
      pieces.push({
        label,
        floor,
        ceiling,
        low,
        high,
        j,
        share: (weight * Math.max(volume, 0)) / grid.volume(j),
        section: area,
      });
    }
  }
  return pieces;
}

/** Calls `visit` with each row of a column that no outline touches, and its label. */
export function forWholeRows(grid: Grid, column: Column, visit: (j: number, label: number) => void): void {
  const cut = new Set(column.cutRows);
  // Rounding can upset the order of curves in a hair-thin strip, so ask the widest.
  const { regions } = column.strips.reduce((a, b) => (b.x1 - b.x0 > a.x1 - a.x0 ? b : a));
  let k = 0;
  for (let j = 0; j < grid.cells[1]; j++) {
    while (regions[k].high < grid.centre(1, j)) k++;
    if (!cut.has(j)) visit(j, regions[k].label);
  }
}
