// What gas brings into a cell beside its mass, momentum and energy: other constituents, and the error of
// pressure that the contact cure takes out. Its twin is shaders/physics/species-flux.wgsl.
//
// A conservative step averages rho e. Unless that is linear in the densities at fixed p, a smeared contact gets the
// wrong pressure. The cure is a switched double flux: each cell judges what comes in by the tangent to its own
// equation of state, takes the pressure that this gives, and resets its energy to match.

import { internalEnergy, type Attempt, type Flow, type PaddedMesh } from './padded-mesh.js';

/** The cure acts where the error is above this share of the pressure, and the jumps show no shock. */
const LEAST_ERROR = 1e-4;
const MOST_JUMPS = 0.1;
/** As a mass fraction. */
const MOST_OVERDRAFT = 1e-4;

/** By the tangent to the equation of state at slot k: see `tangentRise` in cargo.wgsl. */
function tangentRise({ rho, p, c, grueneisen }: Flow, k: number, mass: number, heat: number): number {
  return grueneisen[k] * (heat - (p[k] * mass) / rho[k]) + c[k] * c[k] * mass;
}

/** The gas that comes into a cell through a face in a unit of time. All but `area` are for a unit of it. */
export class Crossing {
  area = NaN;
  volume = NaN;
  mass = NaN;
  /** Its internal energy, and its pressure times its volume. */
  heat = NaN;
  pressure = NaN;
  readonly masses: Float64Array;

  constructor(constituents: number) {
    this.masses = new Float64Array(constituents);
  }
}

export class CpuCargo {
  readonly isEmpty: boolean;
  /** For each constituent, the mass that came in beyond the cell's own share of it. */
  private readonly surplus: Float64Array[];
  /** The sum of the pressure errors that came in, and of their sizes. */
  private readonly cure: Float64Array[];
  private readonly sums: Float64Array[];
  /** The sum of the sizes of the pressure jumps about each slot. */
  private jumps: Float64Array = new Float64Array(0);
  private dt = NaN;
  private hasSlopes = false;

  constructor(
    private readonly mesh: PaddedMesh,
    constituents: number,
    doubleFlux: boolean,
  ) {
    this.surplus = Array.from({ length: constituents }, () => mesh.array());
    this.cure = Array.from({ length: doubleFlux ? 2 : 0 }, () => mesh.array());
    this.sums = [...this.surplus, ...this.cure];
    this.isEmpty = this.sums.length === 0;
  }

  begin({ dt, leeway }: Attempt): void {
    this.hasSlopes = leeway > 0;
    this.dt = dt;
    for (let n = 0; n < this.sums.length; n++) this.sums[n].fill(0);
  }

  receive(flow: Flow, k: number, { area, volume, mass, heat, pressure, masses }: Crossing): void {
    const { surplus, cure } = this;
    for (let n = 0; n < surplus.length; n++)
      surplus[n][k] += area * (masses[n] - mass * flow.fractions[n][k]);
    if (cure.length === 0) return;
    const rise = tangentRise(flow, k, mass - volume * flow.rho[k], heat - mass * internalEnergy(flow, k));
    const error = area * (pressure - volume * flow.p[k] - rise);
    cure[0][k] += error;
    cure[1][k] += Math.abs(error);
  }

  end(jumps: Float64Array): void {
    this.jumps = jumps;
    for (let n = 0; n < this.sums.length; n++) this.mesh.pool(this.sums[n]);
  }

  /**
   * Sets the fractions of slot k in `after`, from its density there, and copies them. It gives false if more of some
   * constituent left than the cell had, and the step can be taken again with flatter slopes.
   */
  mix(before: Flow, after: Flow, k: number, into: Float64Array): boolean {
    const { surplus } = this;
    const weight = (this.dt * this.mesh.inverseVolume[k]) / after.rho[k];
    let sum = 0;
    let least = 0;
    for (let n = 0; n < surplus.length; n++) {
      const share = before.fractions[n][k] + weight * surplus[n][k];
      least = Math.min(least, share);
      sum += into[n] = Math.max(share, 0);
    }
    for (let n = 0; n < surplus.length; n++) after.fractions[n][k] = into[n] /= sum;
    return !(this.hasSlopes && least < -MOST_OVERDRAFT);
  }

  /** Whether the cure acts on slot k. If so, it sets the pressure in `after`, from the density and energy there. */
  cures(before: Flow, after: Flow, k: number): boolean {
    const { cure } = this;
    if (cure.length === 0) return false;
    const weight = this.dt * this.mesh.inverseVolume[k];
    if (!(weight * cure[1][k] > LEAST_ERROR * before.p[k] && this.jumps[k] < MOST_JUMPS * before.p[k]))
      return false;
    const heat = after.rho[k] * (internalEnergy(after, k) - internalEnergy(before, k));
    after.p[k] =
      before.p[k] + tangentRise(before, k, after.rho[k] - before.rho[k], heat) + weight * cure[0][k];
    return after.p[k] > 0;
  }
}
