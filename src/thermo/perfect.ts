import source from '../../shaders/thermo/perfect.wgsl?raw';
import { blankState, MOLAR_GAS_CONSTANT, type Gas, type GasShader, type GasState } from './gas.js';

/** p = rho R T with a constant ratio of heat capacities. */
export class PerfectGas implements Gas {
  readonly label: string;
  readonly gasConstant: number;
  readonly maxDensity = Infinity;
  readonly fittedRange = [0, Infinity] as const;
  readonly energyZero = 0;
  readonly iterative = false;
  private readonly cv: number;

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
    into.dpdT = rho * this.gasConstant;
    into.dpdrho = this.gasConstant * T;
    into.p = rho * into.dpdrho;
    into.e = this.cv * T;
    into.eDep = 0;
    into.c = Math.sqrt(this.gamma * into.dpdrho);
    into.Z = 1;
    into.cv = this.cv;
    return into;
  }

  temperature(_rho: number, e: number): number {
    return e > 0 && e < Infinity ? e / this.cv : NaN;
  }

  density(T: number, p: number): number {
    return p / (this.gasConstant * T);
  }

  condensed(): undefined {
    return undefined;
  }

  /** @internal */
  shader(): GasShader {
    return {
      source,
      constants: {},
      uniforms: { gamma: this.gamma, gammaLessOne: this.gamma - 1, inverseCv: 1 / this.cv },
    };
  }
}
