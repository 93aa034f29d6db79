// What gas brings into a cell beside its mass, momentum and energy: other constituents, and the error of
// pressure that the contact cure takes out. Its twin is shaders/common/cargo.wgsl.
//
// A conservative step averages rho e. Unless that is linear in the densities at fixed p, a smeared contact gets the
// wrong pressure. The cure is a switched double flux: each cell judges what comes in by the tangent to its own
// equation of state, takes the pressure that this gives, and resets its energy to match.

import { internalEnergy, type Flow, type PaddedMesh } from './padded-mesh.js';

/** The cure acts where the error is above this share of the pressure, and the jumps show no shock. */
const LEAST_ERROR = 1e-4;
const MOST_JUMPS = 0.1;

/** The pressure at another density and energy, by the tangent to the equation of state at slot k. */
function tangentPressure(flow: Flow, k: number, rho: number, e: number): number {
  const gained = rho - flow.rho[k];
  return (
    flow.p[k] +
    flow.grueneisen[k] * (rho * (e - internalEnergy(flow, k)) - (flow.p[k] * gained) / flow.rho[k]) +
    flow.c[k] ** 2 * gained
  );
}

export class CpuCargo {
  /** For each constituent, the mass that came in beyond the cell's own share of it. */
  private readonly surplus: Float64Array[];
  /** The sum of the pressure errors that came in and of their sizes, and of the jumps to the neighbours. */
  private readonly cure: Float64Array[];
  private dt = 0;

  constructor(
    private readonly mesh: PaddedMesh,
    constituents: number,
    cured: boolean,
  ) {
    this.surplus = Array.from({ length: constituents }, () => mesh.array());
    this.cure = Array.from({ length: cured ? 3 : 0 }, () => mesh.array());
  }

  /** Sums what comes in through each face, from the tilde state of the donor. */
  gather(flow: Flow, tilde: Flow, dt: number): void {
    const { mesh, surplus, cure } = this;
    const sums = [...surplus, ...cure].map((sum) => sum.fill(0));
    if (sums.length === 0) return;
    const { rho, p, grueneisen, fractions } = flow;
    const [errors, sizes, jumps] = cure;
    this.dt = dt;
    for (const { axis, stride, area } of mesh.faces) {
      for (let l = 0, r = stride; r < mesh.size; l++, r++) {
        if (area[l] === 0) continue;
        const speed = (tilde.u[axis][l] + tilde.u[axis][r]) / 2;
        const donor = speed > 0 ? l : r;
        const own = l + r - donor;
        const volume = area[l] * Math.abs(speed);
        for (let n = 0; n < surplus.length; n++)
          surplus[n][own] += volume * rho[donor] * (fractions[n][donor] - fractions[n][own]);
        if (cure.length === 0) continue;
        const e = internalEnergy(tilde, donor);
        const pressure = p[donor] + grueneisen[donor] * rho[donor] * (e - internalEnergy(flow, donor));
        const error = volume * (pressure - tangentPressure(flow, own, rho[donor], e));
        errors[own] += error;
        sizes[own] += Math.abs(error);
        jumps[l] += Math.abs(p[r] - p[l]);
        jumps[r] += Math.abs(p[r] - p[l]);
      }
    }
    for (const sum of sums) mesh.pool(sum);
  }

  /** The fractions of slot k, once its density has become `rho`. */
  fractionsAfter(before: Flow, k: number, rho: number, into: Float64Array): void {
    const { surplus } = this;
    const weight = (this.dt * this.mesh.inverseVolume[k]) / rho;
    let sum = 0;
    for (let n = 0; n < surplus.length; n++)
      sum += into[n] = Math.max(before.fractions[n][k] + weight * surplus[n][k], 0);
    for (let n = 0; n < surplus.length; n++) into[n] /= sum;
  }

  /** The pressure that the cure gives to slot k at its new density and energy; 0 or less if it does not act. */
  curedPressure(before: Flow, k: number, rho: number, e: number): number {
    const { cure } = this;
    const weight = this.dt * this.mesh.inverseVolume[k];
    if (
      cure.length === 0 ||
      !(weight * cure[1][k] > LEAST_ERROR * before.p[k] && cure[2][k] < MOST_JUMPS * before.p[k])
    )
      return 0;
    return tangentPressure(before, k, rho, e) + weight * cure[0][k];
  }
}
