import { blankState, MOLAR_GAS_CONSTANT, STANDARD_PRESSURE, type Gas, type GasState } from './gas.js';

/** p = rho R T with a constant ratio of heat capacities. */
export class PerfectGas implements Gas {
  readonly label: string;
  readonly gasConstant: number;
  readonly maxDensity = Infinity;
  readonly fittedRange = [0, Infinity] as const;
  readonly energyZero = 0;
  readonly species = [];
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
}
