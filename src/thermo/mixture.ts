import source from '../../shaders/thermo/mixture.wgsl?raw';
import { bisect } from '../numerics/roots.js';
import { Cubic, type CubicModel } from './cubic.js';
import {
  blankState,
  isUnstable,
  MOLAR_GAS_CONSTANT,
  type Gas,
  type GasShader,
  type GasState,
} from './gas.js';
import { IdealEnergy } from './ideal-energy.js';
import { builtInInteraction, molarMassOf, type Composition, type Interaction } from './species.js';

/**
 * In an unstable state c^2 is held above this share of T dp/dT (v - b), so that a run can recover. A stable state
 * has no floor: near the critical point of a heavy species, the true c^2 is lower than this.
 */
const SOUND_FLOOR = 0.1;
const NEWTON_STEPS = 80;

/** Real species in fixed proportions: an ideal gas, plus the departure of a cubic if a model is given. */
export class Mixture implements Gas {
  readonly label: string;
  readonly gasConstant: number;
  readonly maxDensity: number;
  readonly fittedRange: readonly [number, number];
  readonly energyZero: number;
  readonly iterative = true;
  private readonly ideal: IdealEnergy;
  private readonly cubic: Cubic | undefined;

  constructor(composition: Composition, model?: CubicModel, interaction: Interaction = builtInInteraction) {
    const species = [...composition.keys()];
    this.ideal = new IdealEnergy(composition);
    this.cubic = model && new Cubic(model, composition, interaction);
    this.label = `${model?.label ?? 'ideal'} ${species.map(({ id }) => id).join(' + ')}`;
    this.gasConstant = MOLAR_GAS_CONSTANT / molarMassOf(composition);
    this.maxDensity = this.cubic ? 1 / this.cubic.b : Infinity;
    this.fittedRange = [
      Math.max(...species.map(({ ranges }) => ranges[0])),
      Math.min(...species.map(({ ranges }) => ranges[ranges.length - 1])),
    ];
    this.energyZero = this.ideal.energy(0);
  }

  state(rho: number, T: number, into = blankState()): GasState {
    const { cubic, gasConstant } = this;
    const packing = rho / this.maxDensity;
    const crowding = 1 / (1 - packing);
    let dpdT = rho * gasConstant * crowding;
    let p = dpdT * T;
    let dpdrho = gasConstant * T * crowding * crowding;
    let cv = this.ideal.cv(T);
    let eDep = 0;
    if (cubic) {
      // LA-13981 eqs. 1, 12, 13, 14 and 20, with analytic derivatives of a(T).
      const { u, w } = cubic.model;
      const root = Math.sqrt(T);
      const a = cubic.attraction(T);
      const J = cubic.integral(rho);
      const spread = rho / (1 + packing * (u + w * packing));
      p -= a * rho * spread;
      dpdT -= (cubic.a[1] / (2 * root) + cubic.a[2]) * rho * spread;
      dpdrho -= (a * (2 + u * packing) * spread * spread) / rho;
      eDep = -(cubic.a[0] + (cubic.a[1] * root) / 2) * J;
      cv -= (cubic.a[1] * J) / (4 * root);
    }
    const heating = dpdT / rho;
    into.rho = rho;
    into.T = T;
    into.p = p;
    into.e = this.ideal.energy(T) + eDep;
    into.eDep = eDep;
    const floor = dpdrho <= 0 || p <= 0 ? SOUND_FLOOR * T * Math.abs(heating) * (1 - packing) : 0;
    into.c = Math.sqrt(Math.max(dpdrho + (T * heating * heating) / cv, floor));
    into.Z = p / (rho * gasConstant * T);
    into.cv = cv;
    into.dpdT = dpdT;
    into.dpdrho = dpdrho;
    return into;
  }

  /** Newton's method. At fixed density J is fixed, so no cubic is solved. */
  temperature(rho: number, e: number, guess: number): number {
    const { cubic, ideal } = this;
    if (!(rho > 0 && rho < this.maxDensity)) return NaN;
    const J = cubic ? cubic.integral(rho) : 0;
    const wanted = e + (cubic ? cubic.a[0] * J : 0);
    const perRoot = cubic ? (-cubic.a[1] * J) / 2 : 0;
    let T = guess;
    for (let n = 0; n < NEWTON_STEPS; n++) {
      const root = Math.sqrt(T);
      const cv = ideal.cv(T) + perRoot / (2 * root);
      if (!(cv > 0)) return NaN;
      const change = (wanted - ideal.energy(T) - perRoot * root) / cv;
      // The error left is the square of the last change. A tighter test would never pass in the small gap
      // between two polynomials.
      if (Math.abs(change) < 1e-6 * T) return T + change;
      T = Math.min(Math.max(T + change, T / 2), 4 * T);
    }
    return NaN;
  }

  density(T: number, p: number): number {
    return this.cubic ? this.cubic.stableDensity(T, p) : p / (this.gasConstant * T);
  }

  /** A mixture is judged as one fluid, which misses a heavy trace that would condense out of it. */
  condensed(state: GasState): string | undefined {
    const { cubic } = this;
    if (!cubic?.isSubcritical(state.T)) return undefined;
    if (isUnstable(state) || Math.abs(cubic.stableDensity(state.T, state.p) / state.rho - 1) > 1e-6) {
      return 'lies in the two-phase region, where it would split into liquid and vapour';
    }
    const Tc = bisect((T) => (cubic.isSubcritical(T) ? -1 : 1), state.T, 2000);
    const Pc = (cubic.model.omegaB * this.gasConstant * Tc) / cubic.b;
    if (state.rho < cubic.criticalDensity || state.p >= Pc) return undefined;
    return `is a liquid below its critical point (${Tc.toFixed(1)} K, ${(Pc / 1e5).toFixed(1)} bar)`;
  }

  /** @internal */
  shader(): GasShader {
    const { cubic, ideal } = this;
    // In thousands of kelvin, the coefficients all have the size of an energy.
    const pieces = ideal.pieces.map(([constant, ...rest], n) => {
      const k = [
        constant - this.energyZero,
        ...rest.map((coefficient, power) => coefficient * 1000 ** (power + 1)),
      ];
      return { low: k.slice(0, 4), high: k.slice(4), least: n === 0 ? 0 : ideal.limits[n - 1] };
    });
    return {
      source,
      constants: { CUBIC: cubic !== undefined, PIECES: ideal.pieces.length },
      uniforms: {
        gasConstant: this.gasConstant,
        b: cubic?.b ?? 0,
        u: cubic?.model.u ?? 0,
        w: cubic?.model.w ?? 0,
        gap: cubic?.gap ?? 0,
        soundFloor: SOUND_FLOOR,
        a: cubic?.a ?? [0, 0, 0],
        pieces,
      },
    };
  }
}
