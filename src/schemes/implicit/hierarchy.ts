// The levels of the pressure's multigrid. Compression flattens the cells, and a point smoother damps errors only along
// a cell's short axis. So each level merges only the thinnest rows and columns of the one below. Along one axis:
//
//   fine cell     | 0 | 1 | 2 | 3 |    4    |    5    |
//   parents       | 0 | 0 | 1 | 1 |    2    |    3    |
//   coarse cell   |   0   |   1   |    2    |    3    |
//   children      0       2       4         5         6

import { range } from 'd3-array';
import { AXES, type Axis } from '../../mesh/metrics.js';
import { PISTON_AXIS, type Stretch } from '../../mesh/stretch.js';
import type { Chamber } from './chamber.js';

/** A pair merges if its mean width is within this factor of the level's thinnest pair. */
const ALIKE = 1.42;
/** A level has at most this share of the cells of the one below. */
const LEAST_GAIN = 0.95;

/** One axis of a level. */
export interface LevelAxis {
  /** Where each cell's children start in the level below, and then where the last one's end. */
  children: number[];
  /** For each cell's high face: the distance across it in the level below, over that in this one. */
  scales: number[];
  /** Each cell's parent in the level above. */
  parents: number[];
}

export interface Level {
  cells: number[];
  axes: LevelAxis[];
}

/** Stretches within a factor of 2^(1/4) of 2^(n/2) are of class n, and share a hierarchy. */
export function stretchClass(stretch: number): number {
  return Math.round(2 * Math.log2(stretch));
}

function coarsen(widths: number[], widest: number): { axis: LevelAxis; parents: number[]; widths: number[] } {
  const [children, parents, merged]: number[][] = [[], [], []];
  for (let k = 0; k < widths.length;) {
    const size = widths[k] + widths[k + 1] <= widest ? 2 : 1;
    children.push(k);
    merged.push(size === 2 ? widths[k] + widths[k + 1] : widths[k]);
    for (let n = 0; n < size; n++, k++) parents.push(children.length - 1);
  }
  children.push(widths.length);
  const across = (sizes: number[], k: number): number => sizes[k] + sizes[(k + 1) % sizes.length];
  const scales = merged.map((_, k) =>
    merged.length > 1 ? across(widths, children[k + 1] - 1) / across(merged, k) : 0,
  );
  return { axis: { children, scales, parents: [] }, parents, widths: merged };
}

/** From the mesh itself down to a level of a few cells. One of a single cell would hold only the mean pressure. */
export function hierarchyOf(mesh: Stretch, ofClass: number): Level[] {
  const { grid } = mesh;
  const stretched = mesh.edges(2 ** (ofClass / 2));
  let widths = AXES.map((axis) =>
    range(grid.cells[axis]).map((k) =>
      axis === PISTON_AXIS ? stretched[k + 1] - stretched[k] : grid.width(axis, k),
    ),
  );
  const countOf = (sizes: number[][]): number => sizes.reduce((product, { length }) => product * length, 1);
  const levels: Level[] = [
    { cells: [...grid.cells], axes: AXES.map(() => ({ children: [], scales: [], parents: [] })) },
  ];
  for (;;) {
    const thinnest = widths.reduce(
      (least, sizes) =>
        sizes.reduce((best, size, k) => (k > 0 ? Math.min(best, size + sizes[k - 1]) : best), least),
      Infinity,
    );
    const count = countOf(widths);
    // A level that merged only a few columns would cost nearly as much as the one below it.
    let [widest, next] = [ALIKE * thinnest, widths.map((sizes) => coarsen(sizes, ALIKE * thinnest))];
    const size = (): number => countOf(next.map((each) => each.widths));
    while (size() > LEAST_GAIN * count && count > 2) {
      widest *= ALIKE;
      next = widths.map((sizes) => coarsen(sizes, widest));
    }
    if (count <= 2 || size() < 2) return levels;
    for (const axis of AXES) levels[levels.length - 1].axes[axis].parents = next[axis].parents;
    widths = next.map((each) => each.widths);
    levels.push({ cells: widths.map(({ length }) => length), axes: next.map(({ axis }) => axis) });
  }
}

/** How the extra cells and the extra faces of a chamber enter the first coarse level, which has none of its own. */
export interface CoarseExtras {
  /** The parent of each extra cell. */
  parents: number[];
  /** An extra face adds its admittance to the high face of each node on a path between its two cells' parents. */
  crossings: { face: number; node: number; axis: Axis }[];
}

export function coarseExtrasOf(chamber: Chamber, levels: readonly Level[]): CoarseExtras {
  if (levels.length < 2) return { parents: [], crossings: [] };
  const { grid } = chamber;
  const { cells } = levels[1];
  const placeOf = (cell: number): number[] =>
    AXES.map((axis) => levels[0].axes[axis].parents[grid.indexAlong(axis, chamber.home(cell))]);
  const nodeAt = (place: number[]): number => place.reduceRight((node, k, axis) => node * cells[axis] + k, 0);
  const crossings: CoarseExtras['crossings'] = [];
  for (const [face, { low, high }] of chamber.extraFaces.entries()) {
    const [at, end] = [placeOf(low), placeOf(high)];
    for (const axis of AXES) {
      const gap = end[axis] - at[axis];
      const rises = gap > 0 !== (grid.periodic[axis] && 2 * Math.abs(gap) > cells[axis]);
      while (at[axis] !== end[axis]) {
        const from = nodeAt(at);
        at[axis] = (at[axis] + (rises ? 1 : cells[axis] - 1)) % cells[axis];
        crossings.push({ face, node: rises ? from : nodeAt(at), axis });
      }
    }
  }
  return { parents: range(grid.count, chamber.count).map((cell) => nodeAt(placeOf(cell))), crossings };
}
