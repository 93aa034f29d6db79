// A first-order step of one cell, from the waves that run into it. Its twin is shaders/explicit/open/change.wgsl, which gives
// the formulas.

import { DIM } from '../../../mesh/metrics.js';
import type { Problem } from '../../../problem/problem.js';
import { blankState } from '../../../thermo/gas.js';
import { SideGas } from '../../physics/side-gas.js';

export const OPEN_LIMITS = {
  /** A cell counts as part of a plane wave while it is out of line by less than this share of its change in the step. */
  PLANE: 0.05,
  /** That change counts for this much in the next cell along the side, and so reaches a little ahead of the wave. */
  ACTIVITY_REACH: 0.4,
  /** Two faces even out no more of their pressures than this many times the lesser of their disturbances. */
  EXCHANGE: 4,
  /** A disturbance of less than this share of rho c^2 may be rounding. */
  FAINT: 1e-6,
  /** The friction on a drift grows no further beyond this share of c. */
  SLOW_DRIFT: 0.02,
  /** Across a face with less than this jump in p over rho c^2, and in u over c, the double flux may set the pressure. */
  WEAK_JUMP: 0.02,
};

/** A whole state: of a cell of the mesh, or of the surroundings. */
export class CellGas extends SideGas {
  T = NaN;
  grueneisen = NaN;
  readonly fractions: Float64Array;

  constructor({ medium }: Problem) {
    super(0);
    this.fractions = new Float64Array(medium.constituents.length).fill(1);
  }
}

/** What a unit of a cell's volume gains. The numbers travel in fields, since a call would allocate for each. */
export class Change {
  /** Of the face that is to be added: its normal out of the cell, and the step times its area over the cell's volume. */
  readonly normal = new Float64Array(DIM);
  weight = NaN;
  rho = NaN;
  readonly momentum = new Float64Array(DIM);
  /** The energy that the double flux added in `apply`. */
  added = NaN;
  private energy = NaN;
  private p = NaN;
  private readonly masses: Float64Array;
  private courant = NaN;
  private jump = NaN;
  private volume = NaN;
  private readonly found = blankState();

  constructor(private readonly problem: Problem) {
    this.masses = new Float64Array(problem.medium.constituents.length);
  }

  clear(): void {
    this.rho = this.energy = this.p = this.courant = this.jump = 0;
    this.momentum.fill(0);
    this.masses.fill(0);
  }

  /** Adds the HLLC flux between the cell and the gas beyond a face, less the flux of the cell's own state. */
  addFace(own: CellGas, other: SideGas): void {
    const { normal, weight } = this;
    let u = 0;
    let uOther = 0;
    for (let axis = 0; axis < DIM; axis++) {
      u += own.u[axis] * normal[axis];
      uOther += other.u[axis] * normal[axis];
    }
    const slowest = Math.min(u - own.c, uOther - other.c);
    if (slowest >= 0) return;
    const fastest = Math.max(u + own.c, uOther + other.c, 0);
    const m = own.rho * (slowest - u);
    const mOther = other.rho * (fastest - uOther);
    const contact = (other.p - own.p + (m * u - mOther * uOther)) / (m - mOther);
    const isInwards = fastest === 0 || contact < 0;
    const upwind = isInwards ? other : own;
    const wave = isInwards ? fastest : slowest;
    const uUpwind = isInwards ? uOther : u;
    const inverseGap = wave === 0 ? 0 : 1 / (wave - contact);
    const phi = wave === 0 ? uUpwind : contact * (wave - uUpwind) * inverseGap;
    const q = (isInwards ? mOther : m) * (contact - uUpwind) * wave * inverseGap;

    this.volume = -weight * phi;
    this.carry(upwind, (isInwards ? other.outerFractions : undefined) ?? own.fractions);
    this.volume = weight * u;
    this.carry(own, own.fractions);
    for (let axis = 0; axis < DIM; axis++)
      this.momentum[axis] -= weight * (upwind.p - own.p + q) * normal[axis];
    this.energy -= weight * (upwind.p * phi - own.p * u + contact * q);
    const bulkModulus = own.rho * own.c * own.c;
    this.p -= weight * (bulkModulus * (phi - u) + phi * (upwind.p - own.p));
    this.courant -= weight * slowest;
    this.jump = Math.max(this.jump, Math.abs(other.p - own.p) / bulkModulus, Math.abs(uOther - u) / own.c);
  }

  /** Adds the flux of the cell's own state through `weight`, which is how far the areas of two faces differ. */
  addSpreading(own: CellGas): void {
    this.volume = 0;
    for (let axis = 0; axis < DIM; axis++) this.volume -= this.weight * own.u[axis] * this.normal[axis];
    this.carry(own, own.fractions);
    this.energy += own.p * this.volume;
    this.p += own.rho * own.c * own.c * this.volume;
  }

  /** Changes the gas, and says whether it did. It does not if nothing came in, or if that would leave no state. */
  apply(gas: CellGas): boolean {
    const { found, masses, momentum } = this;
    const { medium, doubleFlux } = this.problem;
    const scale = 1 / Math.max(this.courant, 1);
    const rho = gas.rho + scale * this.rho;
    if (this.courant === 0 || !(rho > 0)) return false;
    let total = 0;
    for (let n = 0; n < masses.length; n++)
      total += masses[n] = Math.max(gas.rho * gas.fractions[n] + scale * masses[n], 0);
    for (let n = 0; n < masses.length; n++) masses[n] /= total;
    let kinetic = 0;
    for (let axis = 0; axis < DIM; axis++)
      kinetic += ((gas.rho * gas.u[axis] + scale * momentum[axis]) / rho) ** 2 / 2;
    const e = (gas.rho * gas.energy + scale * this.energy) / rho - kinetic;
    const equation = medium.at(masses);
    found.rho = rho;
    found.e = e + equation.energyZero;
    found.p = gas.p + scale * this.p;
    found.T = gas.T;
    const setsPressure = doubleFlux && this.jump < OPEN_LIMITS.WEAK_JUMP && found.p > 0;
    if (!equation.complete(found, setsPressure ? 'p' : 'e')) return false;

    gas.e = setsPressure ? found.e - equation.energyZero : e;
    this.added = rho * (gas.e - e);
    for (let axis = 0; axis < DIM; axis++)
      gas.u[axis] = (gas.rho * gas.u[axis] + scale * momentum[axis]) / rho;
    gas.rho = rho;
    gas.energy = gas.e + kinetic;
    gas.p = found.p;
    gas.c = found.c;
    gas.T = found.T;
    gas.grueneisen = found.dpdT / (rho * found.cv);
    gas.fractions.set(masses);
    return true;
  }

  private carry(gas: SideGas, fractions: ArrayLike<number>): void {
    const mass = this.volume * gas.rho;
    this.rho += mass;
    for (let axis = 0; axis < DIM; axis++) this.momentum[axis] += mass * gas.u[axis];
    this.energy += mass * gas.energy;
    for (let n = 0; n < this.masses.length; n++)
      this.masses[n] += mass * (n < fractions.length ? fractions[n] : 1);
  }
}
