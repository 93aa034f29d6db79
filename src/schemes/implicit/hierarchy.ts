// The levels of the pressure's multigrid. Compression flattens the cells, and a point smoother only smooths along
// the thin way. So only the thinnest rows and columns of a level are merged.

import type { Stretch } from '../../mesh/stretch.js';

/** A pair merges if its mean width is within this factor of the level's thinnest pair. */
const ALIKE = 1.42;
/** A level has at most this share of the cells of the one below. */
const LEAST_GAIN = 0.95;

/** One axis of a level. */
export interface Ladder {
  /** Where each cell's children start in the level below, and then where the last one's end. */
  children: number[];
  /** For each cell's high face: the distance across it in the level below, over that in this one. */
  scales: number[];
  /** Each cell's parent in the level above. */
  parents: number[];
}

export interface Level {
  cells: [number, number];
  axes: [Ladder, Ladder];
}

/** A hierarchy serves for stretches within a factor of 2^(1/4) of its own. */
export function stretchClass(stretch: number): number {
  return Math.round(2 * Math.log2(stretch));
}

function coarsen(widths: number[], widest: number): { ladder: Ladder; parents: number[]; widths: number[] } {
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
  return { ladder: { children, scales, parents: [] }, parents, widths: merged };
}

/** From the mesh itself down to a level of a few cells. One of a single cell would hold only the mean pressure. */
export function hierarchyOf(mesh: Stretch, kind: number): Level[] {
  const { cells, spacing } = mesh.grid;
  const xs = mesh.edges(2 ** (kind / 2));
  let widths = [
    Array.from({ length: cells[0] }, (_, i) => xs[i + 1] - xs[i]),
    Array<number>(cells[1]).fill(spacing[1]),
  ];
  const bare = (): Ladder => ({ children: [], scales: [], parents: [] });
  const levels: Level[] = [{ cells: [...cells], axes: [bare(), bare()] }];
  for (;;) {
    const thinnest = widths.reduce(
      (least, sizes) =>
        sizes.reduce((best, size, k) => (k > 0 ? Math.min(best, size + sizes[k - 1]) : best), least),
      Infinity,
    );
    const count = widths[0].length * widths[1].length;
    // A level that merged only a few columns would cost nearly as much as the one below it.
    let [widest, next] = [ALIKE * thinnest, widths.map((sizes) => coarsen(sizes, ALIKE * thinnest))];
    const size = (): number => next[0].widths.length * next[1].widths.length;
    while (size() > LEAST_GAIN * count && count > 2) {
      widest *= ALIKE;
      next = widths.map((sizes) => coarsen(sizes, widest));
    }
    if (count <= 2 || size() < 2) return levels;
    for (const axis of [0, 1]) levels[levels.length - 1].axes[axis].parents = next[axis].parents;
    widths = next.map((axis) => axis.widths);
    levels.push({ cells: [widths[0].length, widths[1].length], axes: [next[0].ladder, next[1].ladder] });
  }
}
