// Decides when a flow has stopped changing.

import type { Case } from '../case/case.js';
import type { Problem } from '../case/problem.js';
import { longestSide } from '../case/timing.js';
import { openVolume } from '../mesh/walls.js';
import type { Readings } from '../schemes/solver.js';

/** How much the flow changed in the last crossing of the mesh. */
export interface Residual {
  step: number;
  time: number;
  /** The largest root-mean-square change over the volume: of density or pressure over its own, or of velocity over c. */
  change: number;
}

export class SteadyWatch {
  readonly residuals: Residual[] = [];
  converged = false;
  /** The step after which the fields are compared again. */
  nextStep = 0;
  private last: Readings | undefined;
  private readonly volumes: Float64Array;
  /** Until an inflow's last change, no flow is steady. */
  private readonly settledFrom: number;

  constructor(
    { boundaries }: Case,
    private readonly problem: Problem,
    private readonly tolerance: number,
  ) {
    this.volumes = problem.cut.open.map((_, cell) => openVolume(problem.cut, cell));
    this.settledFrom = Math.max(
      0,
      ...boundaries.map((side) => (side.kind === 'inflow' ? (side.schedule.at(-1)?.t ?? 0) : 0)),
    );
  }

  review(now: Readings, step: number, time: number, timeStep: number): void {
    const { last, volumes } = this;
    const { rho, u, v, p, c } = now;
    const changes = [0, 0, 0];
    const sizes = [0, 0, 0];
    let [volume, speed] = [0, 0];
    for (let k = 0; k < volumes.length; k++) {
      const weight = volumes[k];
      if (weight === 0) continue;
      volume += weight;
      speed += weight * (c[k] + Math.sqrt(u[k] * u[k] + v[k] * v[k]));
      if (!last) continue;
      changes[0] += weight * (rho[k] - last.rho[k]) ** 2;
      changes[1] += weight * (p[k] - last.p[k]) ** 2;
      changes[2] += weight * ((u[k] - last.u[k]) ** 2 + (v[k] - last.v[k]) ** 2);
      sizes[0] += weight * rho[k] ** 2;
      sizes[1] += weight * p[k] ** 2;
      sizes[2] += weight * c[k] ** 2;
    }
    if (last) {
      const change = Math.sqrt(Math.max(...changes.map((sum, k) => sum / sizes[k])));
      this.converged = change < this.tolerance && (this.residuals.at(-1)?.time ?? 0) >= this.settledFrom;
      this.residuals.push({ step, time, change });
    }
    this.last = now;
    this.nextStep = step + Math.ceil(longestSide(this.problem.grid) / (speed / volume) / timeStep);
  }
}
