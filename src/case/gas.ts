import { pengRobinson } from '../thermo/cubic.js';
import type { Gas } from '../thermo/gas.js';
import { Mixture } from '../thermo/mixture.js';
import { PerfectGas } from '../thermo/perfect.js';
import {
  blend,
  findSpecies,
  findSubstance,
  interactionFrom,
  molarMassOf,
  substanceNames,
  type Composition,
  type Interaction,
} from '../thermo/species.js';
import { quote, suggest, type Locator, type Path } from './errors.js';
import type { Settings } from './schema.js';

const AIR_LIKE = { gamma: 1.4, molarMass: 0.02896 };

/** Builds the gas, and fills the defaults of a perfect one into `settings`. */
export function readGas(settings: Settings['gas'], at: Locator): Gas {
  const { eos, moles, masses, kij } = settings;
  if (eos === undefined) {
    const stray = (['moles', 'masses', 'kij'] as const).find((key) => settings[key] !== undefined);
    if (stray)
      throw at.error(['gas', stray], 'needs an equation of state. Add "eos: peng-robinson" or "eos: ideal".');
    return new PerfectGas((settings.gamma ??= AIR_LIKE.gamma), (settings.molarMass ??= AIR_LIKE.molarMass));
  }
  const stray = (['gamma', 'molarMass'] as const).find((key) => settings[key] !== undefined);
  if (stray)
    throw at.error(
      ['gas', stray],
      'is for a perfect gas; with eos it comes from the species. Remove it, or remove eos.',
    );
  const amounts = moles ?? masses;
  if (amounts === undefined)
    throw at.error(['gas'], 'names no species. Add moles or masses, as in "moles: { N2: 79, O2: 21 }".');
  if (moles !== undefined && masses !== undefined)
    throw at.error(['gas', 'masses'], 'stands beside moles. Give only one of them.');
  if (eos === 'ideal' && kij) throw at.error(['gas', 'kij'], 'means nothing to an ideal gas. Remove it.');
  const composition = readComposition(amounts, moles === undefined ? 'masses' : 'moles', at);
  return new Mixture(
    composition,
    eos === 'ideal' ? undefined : pengRobinson,
    kij && readInteraction(kij, at),
  );
}

function unknownSpecies(name: string, path: Path, at: Locator): Error {
  return at.error(path, `${quote(name)} is not a known species. ${suggest(name, substanceNames)}`);
}

function readComposition(
  amounts: string | Record<string, number>,
  basis: 'moles' | 'masses',
  at: Locator,
): Composition {
  const entries = Object.entries(typeof amounts === 'string' ? { [amounts]: 1 } : amounts);
  const parts = entries.map(([name, amount]): [Composition, number] => {
    const substance = findSubstance(name);
    if (!substance) throw unknownSpecies(name, ['gas', basis, name], at);
    return [substance, basis === 'moles' ? amount : amount / molarMassOf(substance)];
  });
  if (!parts.some(([, amount]) => amount > 0))
    throw at.error(['gas', basis], 'holds no gas. Give some species an amount above 0.');
  return blend(parts);
}

function readInteraction(rows: [string, string, number][], at: Locator): Interaction {
  const seen = new Set<string>();
  const pairs = rows.map(([one, other, value], k) => {
    const path = ['gas', 'kij', k];
    const pair = [one, other].map((name) => {
      const species = findSpecies(name);
      if (!species) throw unknownSpecies(name, path, at);
      return species.id;
    });
    const label = pair.sort().join(' and ');
    if (pair[0] === pair[1]) throw at.error(path, 'names one species twice. Name two different ones.');
    if (seen.has(label)) throw at.error(path, `${label} already have a coefficient. Remove one of the two.`);
    if (Math.abs(value) >= 1)
      throw at.error(path, `${value} is no binary coefficient. They lie between -1 and 1.`);
    seen.add(label);
    return { pair, value };
  });
  return interactionFrom(pairs);
}
