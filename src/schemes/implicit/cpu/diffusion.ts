// Conjugate gradients with a diagonal preconditioner. The twin is shaders/implicit/kernels/diffusion.wgsl.

import { DIFFUSION_GOAL, MOST_DIFFUSION_ITERATIONS, ROUNDING_GOAL, STIFF_DIFFUSION } from '../constants.js';
import type { Workspace } from './workspace.js';

/** The linear system for the change of one diffusing value in a step. A diagonal of zero fixes a cell's value. */
export class Diffusion {
  readonly residual: Float64Array;
  readonly diagonal: Float64Array;
  private readonly conductances: Float64Array;
  private readonly search: Float64Array;
  private readonly product: Float64Array;

  constructor(private readonly work: Workspace) {
    [this.residual, this.diagonal, this.search, this.product] = [0, 1, 2, 3].map(() => work.field());
    this.conductances = new Float64Array(work.faces.length);
  }

  /** Adds the face with this index, given what flows through it into its low cell. */
  addFace(index: number, conductance: number, flux: number): void {
    const { low, high } = this.work.faces[index];
    this.conductances[index] = conductance;
    this.diagonal[low] += conductance;
    this.diagonal[high] += conductance;
    this.residual[low] += flux;
    this.residual[high] -= flux;
  }

  /** The share of a cell's total that follows the solved value, and not the fluxes. See STIFF_DIFFUSION. */
  solvedShare(cell: number, inertia: number): number {
    return Math.max(1 - (STIFF_DIFFUSION * inertia) / this.diagonal[cell], 0);
  }

  /** The size of the residual at which the system, as it now stands, counts as solved. */
  goal(values: Float64Array): number {
    let size = 0;
    for (const cell of this.work.cells) size += this.diagonal[cell] * values[cell] ** 2;
    return DIFFUSION_GOAL * this.size() + ROUNDING_GOAL * size;
  }

  /** Improves the values. Returns the iterations that this took, which exceed the limit if it did not converge. */
  solve(values: Float64Array, goal = this.goal(values)): number {
    const { residual, diagonal, conductances, search, product } = this;
    const { cells, faces } = this.work;
    search.fill(0);
    let [iteration, size, last] = [0, this.size(), Infinity];
    for (; size > goal && iteration <= MOST_DIFFUSION_ITERATIONS; iteration++) {
      for (const cell of cells) {
        if (diagonal[cell] > 0) search[cell] = residual[cell] / diagonal[cell] + (size / last) * search[cell];
        product[cell] = diagonal[cell] * search[cell];
      }
      for (let k = 0; k < faces.length; k++) {
        const { low, high } = faces[k];
        product[low] -= conductances[k] * search[high];
        product[high] -= conductances[k] * search[low];
      }
      let curvature = 0;
      for (const cell of cells) curvature += search[cell] * product[cell];
      for (const cell of cells) {
        values[cell] += (size / curvature) * search[cell];
        residual[cell] -= (size / curvature) * product[cell];
      }
      [last, size] = [size, this.size()];
    }
    return iteration;
  }

  private size(): number {
    const { residual, diagonal } = this;
    let sum = 0;
    for (const cell of this.work.cells) if (diagonal[cell] > 0) sum += residual[cell] ** 2 / diagonal[cell];
    return sum;
  }
}
