import { count, round } from '../../format.js';
import { nasaValues } from '../../thermo/ideal-gas.js';
import type { Species } from '../../thermo/species.js';
import { rangeFault } from '../fields.js';
import { LIMITS } from '../limits.js';
import type { Dimension } from '../units.js';

export const LONG_FILE = `holds more than ${count(LIMITS.speciesInFile)} species. Keep those that are needed.`;

export const NO_ACENTRIC_FACTOR = 'is no acentric factor. They lie between -0.5 and 2.';

export function isAcentricFactor(omega: number): boolean {
  return omega > -0.5 && omega < 2;
}

export type Critical = Partial<Pick<Species, 'Tc' | 'Pc' | 'omega'>>;
export type Fits = Pick<Species, 'ranges' | 'nasa7'>;

/** What a file, or the case itself, says of a species. Whatever it leaves out may come from elsewhere. */
export interface Entry {
  name: string;
  formula?: string;
  molarMass?: number;
  fits?: Fits;
  critical?: Critical;
  /** The critical point that the entry's own a and b imply, by the name of their equation of state. */
  implied?: Record<string, Critical | undefined>;
  /** Why it cannot be used. A file may hold many such species, and they matter only if one is asked for. */
  obstacle?: string;
  /** Said if it is used. */
  caveat?: string;
  refuse: (message: string) => Error;
}

/** In g/mol: the abridged standard atomic weights of IUPAC. */
const ATOMIC_WEIGHTS = new Map(
  Object.entries({
    H: 1.008,
    D: 2.0141017781,
    He: 4.002602,
    Li: 6.94,
    B: 10.81,
    C: 12.011,
    N: 14.007,
    O: 15.999,
    F: 18.998403163,
    Ne: 20.1797,
    Na: 22.98976928,
    Mg: 24.305,
    Al: 26.9815384,
    Si: 28.085,
    P: 30.973761998,
    S: 32.06,
    Cl: 35.45,
    Ar: 39.95,
    K: 39.0983,
    Ca: 40.078,
    Ti: 47.867,
    Fe: 55.845,
    Br: 79.904,
    Kr: 83.798,
    I: 126.90447,
    Xe: 131.293,
    Cs: 132.90545196,
    Hg: 200.592,
    U: 238.02891,
    E: 0.000548579909,
  }),
);

export function fromElements(
  counts: readonly (readonly [string, number])[],
): Pick<Entry, 'formula' | 'molarMass' | 'obstacle'> {
  const atoms = counts
    .filter(([, count]) => count !== 0)
    .map(([name, count]) => ({
      symbol: name.slice(0, 1).toUpperCase() + name.slice(1).toLowerCase(),
      count,
    }));
  const unknown = atoms.find(({ symbol }) => !ATOMIC_WEIGHTS.has(symbol));
  if (unknown)
    return {
      obstacle: `holds the element ${unknown.symbol}, whose weight is not known. Define it under gas.species instead`,
    };
  const molarMass =
    atoms.reduce((sum, { symbol, count }) => sum + count * (ATOMIC_WEIGHTS.get(symbol) ?? 0), 0) / 1000;
  // Hill's order: carbon, hydrogen, then the alphabet.
  const hasCarbon = atoms.some(({ symbol }) => symbol === 'C');
  const rank = (symbol: string): string => (hasCarbon && 'CH'.includes(symbol) ? ` ${symbol}` : symbol);
  const formula = atoms
    .sort((a, b) => (rank(a.symbol) < rank(b.symbol) ? -1 : 1))
    .map(({ symbol, count }) => `${symbol}${count === 1 ? '' : count}`);
  return molarMass > 0 ? { formula: formula.join(''), molarMass } : { obstacle: 'has no elements' };
}

/** Holds a file's values to the ranges that those of a case have. */
export function checkValues({ molarMass, critical, implied = {}, fits, refuse }: Entry): void {
  const hold = (name: string, dimension: Dimension, value: number | undefined): void => {
    const fault = value === undefined ? undefined : rangeFault(value, dimension, 'positive');
    if (fault) throw refuse(`has ${name} out of range: ${fault}`);
  };
  hold('a molar mass', 'molar mass', molarMass);
  for (const T of fits?.ranges ?? []) hold('a temperature', 'temperature', T);
  if (fits?.nasa7.flat().some((value) => rangeFault(value, 'number', 'any')))
    throw refuse('has a coefficient that is too large. Check its exponent.');
  for (const { Tc, Pc, omega = 0 } of [critical, ...Object.values(implied)].map((point) => point ?? {})) {
    hold('a critical temperature', 'temperature', Tc);
    hold('a critical pressure', 'pressure', Pc);
    if (!isAcentricFactor(omega)) throw refuse(`has ${omega}, which ${NO_ACENTRIC_FACTOR}`);
  }
}

/** Files give entropies at 1 atm, and NASA's tables at 1 bar. */
export function atOneBar(coefficients: readonly number[]): number[] {
  return coefficients.map((value, k) => (k === 6 ? value + Math.log(1.01325) : value));
}

/**
 * Checks polynomials for damage, and closes the small gaps where they meet: an energy inside a gap would have no
 * temperature.
 */
export function joined({ ranges, nasa7 }: Fits, refuse: (message: string) => Error): Fits {
  if (Math.max(nasa7.length, ranges.length - 1) > LIMITS.polynomials)
    throw refuse(`has more than ${LIMITS.polynomials} polynomials. Fit fewer ranges.`);
  if (ranges.length !== nasa7.length + 1 || !ranges.every((T, k) => T > (k > 0 ? ranges[k - 1] : 0))) {
    throw refuse(
      `has the temperature ranges ${ranges.join(', ')} for ${nasa7.length} polynomials. They must rise, and be one more in number.`,
    );
  }
  const mended = nasa7.map((coefficients) => [...coefficients]);
  for (const [k, coefficients] of mended.entries()) {
    const T = ranges[k];
    const low = [0, 0.25, 0.5, 0.75, 1]
      .map((share) => T + share * (ranges[k + 1] - T))
      .find((inside) => !(nasaValues(coefficients, inside).cp > 1));
    if (low !== undefined)
      throw refuse(`has a heat capacity that is not positive at ${round(low)} K. Check its coefficients.`);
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
  return { ranges, nasa7: mended };
}
