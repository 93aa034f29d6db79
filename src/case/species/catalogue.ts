import { round } from '../../format.js';
import { CUBIC_MODELS } from '../../thermo/models.js';
import { AIR, builtInSpecies, type Composition, type Species } from '../../thermo/species.js';
import { quote, suggest, type Locator, type Path } from '../errors.js';
import { LIMITS } from '../limits.js';
import { LONG_NAME, RESERVED_NAME } from '../sizes.js';
import { readCantera } from './cantera.js';
import { readChemkin } from './chemkin.js';
import { checkValues, joined, type Critical, type Entry } from './entry.js';

export function readSpeciesFile(text: string, file: string): Entry[] {
  const entries =
    /\.(ya?ml|json)$/i.test(file) || /^species\s*:/m.test(text)
      ? readCantera(text, file)
      : readChemkin(text, file);
  // Of two entries of one name the first counts, as in CHEMKIN.
  return [...new Map(entries.toReversed().map((entry) => [entry.name, entry])).values()].reverse();
}

/** All that is known under one name: a built-in species, and the entries that lie over it. */
interface Listing {
  names: string[];
  builtIn?: Species;
  entries: Entry[];
  resolved?: Species;
}

/** Finds species by name. Later entries lie over earlier ones, and all of them over the built-in table. */
export class Catalogue {
  private readonly listings: Listing[] = builtInSpecies.map((builtIn) => ({
    names: [builtIn.id, ...builtIn.aliases],
    builtIn,
    entries: [],
  }));

  /** By the names that they were asked for under. */
  private readonly asked = new Map<string, Species>();
  private resolved = 0;

  constructor(
    entries: readonly Entry[],
    private readonly eos: string,
    private readonly at: Locator,
  ) {
    const builtIn = new Map(
      this.listings.flatMap((listing) => listing.names.map((name) => [name.toLowerCase(), listing] as const)),
    );
    const own = new Map<string, Listing>();
    for (const entry of entries) {
      const twin = builtIn.get(entry.name.toLowerCase());
      // Cobalt is not carbon monoxide.
      const isTwin =
        twin?.builtIn &&
        (entry.name === twin.builtIn.id ||
          Math.abs((entry.molarMass ?? twin.builtIn.molarMass) / twin.builtIn.molarMass - 1) < 0.01);
      let listing = isTwin ? twin : own.get(entry.name);
      if (!listing) {
        this.listings.push((listing = { names: [entry.name], entries: [] }));
        own.set(entry.name, listing);
      }
      listing.entries.push(entry);
    }
  }

  /** The species that have been asked for and that differ from the built-in ones. */
  get ownSpecies(): Species[] {
    return this.listings.flatMap(({ entries, resolved }) =>
      resolved && entries.length > 0 ? [resolved] : [],
    );
  }

  /** By its name, a common name or its formula, in any letter case. */
  species(name: string, path: Path): Species {
    const known = this.asked.get(name);
    if (known) return known;
    const listing = this.find(name, path);
    if (listing) {
      this.asked.set(name, (listing.resolved ??= this.resolve(listing, path)));
      return listing.resolved;
    }
    throw this.at.error(
      path,
      `${quote(name)} is not a known species. ${suggest(name, ['air', ...this.listings.flatMap(({ names }) => names)])}`,
    );
  }

  /** A species, or air. */
  substance(name: string, path: Path): Composition {
    const parts = /^(dry )?air$/i.test(name.trim()) && !this.find(name, path) ? AIR : { [name]: 1 };
    return new Map(Object.entries(parts).map(([id, x]) => [this.species(id, path), x]));
  }

  private find(name: string, path: Path): Listing | undefined {
    const lower = name.trim().toLowerCase();
    const tests = [
      ({ names }: Listing) => names[0] === name,
      ({ names }: Listing) => names.some((known) => known.toLowerCase() === lower),
      ({ builtIn, entries }: Listing) =>
        [builtIn, ...entries].some((source) => source?.formula?.toLowerCase() === lower),
    ];
    const found = tests.map((test) => this.listings.filter(test)).find(({ length }) => length > 0) ?? [];
    if (found.length > 1)
      throw this.at.error(
        path,
        `${quote(name)} fits several species. Name one of: ${found
          .slice(0, 8)
          .map(({ names }) => names[0])
          .join(', ')}.`,
      );
    return found.at(0);
  }

  private resolve({ names: [id, ...aliases], builtIn, entries }: Listing, path: Path): Species {
    if (++this.resolved > LIMITS.species)
      throw this.at.error(
        path,
        `brings the species in use to more than ${LIMITS.species}. Leave out the traces.`,
      );
    if (id.length > LIMITS.name) throw this.at.error(path, LONG_NAME);
    if (id === '__proto__') throw this.at.error(path, RESERVED_NAME);
    const newest = entries.toReversed();
    const blocked = newest.find(({ obstacle }) => obstacle);
    if (blocked) throw blocked.refuse(`${blocked.obstacle ?? ''}.`);
    newest.forEach(checkValues);
    const fitted = newest.find(({ fits }) => fits);
    const fits = fitted?.fits ? joined(fitted.fits, fitted.refuse) : builtIn;
    const { molarMass, formula = builtIn?.formula ?? id } =
      newest.find((entry) => entry.molarMass) ?? builtIn ?? {};
    if (!fits || !molarMass)
      throw this.at.error(
        path,
        `${id} has no ${fits ? 'molar mass' : 'heat capacity'}. Add one under gas.species, or add a file that has it.`,
      );

    // Constants fitted for another cubic are the last resort.
    const sources: (Critical | undefined)[] = [
      ...newest.flatMap(({ implied, critical }) => [implied?.[this.eos.replace(/-78$/, '')], critical]),
      builtIn,
      ...newest.flatMap(({ implied }) => Object.values(implied ?? {})),
    ];
    const [Tc, Pc, omega] = (['Tc', 'Pc', 'omega'] as const).map(
      (key) => sources.find((source) => source?.[key] !== undefined)?.[key] ?? NaN,
    );
    if (this.eos !== 'ideal') {
      const model = CUBIC_MODELS[this.eos];
      if (Number.isNaN(Tc + Pc + (model.slope ? omega : 0))) {
        const lack = Number.isNaN(Tc + Pc) ? 'critical data' : 'acentric factor';
        throw this.at.error(
          path,
          `${id} has no ${lack}, which ${model.label} needs. Give its Tc, Pc and omega under gas.species, or use "eos: ideal".`,
        );
      }
      if (builtIn && Math.abs(Tc / builtIn.Tc - 1) > 0.05) {
        this.at.warn(
          path,
          `the data given for ${id} put its critical temperature at ${round(Tc)} K, but it is ${round(builtIn.Tc)} K.`,
        );
      }
      for (const { caveat } of newest) if (caveat) this.at.warn(path, caveat);
    }
    return { id, aliases, formula, molarMass, Tc, Pc, omega, ranges: fits.ranges, nasa7: fits.nasa7 };
  }
}
