// What all cubics share: their constants, the mixing rule (LA-13981 eqs. 2 and 3) and the roots (eq. 36).

import { outerCubicRoots } from '../../numerics/roots.js';
import { MOLAR_GAS_CONSTANT, type Root } from '../gas.js';
import { molarMassOf, type Composition, type Interaction, type Species } from '../species/species.js';
import type { CubicModel } from './models.js';

/** How species become a real gas. */
export interface CubicRules {
  model: CubicModel;
  interaction: Interaction;
  /** What is added to the cubic's molar volume. */
  shift: (species: Species) => number;
}

/**
 * a(T), as the coefficients of T^(-1/2), 1, T^(1/2) and T. Each sqrt(a_i) is linear in sqrt(T), so the mixing rule
 * has this form exactly. The roots keep their signs: taken as positive, they would put a jump in a hot mixture's
 * energy.
 */
export type Attraction = number[];

export function attractionAt(a: Attraction, root: number): number {
  return a[0] / root + a[1] + root * (a[2] + root * a[3]);
}

/** da/dT (eq. 6), from `root` = sqrt(T). */
export function attractionSlope(a: Attraction, root: number): number {
  return (a[2] - a[0] / (root * root)) / (2 * root) + a[3];
}

export function covolumeOf(species: Species, model: CubicModel): number {
  return (model.omegaB * MOLAR_GAS_CONSTANT * species.Tc) / species.Pc;
}

/** sqrt(a_i) for a mole, as the coefficients of 1 and T^(1/2). In a model that fades it is also over T^(1/4). */
function rootTerms({ Tc, Pc, omega }: Species, model: CubicModel): [number, number] {
  const m = model.slope?.(omega) ?? 0;
  const scale = MOLAR_GAS_CONSTANT * Tc * Math.sqrt(model.omegaA / Pc) * (model.fades ? Tc ** 0.25 : 1);
  return [scale * (1 + m), (-scale * m) / Math.sqrt(Tc)];
}

/** sqrt(a_i) at a temperature, with its sign. */
export function rootAttraction(species: Species, model: CubicModel, T: number): number {
  const [constant, slope] = rootTerms(species, model);
  return (constant + slope * Math.sqrt(T)) / (model.fades ? T ** 0.25 : 1);
}

/** a_ij, for a mole. */
export function pairAttraction(one: Species, other: Species, { model, interaction }: CubicRules): Attraction {
  const [i, j] = [rootTerms(one, model), rootTerms(other, model)];
  const product = [i[0] * j[0], i[0] * j[1] + i[1] * j[0], i[1] * j[1]].map(
    (k) => k * (1 - interaction(one, other)),
  );
  return model.fades ? [...product, 0] : [0, ...product];
}

/** The attraction between a unit mass of one composition and a unit mass of another. */
export function crossAttraction(one: Composition, other: Composition, rules: CubicRules): Attraction {
  const a = [0, 0, 0, 0];
  const masses = molarMassOf(one) * molarMassOf(other);
  for (const [i, x] of one) {
    for (const [j, y] of other)
      pairAttraction(i, j, rules).forEach((k, power) => (a[power] += (x * y * k) / masses));
  }
  return a;
}

/** J, the integral of dv / (v^2 + u b v + w b^2) from 1 / density to infinity. */
export function attractionIntegral({ u, w }: CubicModel, b: number, density: number): number {
  const gap = b * Math.sqrt(u * u - 4 * w);
  return gap === 0
    ? (2 * density) / (2 + u * b * density)
    : (2 / gap) * Math.atanh((gap * density) / (2 + u * b * density));
}

/**
 * Z at A = a p / (R T)^2 and B = b p / (R T): the root that is named, or else the one with the least fugacity.
 * Where there is only one, it answers to both names.
 */
export function compressibility(model: CubicModel, A: number, B: number, root?: Root): number {
  const { u, w } = model;
  const roots = outerCubicRoots(u * B - B - 1, A + (w - u) * B * B - u * B, -B * (A + w * B + w * B * B), B);
  const [liquid, vapour = liquid] = roots;
  if (root || roots.length === 1) return root === 'liquid' ? liquid : vapour;
  const gibbs = (Z: number): number => Z - Math.log(Z - B) - A * attractionIntegral(model, B, 1 / Z);
  return gibbs(liquid) < gibbs(vapour) ? liquid : vapour;
}

/** b over v at the critical point. Below it, this parts vapour from liquid. */
export function criticalPacking({ u, omegaB }: CubicModel): number {
  return (3 * omegaB) / (1 + (1 - u) * omegaB);
}
