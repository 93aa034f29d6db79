import source from '../../../shaders/thermo/perfect.wgsl?raw';
import { BIT } from '../conditions.js';
import {
  blankState,
  isUnstable,
  MOLAR_GAS_CONSTANT,
  STANDARD_PRESSURE,
  type Gas,
  type GasState,
} from '../gas.js';
import type { Medium } from '../medium.js';
import { gasShader, type GasShader } from '../shader.js';
import type { Composition } from '../species/species.js';

/** p = rho R T with a constant ratio of heat capacities. Its twin is shaders/thermo/perfect.wgsl. */
export class PerfectGas implements Gas {
  readonly label: string;
  readonly gasConstant: number;
  readonly maxDensity = Infinity;
  readonly fittedRange = [0, Infinity] as const;
  readonly knownFrom = 0;
  readonly energyZero = 0;
  readonly species = [];
  readonly composition: Composition = new Map();
  readonly condensesBelow = 0;
  readonly cv: number;

  constructor(
    readonly gamma: number,
    molarMass: number,
  ) {
    this.gasConstant = MOLAR_GAS_CONSTANT / molarMass;
    this.cv = this.gasConstant / (gamma - 1);
    this.label = `perfect gas, gamma ${Number(gamma.toPrecision(5))}`;
  }

  state(rho: number, T: number, into = blankState()): GasState {
    into.rho = rho;
    into.T = T;
    return this.fill(into);
  }

  /** @internal */
  complete(state: GasState, from: 'e' | 'p'): boolean {
    state.T = from === 'e' ? state.e / this.cv : state.p / (state.rho * this.gasConstant);
    this.fill(state);
    return state.T > 0 && state.T < Infinity;
  }

  temperature(_rho: number, e: number): number {
    return e > 0 && e < Infinity ? e / this.cv : NaN;
  }

  temperatureAtPressure(rho: number, p: number): number {
    return p > 0 ? p / (rho * this.gasConstant) : NaN;
  }

  density(T: number, p: number): number {
    return p / (this.gasConstant * T);
  }

  entropy(rho: number, T: number): number {
    return (
      this.gamma * this.cv * Math.log(T / 298.15) -
      this.gasConstant * Math.log((rho * this.gasConstant * T) / STANDARD_PRESSURE)
    );
  }

  criticalPoint(): undefined {
    return undefined;
  }

  ideal(): Gas {
    return this;
  }

  shader(): GasShader {
    const { gamma, cv } = this;
    return gasShader(
      source,
      { CONSTITUENTS: 1, REAL_GAS: false },
      { gamma, gammaLessOne: gamma - 1, inverseGammaLessOne: 1 / (gamma - 1), cv, inverseCv: 1 / cv },
    );
  }

  /** Completes a state from its rho and T. */
  private fill(state: GasState): GasState {
    state.dpdT = state.rho * this.gasConstant;
    state.dpdrho = this.gasConstant * state.T;
    state.p = state.rho * state.dpdrho;
    state.e = this.cv * state.T;
    state.eDep = 0;
    state.c = Math.sqrt(this.gamma * state.dpdrho);
    state.Z = 1;
    state.cv = this.cv;
    return state;
  }
}

/** A perfect gas is always alone in its case, so no fraction is carried. */
export class PerfectMedium implements Medium {
  readonly label: string;
  readonly constituents: readonly Gas[];
  readonly transported = false;
  readonly species = [];
  readonly speciesShares = [];
  readonly isReal = false;
  readonly iterative = false;
  readonly condensesBelow = 0;

  constructor(private readonly gas: PerfectGas) {
    this.label = gas.label;
    this.constituents = [gas];
  }

  fractionsOf(): number[] {
    return [1];
  }

  at(): Gas {
    return this.gas;
  }

  gasAt(): Gas {
    return this.gas;
  }

  gasOfSpecies(): Gas {
    return this.gas;
  }

  conditions(state: GasState): number {
    return isUnstable(state) ? BIT.UNSTABLE : 0;
  }

  condensesAlone(): boolean {
    return false;
  }

  shader(): GasShader {
    return this.gas.shader();
  }
}
