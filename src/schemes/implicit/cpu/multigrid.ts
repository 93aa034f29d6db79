// A V-cycle that preconditions the pressure. The twin is shaders/implicit/kernels/multigrid.wgsl.
// Each level is smoothed by two Jacobi sweeps on the way down, and by two on the way up.
//
//   the mesh     smooth                                smooth
//                   \ restrict              prolongate /
//   level 1          smooth                      smooth
//                       \ restrict    prolongate /
//   coarsest             +------ smooth ------+

import { AXES, DIM } from '../../../mesh/metrics.js';
import { HIGH_JACOBI_WEIGHT, LOW_JACOBI_WEIGHT } from '../constants.js';
import type { Level } from '../hierarchy.js';

/** The matrix of one level and its vectors, with all the coarser levels. */
export class Multigrid {
  /** Of each cell's high face, by axis. */
  readonly admittances: Float64Array[];
  readonly compliance: Float64Array;
  /** One over the diagonal. */
  readonly inverse: Float64Array;
  readonly residual: Float64Array;
  readonly value: Float64Array;
  private readonly product: Float64Array;
  /** The index of each cell's parent in the level above. */
  private readonly parents: Uint32Array;
  private readonly coarse: Multigrid | undefined;

  constructor(
    private readonly level: Level,
    ...above: Level[]
  ) {
    const [nx, ny] = level.cells;
    const field = (): Float64Array => new Float64Array(nx * ny);
    this.admittances = AXES.map(field);
    [this.compliance, this.inverse, this.residual, this.value, this.product] = Array.from(
      { length: 5 },
      field,
    );
    const [x, y] = level.axes.map(({ parents }) => parents);
    const next = above.at(0);
    this.parents = new Uint32Array(next ? nx * ny : 0).map(
      (_, k) => x[k % nx] + y[Math.floor(k / nx)] * above[0].cells[0],
    );
    this.coarse = next && new Multigrid(next, ...above.slice(1));
  }

  /** Works out the diagonal and the levels above, from `admittances` and `compliance`. */
  coarsen(isFinest = true): void {
    const { admittances, compliance, inverse, parents, coarse } = this;
    const [nx, ny] = this.level.cells;
    if (coarse) for (const field of [...coarse.admittances, coarse.compliance]) field.fill(0);
    for (let j = 0, k = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++, k++) {
        const total =
          admittances[0][k] +
          admittances[1][k] +
          admittances[0][i > 0 ? k - 1 : k + nx - 1] +
          admittances[1][j > 0 ? k - nx : k + (ny - 1) * nx];
        // A coarse cell without open faces is solid, or holds total the gas.
        inverse[k] = total + (isFinest ? compliance[k] : 0) > 0 ? 1 / (total + compliance[k]) : 0;
        if (!coarse) continue;
        coarse.compliance[parents[k]] += compliance[k];
        for (let axis = 0; axis < DIM; axis++) {
          const own = axis === 0 ? i : j;
          const parent = this.level.axes[axis].parents[own];
          const { children, scales } = coarse.level.axes[axis];
          if (own === children[parent + 1] - 1)
            coarse.admittances[axis][parents[k]] += scales[parent] * admittances[axis][k];
        }
      }
    }
    coarse?.coarsen(false);
  }

  /**
   * The matrix times a vector. It acts on differences, so a constant costs no digits. The five points are written out,
   * because most of a solve's time is spent here.
   *
   * ```text
   *                     k + above
   *                         | north[k]
   *   west -- east[west] -- k -- east[k] -- k + 1
   *                         | north[k + below]
   *                     k + below
   * ```
   */
  apply(x: Float64Array, into: Float64Array): void {
    const { compliance } = this;
    const [east, north] = this.admittances;
    const [nx, ny] = this.level.cells;
    for (let j = 0, k = 0; j < ny; j++) {
      const below = j > 0 ? -nx : (ny - 1) * nx;
      const above = j < ny - 1 ? nx : (1 - ny) * nx;
      for (let i = 0; i < nx; i++, k++) {
        const west = i > 0 ? k - 1 : k + nx - 1;
        into[k] =
          compliance[k] * x[k] +
          east[west] * (x[k] - x[west]) +
          east[k] * (x[k] - x[i < nx - 1 ? k + 1 : k + 1 - nx]) +
          north[k + below] * (x[k] - x[k + below]) +
          north[k] * (x[k] - x[k + above]);
      }
    }
  }

  /** Leaves in `value` a rough answer to `residual`. */
  cycle(): void {
    const { value, residual, inverse, product, parents, coarse } = this;
    for (let k = 0; k < value.length; k++) value[k] = LOW_JACOBI_WEIGHT * inverse[k] * residual[k];
    this.sweep(HIGH_JACOBI_WEIGHT);
    if (!coarse) return;
    this.apply(value, product);
    coarse.residual.fill(0);
    for (let k = 0; k < value.length; k++) coarse.residual[parents[k]] += residual[k] - product[k];
    coarse.cycle();
    for (let k = 0; k < value.length; k++) value[k] += coarse.value[parents[k]];
    this.sweep(HIGH_JACOBI_WEIGHT);
    this.sweep(LOW_JACOBI_WEIGHT);
  }

  private sweep(weight: number): void {
    const { value, residual, inverse, product } = this;
    this.apply(value, product);
    for (let k = 0; k < value.length; k++) value[k] += weight * inverse[k] * (residual[k] - product[k]);
  }
}
