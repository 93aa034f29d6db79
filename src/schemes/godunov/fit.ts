// Which least-squares fits a step can follow. In a cusp or a crevice, slopes amplify sound until it swamps the flow,
// so a node there has none, and is first order.

import { openArea, wallVector } from '../../mesh/cut/walls.js';
import type { Point } from '../../mesh/grid.js';
import type { Problem } from '../../problem/problem.js';
import type { Link } from './stencils.js';

/**
 * The most that a unit of difference to each neighbour may add: to a value at a face or a wall, and to a slope.
 * Along smooth walls of any shape these stay below 1.1 and 1.6.
 */
const MOST_LEVER = 1.1;
const MOST_STIFFNESS = 1.6;
/** The sum of the normals of two walls, over the sum of their areas, is 0.71 or more at a right angle. */
const LEAST_OPENNESS = 0.68;

/** Whether the walls of a node, with any sides of the mesh, close in on it from both hands. */
function isPinched({ cut, grid, boundaries }: Problem, members: readonly number[]): boolean {
  const walls = members.flatMap((cell): Point[] => [
    cut.isCut(cell) ? wallVector(cut, cell) : [0, 0],
    ...boundaries.flatMap(({ kind }, side): Point[] => {
      const isFixed = kind === 'wall' || kind === 'inflow';
      if (!isFixed || grid.neighbour(cell, side) >= 0) return [];
      // The axis has no area, but mirrors the gas as a wall does.
      const whole = side === 2 && grid.axisymmetric ? grid.rowVolume(0) * grid.inverseSpacing[1] : undefined;
      const area =
        (whole === undefined ? openArea(cut, cell, side) : whole * cut.face(cell, side)) *
        (2 * (side % 2) - 1);
      return [side < 2 ? [area, 0] : [0, area]];
    }),
  ]);
  // As if the cells were square.
  const scaled = walls.map(([x, y]) => [x * grid.spacing[0], y * grid.spacing[1]]);
  const [x, y] = [0, 1].map((axis) => scaled.reduce((sum, wall) => sum + wall[axis], 0));
  return Math.hypot(x, y) < LEAST_OPENNESS * scaled.reduce((sum, wall) => sum + Math.hypot(...wall), 0);
}

/** The links of a node, with no weight if it is to have no slopes. `points` are the middles of its faces and walls. */
export function tamed(problem: Problem, members: readonly number[], links: Link[], points: Point[]): Link[] {
  const gain = ([x, y]: Point): number =>
    links.reduce((sum, { weight }) => sum + Math.abs(weight[0] * x + weight[1] * y), 0);
  const isTame =
    points.every((point) => gain(point) <= MOST_LEVER) &&
    Math.max(gain([1, 0]), gain([0, 1])) <= MOST_STIFFNESS &&
    !isPinched(problem, members);
  return isTame ? links : links.map((link) => ({ ...link, weight: [0, 0] }));
}
