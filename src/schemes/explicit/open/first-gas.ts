// What lies beyond an open side at the start: the gas beside it, continued outwards. A charge, a circle or an earlier run
// ends somewhere, so where one of them touches the side, the surroundings are the gas beneath it. Beneath an earlier run
// lies, last of all, what its own case painted.

import { pairs } from 'd3-array';
import type { Case } from '../../../case/case.js';
import type { Layer } from '../../../case/resolve/initial/initial.js';
import type { Mapping } from '../../../case/resolve/initial/mapping.js';
import type { Grid, Point } from '../../../mesh/grid.js';
import { AXES, axisOf, highSide, signOf, TANGENTS, type Side } from '../../../mesh/metrics.js';
import { boxShape, contains, extentOf, type Shape } from '../../../mesh/shapes/shapes.js';
import { shapeOf } from '../../../problem/charge.js';
import { ENERGY } from '../../../problem/initial-fields.js';
import { initialStride, type Problem } from '../../../problem/problem.js';
import { byAxis, dot, minus, outwardNormal, times } from '../vectors.js';

/** Cells that differ by less than this share hold the same gas. */
const SAME = 1e-6;
/** The least sine of the angle between a slanted jump and the side. A flatter one would cut the time step short. */
const LEAST_SINE = 0.2;

/** The shapes of a spherical run do not carry over to an axisymmetric mesh. */
function layersOf({ run, center }: Mapping, { bounds }: Grid): Layer[] {
  return run.painted.flatMap(({ state, box, polygon }) => {
    if (center !== undefined && (box ?? polygon)) return [];
    return [{ state, shape: polygon ? { polygon } : boxShape(box?.x ?? bounds[0], box?.y ?? bounds[1]) }];
  });
}

/**
 * For each of the cells along a side, the gas beyond it as a cell of `Problem.initial`, unless it is the cell's own or
 * nothing lies beneath. `innerOf` gives the next cell inwards.
 */
export function firstGasBeyond(
  { initial }: Case,
  problem: Problem,
  cells: readonly number[],
  innerOf: (cell: number) => number,
): (cell: number) => number[] | 'own' | 'unknown' {
  const { grid, cut, medium } = problem;
  const stride = initialStride(problem);
  // Merging may carry a shape's gas into the next cell.
  const isNear = (shape: Shape, cell: number): boolean =>
    AXES.every((axis) => {
      const [home, [low, high]] = [cut.home(cell), extentOf(shape, axis)];
      const [middle, reach] = [
        grid.centreOf(home)[axis],
        1.5 * grid.width(axis, grid.indexAlong(axis, home)),
      ];
      return low < middle + reach && high > middle - reach;
    });
  const isLikeInner = (cell: number): boolean =>
    [0, ENERGY].every((k) => {
      const [own, inner] = [cell, innerOf(cell)].map((one) => problem.initial[one * stride + k]);
      return Math.abs(own - inner) <= SAME * Math.abs(own);
    });
  const [first, ...rest] = initial.layers.map(({ shape }) => shape);
  const circles = rest.filter((shape) => 'circle' in shape);
  const beneath = [
    ...initial.mappings.flatMap((mapping) => layersOf(mapping, grid)),
    ...initial.layers.filter(({ shape }) => shape === first || !('circle' in shape)),
  ];
  const charges = initial.charges.map((charge) => shapeOf(charge, grid));
  // Gas that does not vary towards the side anywhere along it does go on, whatever put it there.
  const others = cells.every(isLikeInner) ? [] : [...circles, ...initial.mappings.map(({ shape }) => shape)];
  const bounded = [...charges, ...others];
  return (cell) => {
    if (!bounded.some((shape) => isNear(shape, cell))) return 'own';
    const layer = beneath.findLast(({ shape }) => contains(shape, grid.centreOf(cut.home(cell))));
    if (!layer) return 'unknown';
    const { rho, u, v, e, T, gas } = layer.state;
    const energy = rho * (e - gas.energyZero + (u * u + v * v) / 2);
    return [rho, rho * u, rho * v, energy, T, ...(medium.transported ? medium.fractionsOf(gas) : [])];
  };
}

/**
 * The direction in which the surroundings vary. It lies along the side unless the jumps that are painted across the side
 * all have one slant, which they then keep beyond it.
 */
export function waveDirection({ grid, initial }: Case, side: Side): Point {
  const axis = axisOf(side);
  const [along] = TANGENTS[axis];
  const tangent = outwardNormal(highSide(along));
  if (grid.axisymmetric || grid.isOneDimensional) return tangent;
  const line = grid.centreOf(signOf(side) > 0 ? grid.count - 1 : 0)[axis];
  const [low, high] = grid.bounds[along];
  const normals = initial.layers
    .flatMap(({ shape }) => ('polygon' in shape ? pairs([...shape.polygon, shape.polygon[0]]) : []))
    .flatMap(([from, to]) => {
      const edge = minus(to, from);
      const share = (line - from[axis]) / edge[axis];
      const crossing = from[along] + share * edge[along];
      const margin = 1e-9 * (high - low);
      if (!(share >= 0 && share <= 1 && crossing > low + margin && crossing < high - margin)) return [];
      const normal = byAxis((other) => (other === along ? 1 : -edge[along] / edge[axis]));
      return [times(1 / Math.sqrt(dot(normal, normal)), normal)];
    });
  const isOneSlant = normals.every(
    (normal) => dot(normal, normals[0]) > 1 - SAME && normal[along] >= LEAST_SINE,
  );
  return normals.length > 0 && isOneSlant ? normals[0] : tangent;
}
