// The walls that bodies show to the gas, cell by cell.

import type { Grid, Point } from '../grid.js';
import { AXES } from '../metrics.js';
import { isWithin, overlappingBodies, type Rival } from '../shapes/overlapping-bodies.js';
import type { Shape } from '../shapes/shapes.js';

export interface WallPiece {
  /** The index of the body. */
  owner: number;
  cell: number;
  area: number;
  /** Into the body. */
  normal: Point;
  y: number;
}

/** The mesh lines across an axis that lie between two coordinates. */
function linesBetween(grid: Grid, axis: 0 | 1, a: number, b: number): number[] {
  const [low, high] = [Math.min(a, b), Math.max(a, b)];
  const near = grid.edges[axis].subarray(grid.locate(axis, low), grid.locate(axis, high) + 2);
  return [...near].filter((line) => line > low && line < high);
}

type Piece = { middle: Point; length: number; normal: Point };

/** Splits 0 to 1 at the given places, and each part in four, since another body may cover some of it. */
function* parts(cuts: number[]): Generator<{ middle: number; share: number }> {
  const ends = [0, ...cuts.sort((a, b) => a - b), 1];
  for (let n = 1; n < ends.length; n++) {
    const share = (ends[n] - ends[n - 1]) / 4;
    for (let k = 0; k < 4 && share > 0; k++) yield { middle: ends[n - 1] + (k + 0.5) * share, share };
  }
}

function* polygonPieces(grid: Grid, polygon: readonly Point[]): Generator<Piece> {
  const edges = polygon.map((a, k) => [a, polygon[(k + 1) % polygon.length]]);
  const turn = Math.sign(edges.reduce((sum, [a, b]) => sum + (a[0] - b[0]) * (a[1] + b[1]), 0));
  for (const [a, b] of edges) {
    const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
    const whole = Math.hypot(dx, dy);
    const cuts = AXES.flatMap((axis) =>
      linesBetween(grid, axis, a[axis], b[axis]).map((line) => (line - a[axis]) / (b[axis] - a[axis])),
    );
    for (const { middle, share } of whole > 0 ? parts(cuts) : []) {
      yield {
        middle: [a[0] + middle * dx, a[1] + middle * dy],
        length: share * whole,
        normal: [(-turn * dy) / whole, (turn * dx) / whole],
      };
    }
  }
}

function* circlePieces(grid: Grid, center: Point, radius: number): Generator<Piece> {
  const cuts = AXES.flatMap((axis) =>
    linesBetween(grid, axis, center[axis] - radius, center[axis] + radius).flatMap((line) => {
      const half = Math.acos((line - center[axis]) / radius) / (2 * Math.PI);
      return [half, -half].map((turns) => (turns + axis / 4 + 1) % 1);
    }),
  );
  for (const { middle, share } of parts([...cuts, 0.25, 0.5, 0.75])) {
    const [cos, sin] = [Math.cos(2 * Math.PI * middle), Math.sin(2 * Math.PI * middle)];
    yield {
      middle: [center[0] + radius * cos, center[1] + radius * sin],
      length: 2 * Math.PI * radius * share,
      normal: [-cos, -sin],
    };
  }
}

/** The pieces of the bodies' outlines that lie in the mesh and in no other body. */
export function* wallPieces(grid: Grid, bodies: readonly Shape[]): Generator<WallPiece> {
  const hair = 1e-6 * Math.min(...grid.spacing);
  const rivals = overlappingBodies(bodies, 2 * hair);
  for (const [owner, shape] of bodies.entries()) {
    const pieces =
      'circle' in shape
        ? circlePieces(grid, shape.circle.center, shape.circle.radius)
        : polygonPieces(grid, shape.polygon);
    for (const { middle, length, normal } of pieces) {
      const beside = (by: number): Point => [middle[0] + by * normal[0], middle[1] + by * normal[1]];
      const outside = beside(-hair);
      // Where two bodies share a wall, it is the later one's.
      const covers = ({ body, holds }: Rival): boolean =>
        holds(outside) || (body > owner && holds(beside(hair)));
      if (
        !isWithin(outside, grid.bounds) ||
        !isWithin(beside(hair), grid.bounds) ||
        rivals[owner].some(covers)
      )
        continue;
      const cell = grid.locate(0, outside[0]) + grid.cells[0] * grid.locate(1, outside[1]);
      yield { owner, cell, area: length * grid.depth(middle[1]), normal, y: middle[1] };
    }
  }
}
