// The ideal-gas part of a real species, from NASA's polynomials.

import { total } from '../numerics/integrate.js';
import { narrow } from '../numerics/roots.js';
import { MOLAR_GAS_CONSTANT } from './gas.js';
import { molarMassOf, type Composition, type Species } from './species.js';

type Fits = Pick<Species, 'ranges' | 'nasa7'>;

/** cp / R, h / R and s / R at the standard pressure, from seven coefficients. */
export function nasaValues(a: readonly number[], T: number): { cp: number; h: number; s: number } {
  return {
    cp: a[0] + T * (a[1] + T * (a[2] + T * (a[3] + T * a[4]))),
    h: a[5] + T * (a[0] + T * (a[1] / 2 + T * (a[2] / 3 + T * (a[3] / 4 + (T * a[4]) / 5)))),
    s: a[6] + a[0] * Math.log(T) + T * (a[1] + T * (a[2] / 2 + T * (a[3] / 3 + (T * a[4]) / 4))),
  };
}

/** cp / R of a molecule that only translates, which is the least that a gas can have. */
const LEAST_CP = 2.5;
const coldLimits = new WeakMap<Fits, number>();

/** The temperature below the fits at which the lowest polynomial sinks to LEAST_CP, or 0 if it never does. */
function coldLimit(fits: Fits): number {
  let limit = coldLimits.get(fits);
  if (limit === undefined) {
    const isTooLow = (T: number): boolean => nasaValues(fits.nasa7[0], T).cp < LEAST_CP - 1e-3;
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
  const { ranges, nasa7 } = fits;
  const [bottom, top] = [coldLimit(fits), ranges[ranges.length - 1]];
  if (T > bottom && T <= top) return nasa7[ranges.findIndex((bound, k) => k > 0 && T <= bound) - 1];
  const edge = T > top ? top : bottom;
  const { cp, h, s } = nasaValues(nasa7[T > top ? nasa7.length - 1 : 0], edge);
  return [cp, 0, 0, 0, 0, h - cp * edge, s - cp * Math.log(edge)];
}

/** The temperatures at which any of some species changes its polynomial, and then infinity. */
export function pieceLimits(species: Iterable<Species>): number[] {
  return [
    ...new Set([...species].flatMap((one) => [coldLimit(one), ...one.ranges.slice(1)].filter(Boolean))),
    Infinity,
  ].sort((a, b) => a - b);
}

/** The internal energy in J/kg: for the piece below each limit, the coefficients of T^0 to T^5. */
export function energyPieces(composition: Composition, limits: readonly number[]): number[][] {
  const gasConstant = MOLAR_GAS_CONSTANT / molarMassOf(composition);
  return limits.map((limit) => {
    const a = [0, 1, 2, 3, 4, 5].map((k) =>
      total([...composition].map(([species, x]) => x * coefficientsAt(species, limit)[k])),
    );
    return [a[5], a[0] - 1, a[1] / 2, a[2] / 3, a[3] / 4, a[4] / 5].map((k) => gasConstant * k);
  });
}

/** In J/(kg K) at the standard pressure, with the entropy of mixing. */
export function standardEntropy(composition: Composition, T: number): number {
  let sum = 0;
  for (const [species, x] of composition)
    sum += x * (nasaValues(coefficientsAt(species, T), T).s - Math.log(x));
  return (sum * MOLAR_GAS_CONSTANT) / molarMassOf(composition);
}
