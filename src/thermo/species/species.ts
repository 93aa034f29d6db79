import table from './species.json';
import shifts from './volume-shifts.json';

export interface Species {
  id: string;
  aliases: string[];
  formula: string;
  /** In kg/mol. */
  molarMass: number;
  /** The critical point and the acentric factor are NaN if they are not known. */
  Tc: number;
  Pc: number;
  omega: number;
  /** The temperatures that bound the polynomials, in rising order. */
  ranges: number[];
  /** For each range, NASA's seven coefficients. A NASA9 or Shomate fit has two more: those of T^-2 and T^-1 in cp / R. */
  polynomials: number[][];
  /** cp / R below those ranges, if it is known to be constant there. It tells how far the lowest polynomial holds. */
  coldCp?: number;
  /** Fits that lead up to those ranges, where the lowest polynomial does not hold. */
  coldFits?: { ranges: number[]; polynomials: number[][] };
}

/** Mole fractions that sum to 1. */
export type Composition = ReadonlyMap<Species, number>;

export const builtInSpecies: readonly Species[] = table.species.map(({ nasa7, ...rest }) => ({
  ...rest,
  polynomials: nasa7,
}));

export const speciesNames: readonly string[] = builtInSpecies.map(({ id }) => id);

/** Dry air, by moles. */
export const AIR: Readonly<Record<string, number>> = table.air;

/** The built-in volume shift of a species under an equation of state, in m3/mol, if it has one. */
export function builtInShift(eos: string, id: string): number | undefined {
  const shift = (shifts as Record<string, Record<string, unknown> | undefined>)[eos]?.[id];
  return typeof shift === 'number' ? shift * 1e-6 : undefined;
}

export function molarMassOf(composition: Composition): number {
  return [...composition].reduce((sum, [species, x]) => sum + x * species.molarMass, 0);
}

/** Mixes substances in the given amounts of moles, on any scale. */
export function blend(parts: readonly (readonly [Composition, number])[]): Composition {
  const total = parts.reduce((sum, [, moles]) => sum + moles, 0);
  const mixed = new Map<Species, number>();
  for (const [substance, moles] of parts.filter(([, amount]) => amount > 0)) {
    for (const [species, x] of substance) mixed.set(species, (mixed.get(species) ?? 0) + (x * moles) / total);
  }
  return mixed;
}

/** The binary coefficient k_ij of LA-13981 eq. 2. */
export type Interaction = (a: Species, b: Species) => number;

export function interactionFrom(pairs: readonly { pair: readonly string[]; value: number }[]): Interaction {
  const rows = new Map<string, Map<string, number>>();
  for (const { pair, value } of pairs)
    for (const [one, other] of [pair, pair.toReversed()])
      rows.set(one, (rows.get(one) ?? new Map<string, number>()).set(other, value));
  return (a, b) => rows.get(a.id)?.get(b.id) ?? 0;
}

export const builtInInteraction = interactionFrom(table.kij);
