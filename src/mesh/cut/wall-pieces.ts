// The wetted surface of bodies, in pieces that each lie in one cell.

import type { Grid, Point } from '../grid.js';
import { AXES } from '../metrics.js';
import { isWithin, overlappingBodies, type Rival } from '../shapes/overlapping-bodies.js';
import type { Shape } from '../shapes/shapes.js';
import type { CutGeometry, WallPiece } from './geometry.js';

/** A point this share of a cell from an outline is off it. */
const HAIR = 1e-6;
/** Where bodies overlap, an outline is judged at this many points in a cell. */
const NEAR_OTHERS = 16;
/** The cosine of the sharpest turn within a piece. */
const LEAST_ALIGNMENT = 0.9;

/** Anticlockwise. A circle's chords are so short that its area is right to 1e-6. */
function cornersOf(shape: Shape, grid: Grid): readonly Point[] {
  if ('circle' in shape) {
    const { center, radius } = shape.circle;
    const count = 4 * Math.ceil(Math.min(Math.max((2 * radius) / Math.min(...grid.spacing), 1024), 2 ** 16));
    // The middle of each chord lies on the circle.
    const reach = radius / Math.cos(Math.PI / count);
    return Array.from({ length: count }, (_, k) => [
      center[0] + reach * Math.cos((2 * Math.PI * k) / count),
      center[1] + reach * Math.sin((2 * Math.PI * k) / count),
    ]);
  }
  const points = shape.polygon.map(([x, y]): Point => [grid.snap(0, x), grid.snap(1, y)]);
  const area = points.reduce((sum, [x, y], k) => {
    const [nextX, nextY] = points[(k + 1) % points.length];
    return sum + (x - nextX) * (y + nextY);
  }, 0);
  return area > 0 ? points : points.reverse();
}

/** The shares of the way from a to b at which it crosses mesh lines, with both ends. */
function fences(grid: Grid, a: Point, b: Point): number[] {
  const found = [0, 1];
  for (const axis of AXES) {
    const [low, high] = [Math.min(a[axis], b[axis]), Math.max(a[axis], b[axis])];
    for (let k = grid.locate(axis, low); k <= grid.locate(axis, high) + 1; k++) {
      const line = grid.edges[axis][k];
      if (line > low && line < high) found.push((line - a[axis]) / (b[axis] - a[axis]));
    }
  }
  return found.sort((one, other) => one - other);
}

/** For each body in turn, anticlockwise. What another body covers is left out. */
export function wallPiecesOf({ grid, open }: CutGeometry, bodies: readonly Shape[]): WallPiece[] {
  const pieces: WallPiece[] = [];
  const [hair, cellSize] = [HAIR * Math.min(...grid.spacing), Math.hypot(...grid.spacing)];
  const rivals = overlappingBodies(bodies, 2 * hair);
  const add = (piece: WallPiece): void => {
    const last = pieces.at(-1);
    const turn =
      last &&
      (last.vector[0] * piece.vector[0] + last.vector[1] * piece.vector[1]) / (last.area * piece.area);
    if (last?.body !== piece.body || last.cell !== piece.cell || !((turn ?? 0) > LEAST_ALIGNMENT)) {
      pieces.push(piece);
      return;
    }
    const share = piece.area / (last.area += piece.area);
    last.middle = [
      last.middle[0] + share * (piece.middle[0] - last.middle[0]),
      last.middle[1] + share * (piece.middle[1] - last.middle[1]),
    ];
    last.vector = [last.vector[0] + piece.vector[0], last.vector[1] + piece.vector[1]];
  };
  for (const [body, shape] of bodies.entries()) {
    const corners = cornersOf(shape, grid);
    for (const [k, a] of corners.entries()) {
      const b = corners[(k + 1) % corners.length];
      const length = Math.hypot(b[0] - a[0], b[1] - a[1]);
      if (length === 0) continue;
      const normal = [(b[1] - a[1]) / length, (a[0] - b[0]) / length];
      const at = (share: number, off = 0): Point => [
        a[0] + share * (b[0] - a[0]) + off * normal[0],
        a[1] + share * (b[1] - a[1]) + off * normal[1],
      ];
      const shares = fences(grid, a, b);
      for (let n = 1; n < shares.length; n++) {
        const [from, span] = [shares[n - 1], shares[n] - shares[n - 1]];
        const wet = at(from + span / 2, hair);
        const cell = grid.locate(0, wet[0]) + grid.locate(1, wet[1]) * grid.cells[0];
        if (span * length < hair || !isWithin(wet, grid.bounds) || open[cell] === 0) continue;
        const others = rivals[body].filter(({ box }) => isWithin(wet, box, cellSize));
        const parts = others.length > 0 ? Math.ceil((NEAR_OTHERS * span * length) / cellSize) : 1;
        for (let part = 0.5; part < parts; part++) {
          const share = from + (part * span) / parts;
          // Of two outlines that coincide, the earlier counts.
          const hides = (other: Rival): boolean =>
            other.holds(at(share, hair)) || (other.body < body && other.holds(at(share, -hair)));
          if (others.some(hides)) continue;
          const area = (grid.depth(at(share)[1]) * span * length) / parts;
          if (area > 0)
            add({
              body,
              cell,
              middle: at(share),
              area,
              vector: [area * normal[0], area * normal[1]],
              isOnBoundary: !isWithin(at(share, -hair), grid.bounds),
            });
        }
      }
    }
  }
  return pieces;
}
