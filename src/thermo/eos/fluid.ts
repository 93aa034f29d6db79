import { blankState, type EquationOfState, type GasState } from '../gas.js';
import { attractionAt, attractionIntegral, attractionSlope, type Attraction } from './cubic.js';
import type { CubicModel } from './models.js';

/**
 * In an unstable state c^2 is held above this share of T dp/dT (v - b), so that a run can recover. A stable state
 * has no floor: near the critical point of a heavy species, the true c^2 is lower than this.
 */
export const SOUND_FLOOR = 0.1;
const NEWTON_STEPS = 80;
/**
 * Newton's method stops at this relative change, which leaves an error of about its square. A tighter test would never
 * pass in the gap between two polynomials.
 */
const LAST_CHANGE = 1e-6;

/** The coefficients that a composition reduces to, for a unit mass. */
export interface Coefficients {
  gasConstant: number;
  /** The covolume. */
  b: number;
  /** What is added to the cubic's volume. */
  shift: number;
  a: Attraction;
  /** The ideal gas's energy: see `energyPieces`. */
  pieces: number[][];
  /** What the engines leave out of that. */
  energyZero: number;
}

/** An ideal gas plus, if there is a model, the departure of a cubic. Its twin is shaders/thermo/mixture.wgsl. */
export class Fluid implements EquationOfState {
  private readonly scratch = blankState();
  /** The attraction integral at the density that is being solved for. */
  private J = NaN;

  constructor(
    /** @internal */
    readonly coefficients: Coefficients,
    /** @internal */
    readonly limits: readonly number[],
    /** @internal */
    readonly model: CubicModel | undefined,
  ) {}

  get gasConstant(): number {
    return this.coefficients.gasConstant;
  }

  get maxDensity(): number {
    return 1 / (this.coefficients.b + this.coefficients.shift);
  }

  get energyZero(): number {
    return this.coefficients.energyZero;
  }

  /** The density that the cubic sees. */
  unshifted(rho: number): number {
    return rho / (1 - this.coefficients.shift * rho);
  }

  /** J of eq. 12. It is fixed by the density, so finding T takes no cubic and no further logarithm. */
  integral(rho: number): number {
    return this.model ? attractionIntegral(this.model, this.coefficients.b, this.unshifted(rho)) : 0;
  }

  state(rho: number, T: number, into = blankState()): GasState {
    into.rho = rho;
    into.T = T;
    return this.fill(into, true);
  }

  temperature(rho: number, e: number, guess: number): number {
    this.scratch.e = e;
    return this.temperatureFrom('e', rho, guess);
  }

  temperatureAtPressure(rho: number, p: number, guess: number): number {
    this.scratch.p = p;
    return this.temperatureFrom('p', rho, guess);
  }

  /** @internal */
  complete(state: GasState, from: 'e' | 'p'): boolean {
    if (!this.solve(state, from)) return false;
    this.fill(state, false);
    return true;
  }

  private temperatureFrom(from: 'e' | 'p', rho: number, guess: number): number {
    const { scratch } = this;
    scratch.rho = rho;
    scratch.T = guess;
    return this.solve(scratch, from) ? scratch.T : NaN;
  }

  /** Completes a state from its rho and T. */
  private fill(state: GasState, isNewDensity: boolean): GasState {
    this.evaluate(state, isNewDensity);
    const { rho, T, p, cv, dpdT, dpdrho } = state;
    const floor =
      dpdrho <= 0 || p <= 0 ? SOUND_FLOOR * T * Math.abs(dpdT) * (1 / rho - 1 / this.maxDensity) : 0;
    // Eq. 17.
    state.c = Math.sqrt(Math.max(dpdrho + (T * (dpdT / rho) ** 2) / cv, floor));
    state.Z = p / (rho * this.gasConstant * T);
    return state;
  }

  /** Newton's method, which leaves the answer in the state's T. */
  private solve(at: GasState, from: 'e' | 'p'): boolean {
    if (!(at.rho > 0 && at.rho < this.maxDensity)) return false;
    const isPressure = from === 'p';
    const wanted = isPressure ? at.p : at.e;
    for (let n = 0; n < NEWTON_STEPS; n++) {
      const { T } = at;
      this.evaluate(at, n === 0);
      const slope = isPressure ? at.dpdT : at.cv;
      if (!(slope > 0)) return false;
      const change = (wanted - (isPressure ? at.p : at.e)) / slope;
      at.T = Math.min(Math.max(T + change, T / 2), 4 * T);
      if (Math.abs(change) < LAST_CHANGE * T) return true;
    }
    return false;
  }

  /** LA-13981 eqs. 1, 12, 13, 14 and 20, with analytic derivatives, at a state's rho and T. */
  private evaluate(into: GasState, isNewDensity: boolean): void {
    const { rho, T } = into;
    // Here V8 can always inline the integral. Called from a scheme's own loop, its numbers would be put on the heap.
    if (isNewDensity) this.J = this.integral(rho);
    const { J } = this;
    const { gasConstant, b, a, pieces } = this.coefficients;
    let piece = 0;
    while (T > this.limits[piece]) piece++;
    const k = pieces[piece];
    const density = this.unshifted(rho);
    const packing = b * density;
    const inverseFreeShare = 1 / (1 - packing);
    let dpdT = density * gasConstant * inverseFreeShare;
    let p = dpdT * T;
    let stiffness = gasConstant * T * inverseFreeShare * inverseFreeShare;
    let cv = k[1] + T * (2 * k[2] + T * (3 * k[3] + T * (4 * k[4] + T * 5 * k[5])));
    let e = k[0] + T * (k[1] + T * (k[2] + T * (k[3] + T * (k[4] + T * k[5]))));
    if (k.length > 6) {
      e += k[6] / T + k[7] * Math.log(T);
      cv += (k[7] - k[6] / T) / T;
    }
    let eDep = 0;
    if (this.model) {
      const { u, w } = this.model;
      const root = Math.sqrt(T);
      const attraction = attractionAt(a, root);
      const shape = 1 / (1 + packing * (u + w * packing));
      p -= attraction * density * density * shape;
      dpdT -= attractionSlope(a, root) * density * density * shape;
      stiffness -= attraction * (2 + u * packing) * density * shape * shape;
      eDep = -((1.5 * a[0]) / root + a[1] + 0.5 * a[2] * root) * J;
      cv += (((0.75 * a[0]) / T - 0.25 * a[2]) * J) / root;
    }
    into.p = p;
    into.e = e + eDep;
    into.eDep = eDep;
    into.cv = cv;
    into.dpdT = dpdT;
    into.dpdrho = stiffness * (density / rho) ** 2;
  }
}
