import table from './species.json';

export interface Species {
  id: string;
  aliases: string[];
  formula: string;
  /** In kg/mol. */
  molarMass: number;
  Tc: number;
  Pc: number;
  /** Acentric factor. */
  omega: number;
  /** The temperatures that bound the polynomials, in rising order. */
  ranges: number[];
  /** NASA's seven coefficients for each range. */
  nasa7: number[][];
}

/** Mole fractions that sum to 1. */
export type Composition = ReadonlyMap<Species, number>;

export const builtInSpecies: readonly Species[] = table.species;

function namesOf(species: Species): string[] {
  return [species.id, species.formula, ...species.aliases];
}

/** Every name that `findSubstance` knows. */
export const substanceNames: readonly string[] = ['air', ...builtInSpecies.flatMap(namesOf)];

export function findSpecies(name: string): Species | undefined {
  const wanted = name.toLowerCase();
  return builtInSpecies.find((species) => namesOf(species).some((n) => n.toLowerCase() === wanted));
}

/** A species, or air, by formula or common name in any letter case. */
export function findSubstance(name: string): Composition | undefined {
  const species = findSpecies(name);
  if (species) return new Map([[species, 1]]);
  if (!/^(dry )?air$/i.test(name)) return undefined;
  const air: Record<string, number | undefined> = table.air;
  return new Map(builtInSpecies.flatMap((s) => (s.id in air ? [[s, air[s.id] ?? 0]] : [])));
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
  return (a, b) =>
    a === b ? 0 : (pairs.find(({ pair }) => pair.includes(a.id) && pair.includes(b.id))?.value ?? 0);
}

export const builtInInteraction = interactionFrom(table.kij);
