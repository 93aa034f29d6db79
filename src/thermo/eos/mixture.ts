import { oneLine } from '../../format.js';
import { total } from '../../numerics/integrate.js';
import { narrow } from '../../numerics/roots.js';
import { MOLAR_GAS_CONSTANT, STANDARD_PRESSURE, type CriticalPoint, type Gas, type Root } from '../gas.js';
import type { GasShader } from '../shader.js';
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
import { coldestKnown, energyPieces, energyZeroOf, pieceLimits, standardEntropy } from './ideal-gas.js';
import { mixtureShader, type Part } from './mixture-shader.js';

/** The fitted range is widened by this share, so that rounding cannot put a state on its very bound outside it. */
const RANGE_TOLERANCE = 1e-4;

/** Real species in fixed proportions. With rules it obeys a cubic, and without them it is an ideal gas. */
export class Mixture extends Fluid implements Gas {
  readonly label: string;
  readonly species: string[];
  readonly molarMass: number;
  readonly fittedRange: readonly [number, number];
  /** The highest critical temperature among its species, or 0 for an ideal gas. */
  readonly condensesBelow: number;
  private coldest: number | undefined;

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
      energyZero: energyZeroOf(composition),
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
    const freeVolume = 1 / rho - 1 / this.maxDensity;
    const attraction = attractionSlope(a, Math.sqrt(T)) * this.integral(rho);
    return (
      standardEntropy(this.composition, T) +
      gasConstant * Math.log((freeVolume * STANDARD_PRESSURE) / (gasConstant * T)) +
      attraction
    );
  }

  get knownFrom(): number {
    return (this.coldest ??= coldestKnown(this.composition));
  }

  ideal(): Gas {
    return new Mixture(this.composition);
  }

  shader(): GasShader {
    const { model, limits, coefficients, composition } = this;
    const parts = [this.asPart(limits, [...composition.keys()])];
    return mixtureShader({ model, limits, parts, pairs: [[coefficients.a]] });
  }

  /** This gas as a constituent among other species, whose polynomials end at `limits`. */
  asPart(limits: readonly number[], among: readonly Species[]): Part {
    return {
      ...this.coefficients,
      pieces: energyPieces(this.composition, limits, among),
      coldest: this.knownFrom * (1 - RANGE_TOLERANCE),
      hottest: this.fittedRange[1] * (1 + RANGE_TOLERANCE),
      critical: this.criticalPoint(),
    };
  }

  /** The critical point of the mixture taken as one fluid, which is the true one only for a pure species. */
  criticalPoint(): CriticalPoint | undefined {
    const { model } = this;
    if (!model) return undefined;
    const { a, b, shift, gasConstant } = this.coefficients;
    const hasLoop = (T: number): boolean =>
      attractionAt(a, Math.sqrt(T)) * model.omegaB > model.omegaA * b * gasConstant * T;
    const T = narrow(hasLoop, 1e-3, 2 * this.condensesBelow).inside;
    return { T, p: (model.omegaB * gasConstant * T) / b, rho: 1 / (b / criticalPacking(model) + shift) };
  }
}
