// The ideal-gas part of a real species, from NASA's polynomials.

import { total } from '../../numerics/integrate.js';
import { narrow } from '../../numerics/roots.js';
import { MOLAR_GAS_CONSTANT } from '../gas.js';
import { molarMassOf, type Composition, type Species } from '../species/species.js';

export type Fits = Pick<Species, 'ranges' | 'polynomials' | 'coldFits'>;

/** cp / R, h / R and s / R at the standard pressure, from seven or nine coefficients. */
export function nasaValues(a: readonly number[], T: number): { cp: number; h: number; s: number } {
  const values = {
    cp: a[0] + T * (a[1] + T * (a[2] + T * (a[3] + T * a[4]))),
    h: a[5] + T * (a[0] + T * (a[1] / 2 + T * (a[2] / 3 + T * (a[3] / 4 + (T * a[4]) / 5)))),
    s: a[6] + a[0] * Math.log(T) + T * (a[1] + T * (a[2] / 2 + T * (a[3] / 3 + (T * a[4]) / 4))),
  };
  if (a.length > 7) {
    values.cp += (a[8] + a[7] / T) / T;
    values.h += a[8] * Math.log(T) - a[7] / T;
    values.s -= (a[8] + a[7] / (2 * T)) / T;
  }
  return values;
}

/** Whether its heat capacity has terms in T^-2 and T^-1. */
export function hasInverseTerms({ polynomials }: Fits): boolean {
  return polynomials[0].length > 7;
}

/** cp / R of a molecule that only translates, which is the least that a gas can have. */
const LEAST_CP = 2.5;
const coldLimits = new WeakMap<Fits, number>();

/**
 * The temperature below the fits at which the lowest polynomial sinks to LEAST_CP, or 0 if it never does. Inverse
 * terms grow without bound below their range, so a fit that has them ends where its range does.
 */
function coldLimit(fits: Fits): number {
  if (hasInverseTerms(fits)) return fits.ranges[0];
  let limit = coldLimits.get(fits);
  if (limit === undefined) {
    const isTooLow = (T: number): boolean => nasaValues(fits.polynomials[0], T).cp < LEAST_CP - 1e-3;
    const [first] = fits.ranges;
    limit = isTooLow(0.01) && !isTooLow(first) ? narrow(isTooLow, 0.01, first).outside : 0;
    coldLimits.set(fits, limit);
  }
  return limit;
}

/**
 * The coefficients that hold at T. Below the fits the lowest one goes on, until it sinks to what no gas has. From
 * there, and above the fits, cp stays constant: the polynomials would soon turn negative.
 */
export function coefficientsAt(fits: Fits, T: number): readonly number[] {
  return publishedAt(fits.coldFits && T <= fits.ranges[0] ? fits.coldFits : fits, T);
}

function publishedAt(fits: Fits, T: number): readonly number[] {
  const { ranges, polynomials } = fits;
  const [bottom, top] = [coldLimit(fits), ranges[ranges.length - 1]];
  if (T > bottom && T <= top) return polynomials[ranges.findIndex((bound, k) => k > 0 && T <= bound) - 1];
  const edge = T > top ? top : bottom;
  const { cp, h, s } = nasaValues(polynomials[T > top ? polynomials.length - 1 : 0], edge);
  return [cp, 0, 0, 0, 0, h - cp * edge, s - cp * Math.log(edge)];
}

/** The temperatures at which any of some species changes its polynomial, and then infinity. */
export function pieceLimits(species: Iterable<Species>): number[] {
  const limitsOf = (one: Species): number[] => [
    ...(one.coldFits?.ranges.slice(1) ?? [coldLimit(one)]),
    ...one.ranges.slice(1),
  ];
  return [...new Set([...species].flatMap(limitsOf).filter(Boolean)), Infinity].sort((a, b) => a - b);
}

/** The energy in J/kg that the main fits give at 0 K. Checkpoints count from it, so cold fits leave it where it is. */
export function energyZeroOf(composition: Composition): number {
  const molar = total([...composition].map(([species, x]) => x * publishedAt(species, Number.MIN_VALUE)[5]));
  return (MOLAR_GAS_CONSTANT / molarMassOf(composition)) * molar;
}

/** Below the fits, a heat capacity is trusted while it is known to be within this share of the truth. */
const TRUSTED = 0.03;
/** In kelvin. Below this the rotation of a molecule is no longer classical. */
const CLASSICAL = 10;

/** The lowest temperature at which the heat capacity of a composition is known. */
export function coldestKnown(composition: Composition): number {
  const isKnown = (T: number): boolean => {
    let error = 0;
    for (const [species, x] of composition) {
      const { coldCp, coldFits, ranges } = species;
      if (T >= ranges[0] || coldFits) continue;
      const isConstant = coldCp !== undefined && (T >= CLASSICAL || coldCp === LEAST_CP);
      error += x * (isConstant ? Math.abs(nasaValues(coefficientsAt(species, T), T).cp / coldCp - 1) : 1);
    }
    return error < TRUSTED;
  };
  const fitted = Math.max(...[...composition.keys()].map(({ ranges }) => ranges[0]));
  return isKnown(0.01) ? 0 : Math.min(Math.round(narrow(isKnown, fitted, 0.01).inside), fitted);
}

/**
 * The internal energy in J/kg: for the piece below each limit, the coefficients of T^0 to T^5. If any of the species
 * that it may be mixed with has inverse terms, those of 1 / T and ln T follow.
 */
export function energyPieces(
  composition: Composition,
  limits: readonly number[],
  among: readonly Species[],
): number[][] {
  const count = among.some(hasInverseTerms) ? 8 : 6;
  const gasConstant = MOLAR_GAS_CONSTANT / molarMassOf(composition);
  return limits.map((limit) => {
    const a = Array.from({ length: 9 }, (_, k) =>
      total([...composition].map(([species, x]) => x * (coefficientsAt(species, limit).at(k) ?? 0))),
    );
    return [a[5], a[0] - 1, a[1] / 2, a[2] / 3, a[3] / 4, a[4] / 5, -a[7], a[8]]
      .slice(0, count)
      .map((k) => gasConstant * k);
  });
}

/** The entropy in J/(kg K) at the standard pressure, with the entropy of mixing. */
export function standardEntropy(composition: Composition, T: number): number {
  let sum = 0;
  for (const [species, x] of composition)
    sum += x * (nasaValues(coefficientsAt(species, T), T).s - Math.log(x));
  return (sum * MOLAR_GAS_CONSTANT) / molarMassOf(composition);
}
