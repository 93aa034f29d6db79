// The species of a Cantera YAML file. Its reactions and transport data are passed over.

import { distance } from 'fastest-levenshtein';
import * as z from 'zod';
import { round } from '../../../format.js';
import type { Fits } from '../../../thermo/eos/ideal-gas.js';
import { CUBIC_MODELS } from '../../../thermo/eos/models.js';
import { MOLAR_GAS_CONSTANT as R } from '../../../thermo/gas.js';
import { quote, type Path } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { validate } from '../../schema/validate.js';
import { CaseSource } from '../../source.js';
import { isBare } from '../../units.js';
import { numberFrom } from '../lines.js';
import { fileOf, readPhases, weightsIn, type Phase } from './cantera-phases.js';
import { isMap, itemsAt, measureAt } from './cantera-units.js';
import { fromElements, type Weights } from './elements.js';
import {
  isCriticalSlip,
  LONG_FILE,
  NO_GAS,
  orFault,
  type Critical,
  type Entry,
  type SpeciesFile,
} from './entry.js';
import { ALL_TEMPERATURES, ATMOSPHERE, fitsFrom, FORMS, type Form } from './fits.js';

const NO_SPECIES = 'holds no species. It should be Cantera YAML or CHEMKIN thermodynamic data.';

/** Writers of YAML 1.1 put quotes round a number such as 1.3e6. */
const number = z.preprocess(
  (value) => (Number.isNaN(numberFrom(value)) ? value : numberFrom(value)),
  z.number(),
);
const positive = number.pipe(z.number().positive('must be positive.'));
const atoms = z.record(z.string(), number);
const ROWS = new Map(
  Object.entries(FORMS).map(([form, { count, holds }]) => [
    form,
    z.array(z.array(number).length(count, `must hold ${holds}.`)).min(1, 'holds no polynomial.'),
  ]),
);

/** Redlich and Kwong's a is often written without its root of a kelvin. */
const CUBICS = new Map([
  ['peng-robinson', ['Pa*m^6/mol^2']],
  ['redlich-kwong', ['Pa*m^6/mol^2*K^0.5', 'Pa*m^6/mol^2']],
]);
const CONDENSED = /^(constant-volume|.*-temperature-polynomial|hkft|liquid-water.*|ions-from-neutral.*)$/;

/** Cantera lets a map hold any further keys, so only one that is nearly a key that counts is a mistake. */
function checkSpelling(source: CaseSource, path: Path, keys: readonly string[]): void {
  const map = source.raw(path);
  if (!isMap(map)) throw source.error(path, `must be a map, not ${quote(map)}.`);
  const plain = (key: string): string => key.slice(0, 64).toLowerCase().replace(/[-_ ]/g, '');
  for (const given of Object.keys(map).filter((key) => !keys.includes(key))) {
    const meant = keys.find(
      (key) => !(key in map) && distance(plain(key), plain(given)) <= Math.min(Math.floor(key.length / 5), 2),
    );
    if (meant) throw source.error([...path, given], `is no key of Cantera's. Write "${meant}".`);
  }
}

function modelAt(source: CaseSource, path: Path): string {
  return validate(source, z.string(), [...path, 'model']).toLowerCase();
}

function readThermo(source: CaseSource, path: Path, refuse: Entry['refuse']): Fits {
  const measure = (key: string, unit: string, otherwise: number): number =>
    source.raw([...path, key]) === undefined ? otherwise : measureAt(source, [...path, key], unit);
  checkSpelling(source, path, ['units', 'reference-pressure', 'T0', 'h0', 's0', 'cp0', 'T-min', 'T-max']);
  const model = modelAt(source, path);
  const pressure = measure('reference-pressure', 'Pa', ATMOSPHERE);
  if (!(pressure > 0)) throw source.error([...path, 'reference-pressure'], 'must be positive.');
  if (model === 'constant-cp') {
    const T = measure('T0', 'K', 298.15);
    if (!(T > 0)) throw source.error([...path, 'T0'], 'must be positive.');
    const [cp, h, s] = [measure('cp0', 'J/mol/K', 0), measure('h0', 'J/mol', 0), measure('s0', 'J/mol/K', 0)];
    const [coldest, hottest] = ALL_TEMPERATURES;
    const ranges = [
      Math.max(measure('T-min', 'K', 0), coldest),
      Math.min(measure('T-max', 'K', hottest), hottest),
    ];
    const row = [cp, 0, 0, 0, 0, h - cp * T, s - cp * Math.log(T)].map((value) => value / R);
    return fitsFrom('nasa7', ranges, [row], pressure);
  }
  const rows = ROWS.get(model);
  if (!rows)
    throw refuse(
      `has the thermo model ${quote(source.raw([...path, 'model']))}. Those that are read are NASA7, NASA9, Shomate and constant-cp.`,
    );
  const bounds = itemsAt(source, [...path, 'temperature-ranges']);
  if (bounds.length === 0) throw source.error([...path, 'temperature-ranges'], 'is missing. Add it.');
  const ranges = bounds.map((place) => measureAt(source, place, 'K'));
  return fitsFrom(model as Form, ranges, validate(source, rows, [...path, 'data']), pressure);
}

function positiveAt(source: CaseSource, path: Path, ...units: string[]): number {
  const value = measureAt(source, path, ...units);
  if (!(value > 0)) throw source.error(path, `must be positive, not ${quote(source.raw(path))}.`);
  return value;
}

function omegaAt(source: CaseSource, path: Path): number | undefined {
  return validate(source, number.optional(), [...path, 'acentric-factor']);
}

function readCritical(source: CaseSource, path: Path): Critical {
  checkSpelling(source, path, ['units', 'critical-temperature', 'critical-pressure', 'acentric-factor']);
  const place = [...path, 'critical-pressure'];
  const [Tc, Pc] = [
    positiveAt(source, [...path, 'critical-temperature'], 'K'),
    positiveAt(source, place, 'Pa'),
  ];
  if (isCriticalSlip({ Tc, Pc }) && isBare(source.raw(place)))
    throw source.error(
      place,
      `comes to ${round(Pc, 6)} Pa, and no substance has so low a critical pressure. Write its unit after it.`,
    );
  return { Tc, Pc, omega: omegaAt(source, path) };
}

/** Where an a stands. Cantera lets Redlich and Kwong's have a second part, which grows with T. */
function constantPart(source: CaseSource, path: Path, cure: string): Path {
  const [first = path, ...others] = itemsAt(source, path);
  if (others.some((place) => parseFloat(String(source.raw(place))) !== 0))
    throw source.error(path, `has a part that varies with T, which no cubic here has. ${cure}`);
  return first;
}

/** The critical point at which a cubic has the given a and b. Redlich and Kwong's a is that at 1 K. */
function impliedCritical(source: CaseSource, path: Path, eos: string, units: string[]): Critical {
  checkSpelling(source, path, ['units', 'a', 'b', 'acentric-factor', 'binary-a']);
  const omega = omegaAt(source, path);
  if ((source.raw([...path, 'a']) ?? source.raw([...path, 'b'])) === undefined) return { omega };
  const cure = 'Give the Tc and Pc of this species under gas.species.';
  const a = positiveAt(source, constantPart(source, [...path, 'a'], cure), ...units);
  const b = positiveAt(source, [...path, 'b'], 'm^3/mol');
  const { omegaA, omegaB, fades } = CUBIC_MODELS[eos];
  const Tc = ((a * omegaB) / (b * R * omegaA)) ** (fades ? 2 / 3 : 1);
  return { Tc, Pc: (omegaB * R * Tc) / b, omega };
}

function readCubics(source: CaseSource, path: Path): Pick<Entry, 'implied' | 'crossAttractions'> {
  const found: Required<ReturnType<typeof readCubics>> = { implied: {}, crossAttractions: {} };
  for (const place of itemsAt(source, path)) {
    const eos = modelAt(source, place);
    const units = CUBICS.get(eos);
    if (eos === 'ideal-gas' || CONDENSED.test(eos)) continue;
    if (!units)
      throw source.error([...place, 'model'], 'is not known. Write Peng-Robinson or Redlich-Kwong.');
    found.implied[eos] ??= orFault(() => impliedCritical(source, place, eos, units));
    const others = validate(source, z.record(z.string(), z.unknown()).optional(), [...place, 'binary-a']);
    const pairWith = (other: string): number =>
      measureAt(
        source,
        constantPart(source, [...place, 'binary-a', other], 'Give gas.kij instead.'),
        ...units,
      );
    found.crossAttractions[eos] ??= new Map(
      Object.keys(others ?? {}).map((other) => [other, orFault(() => pairWith(other))]),
    );
  }
  return found;
}

/** Without a phase to say so, a species is a gas unless its name or its keys are those of a liquid, a solid or a surface. */
function looksCondensed(source: CaseSource, path: Path, name: string): boolean {
  const models = itemsAt(source, [...path, 'equation-of-state']).map((place) =>
    source.raw([...place, 'model']),
  );
  return (
    /\((L|cr|gr|aq|liq)\)$|[A-Z].*\([sl]\)$/.test(name) ||
    source.raw([...path, 'sites']) !== undefined ||
    (models.length > 0 && models.every((model) => CONDENSED.test(String(model).toLowerCase())))
  );
}

function readSpecies(
  source: CaseSource,
  path: Path,
  name: string,
  phase: Phase | undefined,
  usual: Weights,
): Entry {
  const refuse = (message: string): Error => source.error(path, `${name} ${message}`);
  const part = <Value>(key: string, read: (place: Path) => Value): Value | Error | undefined =>
    source.raw([...path, key]) === undefined ? undefined : orFault(() => read([...path, key]));
  const slip = orFault(() => {
    checkSpelling(source, path, [
      'units',
      'composition',
      'molecular-weight',
      'thermo',
      'critical-parameters',
      'equation-of-state',
    ]);
  });
  const elements = part('composition', (place) =>
    fromElements(Object.entries(validate(source, atoms, place)), phase?.weights ?? usual, refuse),
  ) ?? { molarMass: part('molecular-weight', (place) => validate(source, positive, place) / 1000) };
  const cubics = part('equation-of-state', (place) => readCubics(source, place));
  const isGas = phase ? phase.isGas : !looksCondensed(source, path, name);
  return {
    name,
    ...(elements instanceof Error ? { molarMass: elements } : elements),
    fits: slip ?? (isGas ? part('thermo', (place) => readThermo(source, place, refuse)) : refuse(NO_GAS)),
    critical: slip ?? part('critical-parameters', (place) => readCritical(source, place)),
    ...(cubics instanceof Error ? { critical: cubics } : cubics),
    refuse,
  };
}

export function readCantera(text: string, file: string): SpeciesFile {
  const source = new CaseSource(text, file, NO_SPECIES);
  const weights = weightsIn(source, 'elements');
  // Of the phases that hold a species, a gas has the say.
  const phases = readPhases(source, weights).sort((a, b) => Number(b.isGas) - Number(a.isGas));
  const selections = phases.flatMap((phase) => phase.species.map((selection) => ({ ...selection, phase })));
  const sections = new Set([...selections.map(({ section }) => section), 'species']);
  const places = [...sections].flatMap((section) => itemsAt(source, [section]));
  if (places.length > LIMITS.speciesInFile) throw source.error(places[0].slice(0, 1), LONG_FILE);

  const found: SpeciesFile = { entries: [], unread: [], imports: [] };
  for (const path of places) {
    const given = source.raw([...path, 'name']);
    if (typeof given !== 'string' && typeof given !== 'number') {
      if (found.unread.length === 0)
        found.unread.push(source.error(path, 'is a species without a name. Add one.'));
      continue;
    }
    const name = String(given).trim();
    const holder = selections.find(({ section, names }) => section === path[0] && (names?.has(name) ?? true));
    found.entries.push(readSpecies(source, path, name, holder?.phase, weights));
  }
  for (const selection of selections) {
    const other = fileOf(selection);
    if (other === undefined || !selection.phase.isGas) continue;
    const refusal = source.error(
      selection.path,
      `takes species from ${quote(other)}, which is not read. Add that file to speciesFile.`,
    );
    const entries = [...(selection.names ?? [])].map((name) => ({
      name,
      fits: refusal,
      refuse: () => refusal,
    }));
    found.imports.push({ file: other, entries, refusal });
  }
  if (found.entries.length + found.imports.length === 0)
    throw found.unread.at(0) ?? source.error([], NO_SPECIES);
  return found;
}
