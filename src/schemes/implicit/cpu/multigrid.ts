// A V-cycle that preconditions the pressure. The twin is shaders/implicit/kernels/multigrid.wgsl.

import { GENTLE_SWEEP, STRONG_SWEEP } from '../constants.js';
import type { Level } from '../hierarchy.js';

/** The matrix of one level, and its vectors. */
export class Lattice {
  /** Of each cell's high face, by axis. */
  readonly links: Float64Array[];
  readonly capacity: Float64Array;
  readonly inverse: Float64Array;
  readonly residual: Float64Array;
  readonly value: Float64Array;
  private readonly left: Float64Array;
  /** Each cell's, in the level above. */
  private readonly parents: Uint32Array;
  private readonly coarse: Lattice | undefined;

  constructor(
    private readonly level: Level,
    ...above: Level[]
  ) {
    const [nx, ny] = level.cells;
    const field = (): Float64Array => new Float64Array(nx * ny);
    this.links = [field(), field()];
    [this.capacity, this.inverse, this.residual, this.value, this.left] = Array.from({ length: 5 }, field);
    const [x, y] = level.axes.map(({ parents }) => parents);
    const next = above.at(0);
    this.parents = new Uint32Array(next ? nx * ny : 0).map(
      (_, k) => x[k % nx] + y[Math.floor(k / nx)] * above[0].cells[0],
    );
    this.coarse = next && new Lattice(next, ...above.slice(1));
  }

  /** Works out the diagonal and the levels above, from `links` and `capacity`. */
  prepare(isFinest = true): void {
    const { links, capacity, inverse, parents, coarse } = this;
    const [nx, ny] = this.level.cells;
    if (coarse) for (const field of [...coarse.links, coarse.capacity]) field.fill(0);
    for (let j = 0, k = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++, k++) {
        const all =
          links[0][k] +
          links[1][k] +
          links[0][i > 0 ? k - 1 : k + nx - 1] +
          links[1][j > 0 ? k - nx : k + (ny - 1) * nx];
        // A coarse cell without links is solid, or holds all the gas.
        inverse[k] = all + (isFinest ? capacity[k] : 0) > 0 ? 1 / (all + capacity[k]) : 0;
        if (!coarse) continue;
        coarse.capacity[parents[k]] += capacity[k];
        for (let axis = 0; axis < 2; axis++) {
          const own = axis === 0 ? i : j;
          const parent = this.level.axes[axis].parents[own];
          const { children, scales } = coarse.level.axes[axis];
          if (own === children[parent + 1] - 1)
            coarse.links[axis][parents[k]] += scales[parent] * links[axis][k];
        }
      }
    }
    coarse?.prepare(false);
  }

  /** The matrix times a vector. It acts on differences, so a constant costs no digits. */
  apply(x: Float64Array, into: Float64Array): void {
    const { capacity } = this;
    const [east, north] = this.links;
    const [nx, ny] = this.level.cells;
    for (let j = 0, k = 0; j < ny; j++) {
      const below = j > 0 ? -nx : (ny - 1) * nx;
      const above = j < ny - 1 ? nx : (1 - ny) * nx;
      for (let i = 0; i < nx; i++, k++) {
        const west = i > 0 ? k - 1 : k + nx - 1;
        into[k] =
          capacity[k] * x[k] +
          east[west] * (x[k] - x[west]) +
          east[k] * (x[k] - x[i < nx - 1 ? k + 1 : k + 1 - nx]) +
          north[k + below] * (x[k] - x[k + below]) +
          north[k] * (x[k] - x[k + above]);
      }
    }
  }

  /** Leaves in `value` a rough answer to `residual`. */
  cycle(): void {
    const { value, residual, inverse, left, parents, coarse } = this;
    for (let k = 0; k < value.length; k++) value[k] = GENTLE_SWEEP * inverse[k] * residual[k];
    this.sweep(STRONG_SWEEP);
    if (!coarse) return;
    this.apply(value, left);
    coarse.residual.fill(0);
    for (let k = 0; k < value.length; k++) coarse.residual[parents[k]] += residual[k] - left[k];
    coarse.cycle();
    for (let k = 0; k < value.length; k++) value[k] += coarse.value[parents[k]];
    this.sweep(STRONG_SWEEP);
    this.sweep(GENTLE_SWEEP);
  }

  private sweep(weight: number): void {
    const { value, residual, inverse, left } = this;
    this.apply(value, left);
    for (let k = 0; k < value.length; k++) value[k] += weight * inverse[k] * (residual[k] - left[k]);
  }
}
