// Where layers of gas meet a slanted wall, a cut cell holds other shares of them than the whole cells at its height. Its
// gas has one state, so under gravity it would slump. It therefore starts with the state of those whole cells.

import { greatest, range } from 'd3-array';
import type { Case } from '../../case/case.js';
import { wallVector } from '../../mesh/cut/walls.js';
import { pointOf } from '../../mesh/grid.js';
import { mergeTargetsOf } from '../../mesh/merging/merge-targets.js';
import { AXES, axisOf, type Axis } from '../../mesh/metrics.js';
import { contains } from '../../mesh/shapes/shapes.js';
import type { Problem } from '../../problem/problem.js';
import { ALIGNED } from './constants.js';

/** The places in a cell at which its layers are compared, as shares of its width and of its height. */
const COLUMNS = [0.001, 0.5, 0.999];
const HEIGHTS = range(16).map((k) => (k + 0.5) / 16);

/** Names the states that are painted up a cell of the mesh, as if it had no body. It has no name if they are not level. */
function profileOf({ grid, layers }: Case, home: number, vertical: Axis): string | undefined {
  const [first, ...others] = COLUMNS.map((column) =>
    HEIGHTS.map((height) => {
      const point = pointOf((axis) => {
        const index = grid.indexAlong(axis, home);
        return grid.edges[axis][index] + (axis === vertical ? height : column) * grid.width(axis, index);
      });
      const state = layers.findLast(({ shape }) => contains(shape, point))?.state;
      return layers.findIndex((layer) => layer.state === state);
    }).join(),
  );
  return others.every((other) => other === first) ? first : undefined;
}

export function withLevelLayers(input: Case, problem: Problem): Problem {
  const { cut, groups, gravity } = problem;
  const [vertical, ...others] = AXES.filter((axis) => gravity[axis] !== 0);
  if (!gravity.some(Boolean) || others.length > 0 || input.layers.length < 2 || cut.walls.length === 0)
    return problem;
  const targets = mergeTargetsOf(groups, cut.count);
  const merged = new Set(groups.flat());
  const isWhole = (cell: number): boolean => cut.open[cell] === 1 && !merged.has(cell);
  const divided = new Set(range(cut.grid.count, cut.count).map((cell) => cut.home(cell)));
  // A level plate may part the layers all along it, and each side must then keep its own gas.
  const liesOnPlate = (cell: number): boolean => {
    if (!divided.has(cut.home(cell))) return false;
    const wall = wallVector(cut, cell);
    return (wall[vertical] / Math.hypot(...wall)) ** 2 > ALIGNED;
  };
  const [initial, initialScalars] = [problem.initial.slice(), problem.initialScalars?.slice()];
  const seen = new Set<number>();
  for (let first = 0; first < cut.count; first++) {
    if (cut.open[first] === 0 || isWhole(first) || seen.has(first)) continue;
    const profile = profileOf(input, cut.home(first), vertical);
    if (profile === undefined) continue;
    // The cells with the same layers that the gas reaches at this height, as far as the first whole ones.
    const run = new Set([first]);
    for (const cell of run) {
      seen.add(cell);
      for (const { side, across } of isWhole(cell) ? [] : cut.openings(cell))
        if (
          axisOf(side) !== vertical &&
          across >= 0 &&
          profileOf(input, cut.home(across), vertical) === profile
        )
          run.add(across);
    }
    const keepers = [...run].filter((cell) => targets[cell] === cell && !liesOnPlate(cell));
    const source = greatest(keepers, (cell) => cut.open[cell] + Number(isWhole(cell)));
    if (source === undefined) continue;
    for (const values of initialScalars ? [initial, initialScalars] : [initial]) {
      const size = values.length / cut.count;
      for (const cell of keepers) values.copyWithin(cell * size, source * size, (source + 1) * size);
    }
  }
  return { ...problem, initial, initialScalars };
}
