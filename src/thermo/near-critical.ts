// How far a cubic is wrong near the critical point. Fluids err alike at the same reduced temperature and density.

import { monotoneCubic } from '../numerics/interpolate.js';
import type { Gas, GasState } from './gas.js';

const TEMPERATURES = [1.003, 1.02, 1.04, 1.07, 1.1, 1.15];
const DENSITIES = [0.45, 0.6, 0.8, 1, 1.25, 1.5];
/**
 * By how many per cent Peng-Robinson's sound speed exceeds CoolProp's, with a row for each T / Tc and a column for each
 * rho / rho_c of the cubic. Each is the median over N2, O2, Ar, CO2, H2O, CH4, C3H8, C10H22, SF6 and R134a.
 */
const ERRORS = [
  [2, 5, 15, 34, 18, 0],
  [1, 4, 12, 23, 15, -1],
  [1, 4, 10, 17, 11, -2],
  [1, 3, 9, 13, 6, -4],
  [0, 3, 8, 9, 4, -5],
  [0, 2, 6, 6, 1, -6],
];
/** A smaller error is no more than a cubic makes in any dense gas. */
const NOTABLE = 8;
/** Most fluids err by between these multiples of the median. Water errs by more. */
const SPREAD = [0.7, 1.6];

/** The warning for a state near the critical point of a cubic, if it is. A mixture is taken as one fluid. */
export function criticalWarning(gas: Gas, { rho, T }: Pick<GasState, 'rho' | 'T'>): string | undefined {
  const critical = gas.criticalPoint();
  if (!critical || T < 0.95 * critical.T) return undefined;
  const atDensity = ERRORS.map((row) => monotoneCubic(DENSITIES, row)(rho / critical.rho));
  const error = monotoneCubic(TEMPERATURES, atDensity)(T / critical.T);
  if (error < NOTABLE) return undefined;
  const [least, most] = SPREAD.map((factor) => 5 * Math.round((factor * error) / 5));
  const point = `${critical.T.toFixed(1)} K, ${(critical.p / 1e5).toFixed(1)} bar${gas.species.length > 1 ? ', as one fluid' : ''}`;
  return `${gas.label} is near its critical point (${point}), where every cubic is poor. Expect the sound speed to be off by ${least} to ${most}%, or more in a polar fluid, and the density by up to 20%. Wave speeds are no better than that.`;
}
