// Each published form of a heat capacity, as the polynomials of src/thermo/eos/ideal-gas.ts.

import { round } from '../../../format.js';
import { hasInverseTerms, nasaValues, type Fits } from '../../../thermo/eos/ideal-gas.js';
import { MOLAR_GAS_CONSTANT, STANDARD_PRESSURE } from '../../../thermo/gas.js';
import { LIMITS } from '../../limits.js';
import { rangeFault } from '../../schema/fields.js';
import { checkRange, type Entry } from './entry.js';

/** In Pa. CHEMKIN's entropies are at this pressure, and Cantera's unless it names another. */
export const ATMOSPHERE = 101325;

/** A constant heat capacity holds at any temperature. */
export const ALL_TEMPERATURES = [1e-6, 1e9] as const;

/** cp = A + B t + C t^2 + D t^3 + E / t^2 in J/(mol K), with t = T / 1000 K. F is in kJ/mol. */
function fromShomate([A, B, C, D, E, F, G]: readonly number[]): number[] {
  return [A, B / 1e3, C / 1e6, D / 1e9, 0, 1e3 * F, G - A * Math.log(1e3), 1e6 * E, 0].map(
    (value) => value / MOLAR_GAS_CONSTANT,
  );
}

export const FORMS = {
  nasa7: { count: 7, holds: 'seven coefficients', convert: (row: readonly number[]) => [...row] },
  nasa9: {
    count: 9,
    holds: 'nine coefficients',
    convert: (row: readonly number[]) => [...row.slice(2), ...row.slice(0, 2)],
  },
  shomate: { count: 7, holds: 'seven coefficients, A to G', convert: fromShomate },
};

export type Form = keyof typeof FORMS;

/** `pressure` is that of the entropies, which are kept at 1 bar. */
export function fitsFrom(
  form: Form,
  ranges: number[],
  rows: readonly (readonly number[])[],
  pressure = STANDARD_PRESSURE,
): Fits {
  const polynomials = rows.map(FORMS[form].convert);
  for (const row of polynomials) row[6] += Math.log(pressure / STANDARD_PRESSURE);
  // Inverse terms cost time in every cell, so they are kept only if there are any.
  const isPlain = polynomials.every((row) => row.slice(7).every((value) => value === 0));
  return { ranges, polynomials: isPlain ? polynomials.map((row) => row.slice(0, 7)) : polynomials };
}

/** As a species of a case gives them. */
export function storedFits(fits: Fits): Partial<Record<Form, { ranges: number[]; data: number[][] }>> {
  const { ranges, polynomials } = fits;
  return hasInverseTerms(fits)
    ? { nasa9: { ranges, data: polynomials.map((row) => [...row.slice(7), ...row.slice(0, 7)]) } }
    : { nasa7: { ranges, data: polynomials } };
}

/**
 * Checks polynomials for damage, and closes the small gaps where they meet: an energy inside a gap would have no
 * temperature.
 */
export function joined({ ranges, polynomials }: Fits, refuse: Entry['refuse']): Fits {
  if (Math.max(polynomials.length, ranges.length - 1) > LIMITS.polynomials)
    throw refuse(`has more than ${LIMITS.polynomials} polynomials. Fit fewer ranges.`);
  for (const T of ranges) checkRange('a temperature', 'temperature', T, refuse);
  if (polynomials.flat().some((value) => rangeFault(value, 'number', 'any')))
    throw refuse('has a coefficient that is too large. Check its exponent.');
  if (ranges.length !== polynomials.length + 1 || !ranges.every((T, k) => T > (k > 0 ? ranges[k - 1] : 0))) {
    throw refuse(
      `has the temperature ranges ${ranges.join(', ')} for ${polynomials.length} polynomials. They must rise, and be one more in number.`,
    );
  }
  const mended = polynomials.map((coefficients) => [...coefficients]);
  for (const [k, coefficients] of mended.entries()) {
    const T = ranges[k];
    const low = [0, 0.25, 0.5, 0.75, 1]
      .map((share) => T + share * (ranges[k + 1] - T))
      .find((inside) => !(nasaValues(coefficients, inside).cp > 1));
    if (low !== undefined)
      throw refuse(
        `has a heat capacity at constant volume that is not positive at ${round(low)} K. Check its coefficients and their units.`,
      );
    if (k === 0) continue;
    const [below, above] = [nasaValues(mended[k - 1], T), nasaValues(coefficients, T)];
    const gaps = [above.cp - below.cp, (above.h - below.h) / T, above.s - below.s].map(
      (gap) => Math.abs(gap) / below.cp,
    );
    if (Math.max(...gaps) > 0.05)
      throw refuse(
        `has polynomials that do not meet at ${T} K. Check the coefficients, and the order of the ranges.`,
      );
    if (gaps[1] > 1e-7) coefficients[5] += below.h - above.h;
    if (gaps[2] > 1e-7) coefficients[6] += below.s - above.s;
  }
  return { ranges, polynomials: mended };
}
