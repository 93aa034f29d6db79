// Fugacities and partial enthalpies of a cubic's species in any proportions, for a mole (LA-13981 eqs. 33 to 36).

import {
  attractionIntegral,
  attractionSlope,
  compressibility,
  covolumeOf,
  criticalPacking,
  pairAttraction,
  rootAttraction,
  type CubicRules,
} from '../eos/cubic.js';
import { coefficientsAt, nasaValues } from '../eos/ideal-gas.js';
import { Mixture } from '../eos/mixture.js';
import { MOLAR_GAS_CONSTANT as R, type Gas, type Root } from '../gas.js';
import type { Species } from '../species/species.js';

/** One phase. Volumes are the cubic's own: a shift moves no equilibrium, and is added only to results. */
export interface MolarPhase {
  x: readonly number[];
  T: number;
  p: number;
  /** The molar volume. */
  v: number;
  /** b / v. Of two phases, the liquid is the more packed. */
  packing: number;
  lnPhi: number[];
}

function dot(x: readonly number[], y: readonly number[]): number {
  let sum = 0;
  for (let k = 0; k < x.length; k++) sum += x[k] * y[k];
  return sum;
}

const known = new WeakMap<Gas, Components>();

export class Components {
  readonly species: Species[];
  /** The mole fractions of the gas that these came from. */
  readonly feed: number[];
  private readonly b: number[];
  /** For each species, the binary coefficients that are not zero. */
  private readonly links: { j: number; kij: number }[][];
  private last = { T: NaN, roots: [] as number[] };

  private constructor(
    gas: Mixture,
    readonly rules: CubicRules,
  ) {
    this.species = [...gas.composition.keys()];
    this.feed = [...gas.composition.values()];
    this.b = this.species.map((species) => covolumeOf(species, rules.model));
    this.links = this.species.map((one) =>
      this.species
        .map((other, j) => ({ j, kij: rules.interaction(one, other) }))
        .filter(({ kij }) => kij !== 0),
    );
  }

  /** It is undefined for a gas that has no cubic, and so never condenses. */
  static of(gas: Gas): Components | undefined {
    if (!known.has(gas) && gas instanceof Mixture && gas.rules)
      known.set(gas, new Components(gas, gas.rules));
    return known.get(gas);
  }

  /** The named root, or else the one with the least fugacity. */
  phase(x: readonly number[], T: number, p: number, root?: Root): MolarPhase {
    const attractions = this.attractions(x, T);
    const RT = R * T;
    const Z = compressibility(
      this.rules.model,
      (dot(x, attractions) * p) / RT ** 2,
      (dot(x, this.b) * p) / RT,
      root,
    );
    return this.withVolume(x, T, p, (Z * RT) / p, attractions);
  }

  /** The phase whose mass density is given. */
  phaseAt(x: readonly number[], { T, p, rho }: { T: number; p: number; rho: number }): MolarPhase {
    return this.withVolume(x, T, p, this.molarMass(x) / rho - this.shift(x), this.attractions(x, T));
  }

  /** Whether a phase is more packed than at the critical point. */
  isDense({ packing }: MolarPhase): boolean {
    return packing > criticalPacking(this.rules.model);
  }

  molarMass(x: readonly number[]): number {
    return dot(
      x,
      this.species.map(({ molarMass }) => molarMass),
    );
  }

  density({ x, v }: MolarPhase): number {
    return this.molarMass(x) / (v + this.shift(x));
  }

  /** The logarithms of the fugacity coefficients, with the shift. */
  lnPhi({ lnPhi, T, p }: MolarPhase): number[] {
    return lnPhi.map((value, i) => value + (this.rules.shift(this.species[i]) * p) / (R * T));
  }

  /**
   * The partial molar enthalpies in J/mol: dU/dn_i at constant T and V, plus T dp/dT times the partial molar volume.
   */
  partialEnthalpies({ x, T, p, v }: MolarPhase): number[] {
    const { model, shift } = this.rules;
    const { u, w } = model;
    const attractions = this.attractions(x, T);
    const slopes = this.species.map((one) =>
      dot(
        x,
        this.species.map((other) => attractionSlope(pairAttraction(one, other, this.rules), Math.sqrt(T))),
      ),
    );
    const [a, slope, b] = [dot(x, attractions), dot(x, slopes), dot(x, this.b)];
    const D = v * v + u * b * v + w * b * b;
    const J = attractionIntegral(model, b, 1 / v);
    const dpdT = R / (v - b) - slope / D;
    const dpdv = (-R * T) / (v - b) ** 2 + (a * (2 * v + u * b)) / D ** 2;
    return this.species.map((species, i) => {
      const dpdn =
        (R * T * (v - b + this.b[i])) / (v - b) ** 2 -
        (2 * attractions[i]) / D +
        (a * (u * v + 2 * w * b) * this.b[i]) / D ** 2;
      const departure =
        2 * (T * slopes[i] - attractions[i]) * J + ((T * slope - a) * (v / D - J) * this.b[i]) / b;
      const ideal = R * (nasaValues(coefficientsAt(species, T), T).h - T);
      return ideal + departure - (T * dpdT * dpdn) / dpdv + p * shift(species);
    });
  }

  private shift(x: readonly number[]): number {
    return dot(x, this.species.map(this.rules.shift));
  }

  /** The sum over j of x_j a_ij. Most k_ij are zero, so only the other pairs are visited. */
  private attractions(x: readonly number[], T: number): number[] {
    if (this.last.T !== T)
      this.last = { T, roots: this.species.map((species) => rootAttraction(species, this.rules.model, T)) };
    const { roots } = this.last;
    const plain = dot(x, roots);
    return this.links.map((links, i) => {
      let sum = plain;
      for (const { j, kij } of links) sum -= kij * x[j] * roots[j];
      return roots[i] * sum;
    });
  }

  /** Eq. 34. */
  private withVolume(
    x: readonly number[],
    T: number,
    p: number,
    v: number,
    attractions: number[],
  ): MolarPhase {
    const [a, b, RT] = [dot(x, attractions), dot(x, this.b), R * T];
    const J = attractionIntegral(this.rules.model, b, 1 / v);
    const common = -Math.log((p * (v - b)) / RT);
    const lnPhi = attractions.map(
      (attraction, i) =>
        common + (this.b[i] / b) * ((p * v) / RT - 1 + (a * J) / RT) - (2 * attraction * J) / RT,
    );
    return { x, T, p, v, packing: b / v, lnPhi };
  }
}
