// What the explicit schemes measure after each step, as lists of cells and weights. The twin of `reduceOn` is in
// shaders/explicit/clock.wgsl.

import type { Flow, PaddedMesh } from './explicit/cpu/padded-mesh.js';

/** The terms in a run, which one invocation sums. */
export const RUN = 32;
export const TERM_KINDS = { WALL_TERM: 0, SECTION_X: 1, SECTION_Y: 2 };

export interface Term {
  /** For a gate, four times its cell's slot in `sectionCells`, plus its side. */
  cell: number;
  kind: number;
  /** For a wall its area times its normal, for a gate its area in x, and for a point the direction of its line. */
  weight: readonly [number, number];
}

export interface Reductions {
  /** Each gives p, rho, T and the velocity along its line. */
  points: Term[];
  /** In whole runs. Each run gives a force, or a mass flow and a thrust, and then two zeros. */
  terms: Term[];
  /** The cells whose fluxes are kept for the gates, each with its slot. */
  sectionCells: Map<number, number>;
  /** Forces and impulses count from this pressure. */
  ambient: number;
  peaks: boolean;
}

export const NO_REDUCTIONS: Reductions = {
  points: [],
  terms: [],
  sectionCells: new Map(),
  ambient: 0,
  peaks: false,
};

/** How many numbers a step gives: four for each point, four for each run, and on the device four for the time. */
export function rowLength({ points, terms }: Reductions): number {
  const count = points.length + terms.length / RUN;
  return count > 0 ? 4 * (count + 1) : 0;
}

export function reduceOn(
  flow: Flow & { T: Float64Array },
  reductions: Reductions,
  mesh: PaddedMesh,
): Float64Array {
  const { rho, u, p, T } = flow;
  const { points, terms, ambient } = reductions;
  const sectionCells = [...reductions.sectionCells.keys()];
  const row = new Float64Array(rowLength(reductions));
  for (const [n, { cell, weight }] of points.entries()) {
    const k = mesh.slot(cell);
    row.set([p[k], rho[k], T[k], u[0][k] * weight[0] + u[1][k] * weight[1]], 4 * n);
  }
  for (let n = 0; n < terms.length; n++) {
    const { cell, kind, weight } = terms[n];
    const at = 4 * (points.length + Math.floor(n / RUN));
    if (kind === TERM_KINDS.WALL_TERM) {
      for (let axis = 0; axis < 2; axis++) row[at + axis] += weight[axis] * (p[mesh.slot(cell)] - ambient);
      continue;
    }
    const side = cell % 4;
    const { fluxes } = mesh.faces[Math.min(side >> 1, mesh.faces.length - 1)];
    const face = 3 * (mesh.slot(sectionCells[cell >> 2]) + Math.min(mesh.steps[side], 0));
    row[at] += weight[0] * fluxes[face];
    row[at + 1] += weight[0] * fluxes[face + (kind === TERM_KINDS.SECTION_X ? 1 : 2)];
  }
  return row;
}

/** Adds a state to the peaks and impulses, as standing for the last `span` seconds. */
export function sampleBlast(
  p: Float64Array,
  peak: Float64Array,
  impulse: Float64Array,
  span: number,
  ambient: number,
): void {
  for (let k = 0; k < p.length; k++) {
    peak[k] = Math.max(peak[k], p[k]);
    impulse[k] += span * Math.max(p[k] - ambient, 0);
  }
}
