import { oneLine } from '../../format.js';
import { total } from '../../numerics/integrate.js';
import { narrow } from '../../numerics/roots.js';
import { MOLAR_GAS_CONSTANT, STANDARD_PRESSURE, type Gas, type Root } from '../gas.js';
import { molarMassOf, type Composition, type Species } from '../species/species.js';
import {
  attractionAt,
  attractionSlope,
  compressibility,
  covolumeOf,
  criticalPacking,
  crossAttraction,
  type CubicRules,
} from './cubic.js';
import { Fluid } from './fluid.js';
import { energyPieces, pieceLimits, standardEntropy } from './ideal-gas.js';

/** Real species in fixed proportions: an ideal gas, or with rules a cubic. */
export class Mixture extends Fluid implements Gas {
  readonly label: string;
  readonly species: string[];
  readonly molarMass: number;
  readonly fittedRange: readonly [number, number];
  /** Above the critical temperatures of all its species, it is taken to be one phase. 0 for an ideal gas. */
  readonly condensesBelow: number;

  constructor(
    readonly composition: Composition,
    readonly rules?: CubicRules,
  ) {
    const members = [...composition.keys()];
    const molarMass = molarMassOf(composition);
    const mean = (molar: (species: Species) => number): number =>
      total([...composition].map(([species, x]) => x * molar(species))) / molarMass;
    const limits = pieceLimits(members);
    const coefficients = {
      gasConstant: MOLAR_GAS_CONSTANT / molarMass,
      b: rules ? mean((species) => covolumeOf(species, rules.model)) : 0,
      shift: rules ? mean(rules.shift) : 0,
      a: rules ? crossAttraction(composition, composition, rules) : [0, 0, 0, 0],
      pieces: energyPieces(composition, limits, members),
    };
    super(coefficients, limits, rules?.model);
    this.species = members.map(({ id }) => id);
    this.label = `${rules?.model.label ?? 'ideal'} ${oneLine(this.species.join(' + '))}`;
    this.molarMass = molarMass;
    this.fittedRange = [
      Math.max(...members.map(({ ranges }) => ranges[0])),
      Math.min(...members.map(({ ranges }) => ranges[ranges.length - 1])),
    ];
    this.condensesBelow = rules ? Math.max(...members.map(({ Tc }) => Tc)) : 0;
  }

  density(T: number, p: number, root?: Root): number {
    const { a, b, shift, gasConstant } = this.coefficients;
    const RT = gasConstant * T;
    const Z = this.model
      ? compressibility(this.model, (attractionAt(a, Math.sqrt(T)) * p) / RT ** 2, (b * p) / RT, root)
      : 1;
    return 1 / ((Z * RT) / p + shift);
  }

  entropy(rho: number, T: number): number {
    const { a, gasConstant } = this.coefficients;
    const room = 1 / rho - 1 / this.maxDensity;
    const attraction = attractionSlope(a, Math.sqrt(T)) * this.integral(rho);
    return (
      standardEntropy(this.composition, T) +
      gasConstant * Math.log((room * STANDARD_PRESSURE) / (gasConstant * T)) +
      attraction
    );
  }

  /** The critical point of the mixture taken as one fluid, which is the true one only for a pure species. */
  criticalPoint(): { T: number; p: number; rho: number } | undefined {
    const { model } = this;
    if (!model) return undefined;
    const { a, b, shift, gasConstant } = this.coefficients;
    const hasLoop = (T: number): boolean =>
      attractionAt(a, Math.sqrt(T)) * model.omegaB > model.omegaA * b * gasConstant * T;
    const T = narrow(hasLoop, 1e-3, 2 * this.condensesBelow).inside;
    return { T, p: (model.omegaB * gasConstant * T) / b, rho: 1 / (b / criticalPacking(model) + shift) };
  }
}
