import { round } from '../format.js';
import { total } from '../numerics/integrate.js';
import { covolumeOf, type CubicRules } from '../thermo/cubic.js';
import { MOLAR_GAS_CONSTANT, type Gas } from '../thermo/gas.js';
import { Mixture } from '../thermo/mixture.js';
import { CUBIC_MODELS } from '../thermo/models.js';
import { PerfectGas } from '../thermo/perfect.js';
import {
  blend,
  builtInInteraction,
  builtInShift,
  interactionFrom,
  molarMassOf,
  type Composition,
  type Interaction,
  type Species,
} from '../thermo/species.js';
import type { Locator, Path } from './errors.js';
import { gasSchema, storedMolarMass, type Amounts, type GasSettings } from './gas-schema.js';
import { CaseSource } from './source.js';
import { Catalogue, readSpeciesFile } from './species/catalogue.js';
import type { Entry } from './species/entry.js';
import { readNamedFile, type ReadFile } from './text.js';
import { toSI } from './units.js';
import { validate } from './validate.js';

const AIR_LIKE = { gamma: 1.4, molarMass: 0.02896 };
const NEEDS_EOS = 'needs an equation of state. Add "eos: peng-robinson" or "eos: ideal" under gas.';
/** A constant heat capacity holds at any temperature. */
const ALL_TEMPERATURES = [1e-6, 1e9];

/** The `gas` of a case: a perfect gas, or the species and rules from which each state mixes its own. */
export class GasFamily {
  /** That of a state without a composition of its own. */
  readonly usual: Gas | undefined;
  private readonly catalogue: Catalogue | undefined;
  private readonly rules: CubicRules | undefined;

  /** Fills the defaults of a perfect gas into `settings`. */
  constructor(
    private readonly settings: GasSettings,
    private readonly at: Locator,
    readFile?: ReadFile,
  ) {
    const { eos } = settings;
    const refuseAny = (keys: (keyof GasSettings)[], message: string): void => {
      const stray = keys.find((key) => settings[key] !== undefined && settings[key] !== false);
      if (stray) throw at.error(['gas', stray], message);
    };
    if (eos === undefined) {
      refuseAny(['moles', 'masses', 'kij', 'species', 'speciesFile', 'volumeShift'], NEEDS_EOS);
      this.usual = new PerfectGas(
        (settings.gamma ??= AIR_LIKE.gamma),
        toSI((settings.molarMass ??= AIR_LIKE.molarMass), 'molar mass'),
      );
      return;
    }
    refuseAny(
      ['gamma', 'molarMass'],
      'is for a perfect gas; with eos it comes from the species. Remove it, or remove eos.',
    );
    if (eos === 'ideal') refuseAny(['kij', 'volumeShift'], 'means nothing to an ideal gas. Remove it.');
    const files = [settings.speciesFile ?? []]
      .flat()
      .flatMap((file) => readSpeciesFile(readNamedFile(file, ['gas', 'speciesFile'], at, readFile), file));
    const catalogue = (this.catalogue = new Catalogue([...files, ...inlineEntries(settings, at)], eos, at));
    if (eos !== 'ideal') {
      const interaction = settings.kij ? readInteraction(settings.kij, catalogue, at) : builtInInteraction;
      this.rules = {
        model: CUBIC_MODELS[eos],
        interaction,
        shift: readShifts(eos, settings.volumeShift, catalogue, at),
      };
    }
    this.usual = (settings.moles ?? settings.masses) === undefined ? undefined : this.of(settings, ['gas']);
  }

  /** The gas of a state, which may have a composition of its own. */
  of({ moles, masses }: { moles?: Amounts; masses?: Amounts }, path: Path): Gas {
    const { at, catalogue } = this;
    const amounts = moles ?? masses;
    const basis = moles === undefined ? 'masses' : 'moles';
    if (amounts === undefined) {
      if (this.usual) return this.usual;
      throw at.error(
        path,
        'names no species. Add moles or masses, as in "moles: { N2: 79, O2: 21 }", here or under gas.',
      );
    }
    if (!catalogue) throw at.error([...path, basis], NEEDS_EOS);
    if (moles !== undefined && masses !== undefined)
      throw at.error([...path, 'masses'], 'stands beside moles. Give only one of them.');
    const parts = Object.entries(typeof amounts === 'string' ? { [amounts]: 1 } : amounts).map(
      ([name, amount]): [Composition, number] => {
        const substance = catalogue.substance(
          name,
          typeof amounts === 'string' ? [...path, basis] : [...path, basis, name],
        );
        return [substance, basis === 'moles' ? amount : amount / molarMassOf(substance)];
      },
    );
    if (!parts.some(([, amount]) => amount > 0))
      throw at.error([...path, basis], 'holds no gas. Give some species an amount above 0.');
    const entries = typeof amounts === 'string' ? [] : Object.entries(amounts);
    const sum = total(entries.map(([, amount]) => amount));
    if (entries.length > 1 && [1, 100].every((whole) => Math.abs(sum / whole - 1) > 1e-6)) {
      const shares = entries.map(([name, amount]) => `${name} ${round(amount / sum, 5)}`);
      at.note(
        [...path, basis],
        `the amounts sum to ${round(sum, 7)}, and are rescaled to the ${basis === 'moles' ? 'mole' : 'mass'} fractions ${shares.join(', ')}.`,
      );
    }
    return new Mixture(blend(parts), this.rules);
  }

  /** Puts the species that were taken from files into the settings, so that they stand alone. */
  inlineFiles(): void {
    const { settings, catalogue } = this;
    if (!catalogue || settings.speciesFile === undefined) return;
    delete settings.speciesFile;
    const known = (values: Record<string, number>): object =>
      Object.fromEntries(Object.entries(values).filter(([, value]) => !Number.isNaN(value)));
    settings.species = Object.fromEntries(
      catalogue.ownSpecies.map(({ id, formula, molarMass, Tc, Pc, omega, ranges, nasa7 }) => [
        id,
        {
          formula,
          molarMass: storedMolarMass(molarMass),
          ...known({ Tc, Pc, omega }),
          nasa7: { ranges, data: nasa7 },
        },
      ]),
    );
  }
}

function inlineEntries({ species = {} }: GasSettings, at: Locator): Entry[] {
  return Object.entries(species).map(([name, given]) => {
    const { formula, gamma, cp, nasa7, Tc, Pc, omega } = given;
    const molarMass = given.molarMass === undefined ? undefined : toSI(given.molarMass, 'molar mass');
    const refuse = (message: string): Error => at.error(['gas', 'species', name], message);
    if ([gamma, cp, nasa7].filter((way) => way !== undefined).length > 1)
      throw refuse('gives its heat capacity twice. Keep one of gamma, cp and nasa7.');
    if (cp !== undefined && molarMass === undefined)
      throw refuse('gives cp, which needs molarMass beside it. Add that.');
    const constant =
      gamma === undefined ? ((cp ?? NaN) * (molarMass ?? NaN)) / MOLAR_GAS_CONSTANT : gamma / (gamma - 1);
    const flat = Number.isNaN(constant)
      ? undefined
      : { ranges: ALL_TEMPERATURES, nasa7: [[constant, 0, 0, 0, 0, -298.15 * constant, 0]] };
    return {
      name,
      formula,
      molarMass,
      fits: nasa7 ? { ranges: nasa7.ranges, nasa7: nasa7.data } : flat,
      critical: { Tc, Pc, omega },
      refuse,
    };
  });
}

function readInteraction(rows: [string, string, number][], catalogue: Catalogue, at: Locator): Interaction {
  const seen = new Set<string>();
  const pairs = rows.map(([one, other, value], k) => {
    const path = ['gas', 'kij', k];
    const pair = [one, other].map((name) => catalogue.species(name, path).id);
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

function readShifts(
  eos: string,
  given: GasSettings['volumeShift'],
  catalogue: Catalogue,
  at: Locator,
): CubicRules['shift'] {
  if (!given) return () => 0;
  const shifts = new Map<Species, number>();
  for (const [name, shift] of Object.entries(given === true ? {} : given)) {
    const path = ['gas', 'volumeShift', name];
    const species = catalogue.species(name, path);
    const b = covolumeOf(species, CUBIC_MODELS[eos]);
    if (Math.abs(shift) >= b)
      throw at.error(
        path,
        `must be smaller in size than the covolume, ${(b * 1e6).toFixed(1)} cm3/mol. A bare number is in m3/mol.`,
      );
    shifts.set(species, shift);
  }
  return (species) => {
    if (!shifts.has(species)) {
      const shift = builtInShift(eos, species.id);
      if (shift === undefined)
        at.warn(
          ['gas', 'volumeShift'],
          `${species.id} has no built-in shift, and gets none. Give one, as in "${species.id}: 0 cm3/mol".`,
        );
      shifts.set(species, shift ?? 0);
    }
    return shifts.get(species) ?? 0;
  };
}

export interface GasOptions {
  /** Fetches a species file. */
  readFile?: ReadFile;
  onWarning?: (warning: string) => void;
  /** Told how something was read, such as amounts that were rescaled. */
  onNotice?: (notice: string) => void;
}

/** A gas from what a case would have under `gas`. Throws a CaseError. */
export function loadGas(settings: object, { readFile, onWarning, onNotice }: GasOptions = {}): Gas {
  const source = CaseSource.of({ gas: settings }, '');
  const gas = new GasFamily(validate(source, gasSchema, ['gas']), source, readFile).usual;
  if (!gas) throw source.error(['gas'], 'names no species. Add moles or masses.');
  for (const warning of source.warnings) onWarning?.(warning);
  for (const notice of source.notices) onNotice?.(notice);
  return gas;
}
