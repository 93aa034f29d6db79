// The species of a Cantera YAML file. Its phases and reactions are passed over.

import * as z from 'zod';
import { MOLAR_GAS_CONSTANT as R } from '../../thermo/gas.js';
import { CUBIC_MODELS } from '../../thermo/models.js';
import { quote, type Path } from '../errors.js';
import { LIMITS } from '../limits.js';
import { CaseSource } from '../source.js';
import { validate } from '../validate.js';
import { atOneBar, fromElements, LONG_FILE, type Critical, type Entry } from './entry.js';

/** Writers of YAML 1.1 put quotes round a number such as 1.3e6. */
const number = z.preprocess(
  (value) =>
    typeof value === 'string' && /\d/.test(value) && Number.isFinite(Number(value)) ? Number(value) : value,
  z.number(),
);
const measure = z.union([z.number(), z.string()]);
const units = z.record(z.string(), z.unknown()).optional();
const equationOfState = z.object({
  model: z.string(),
  units,
  a: z.union([measure, z.array(measure)]).optional(),
  b: measure.optional(),
  'acentric-factor': number.optional(),
  'binary-a': z.unknown().optional(),
});
const species = z.object({
  name: z.union([z.string(), z.number()]).transform(String),
  units,
  composition: z.record(z.string(), number).optional(),
  'molecular-weight': number.pipe(z.number().positive()).optional(),
  thermo: z
    .object({
      model: z.string(),
      'temperature-ranges': z.array(number).optional(),
      data: z.unknown().optional(),
    })
    .optional(),
  'critical-parameters': z
    .object({
      'critical-temperature': measure,
      'critical-pressure': measure,
      'acentric-factor': number.optional(),
    })
    .optional(),
  'equation-of-state': z.union([equationOfState, z.array(equationOfState)]).optional(),
});
const document = z.object({ units, species: z.array(species) });
const polynomials = z
  .array(z.array(number).length(7, 'must hold seven coefficients.'))
  .min(1, 'holds no polynomial.');

/** Each unit's size, and its powers of pressure, length and quantity. */
const UNITS = new Map(
  Object.entries({
    K: [1, 0, 0, 0],
    Pa: [1, 1, 0, 0],
    kPa: [1e3, 1, 0, 0],
    MPa: [1e6, 1, 0, 0],
    bar: [1e5, 1, 0, 0],
    atm: [101325, 1, 0, 0],
    m: [1, 0, 1, 0],
    cm: [1e-2, 0, 1, 0],
    mm: [1e-3, 0, 1, 0],
    L: [1e-3, 0, 3, 0],
    l: [1e-3, 0, 3, 0],
    J: [1, 1, 3, 0],
    N: [1, 1, 2, 0],
    mol: [1, 0, 0, 1],
    gmol: [1, 0, 0, 1],
    kmol: [1e3, 0, 0, 1],
  }),
);
const MODELS = new Map([
  ['Peng-Robinson', 'peng-robinson'],
  ['Redlich-Kwong', 'redlich-kwong'],
]);

/** A positive value in Pa, m and mol. A bare number is in the file's own units. */
function inSI(
  value: number | string,
  powers: number[],
  declared: Record<string, unknown>,
  refuse: (message: string) => Error,
): number {
  const system = [declared.pressure ?? 'Pa', declared.length ?? 'm', declared.quantity ?? 'kmol'].map(
    (name) => (typeof name === 'string' ? name : quote(name)),
  );
  const [digits, ...rest] = String(value).trim().split(/\s+/);
  const unit =
    rest.join('') || system.flatMap((name, k) => (powers[k] === 0 ? [] : `${name}^${powers[k]}`)).join('*');
  let size = Number(digits);
  const found = [0, 0, 0];
  for (const [, operator, name, exponent] of unit.matchAll(/([*/]?)([^*/^]+)(?:\^([-\d.]+))?/g)) {
    const [factor, ...dimensions] = UNITS.get(name) ?? [NaN];
    const power = (operator === '/' ? -1 : 1) * Number(exponent || 1);
    size *= factor ** power;
    dimensions.forEach((dimension, k) => (found[k] += dimension * power));
  }
  if (size > 0 && size < Infinity && String(found) === String(powers)) return size;
  throw refuse(
    `${quote(`${digits} ${unit}`.trim())} is not a positive value in known units of the right kind. They are made of: ${[...UNITS.keys()].join(', ')}.`,
  );
}

/** The critical point at which a cubic has the given a and b. Redlich and Kwong's a is that at 1 K. */
function impliedCritical(eos: string, a: number, b: number): Critical {
  const { omegaA, omegaB, fades } = CUBIC_MODELS[eos];
  const Tc = ((a * omegaB) / (b * R * omegaA)) ** (fades ? 2 / 3 : 1);
  return { Tc, Pc: (omegaB * R * Tc) / b };
}

export function readCantera(text: string, file: string): Entry[] {
  const source = new CaseSource(
    text,
    file,
    'holds no species. It should be Cantera YAML or CHEMKIN thermodynamic data.',
  );
  if (Number(source.raw(['species', 'length'])) > LIMITS.speciesInFile)
    throw source.error(['species'], LONG_FILE);
  const parsed = validate(source, document);
  return parsed.species.map((given, index) => {
    const path = ['species', index];
    const at =
      (...keys: Path) =>
      (message: string): Error =>
        source.error([...path, ...keys], message);
    const declared = { ...parsed.units, ...given.units };
    const { name, composition, thermo, 'critical-parameters': critical, 'molecular-weight': weight } = given;
    const entry: Entry = {
      name,
      ...(composition ? fromElements(Object.entries(composition)) : weight && { molarMass: weight / 1000 }),
      refuse: (message) => at()(`${name} ${message}`),
    };
    if (thermo?.model === 'NASA7') {
      entry.fits = {
        ranges: thermo['temperature-ranges'] ?? [],
        nasa7: validate(source, polynomials, [...path, 'thermo', 'data']).map(atOneBar),
      };
    } else if (thermo) entry.obstacle = `has the thermo model ${quote(thermo.model)}, and only NASA7 is read`;
    if (critical) {
      entry.critical = {
        Tc: inSI(
          critical['critical-temperature'],
          [0, 0, 0],
          declared,
          at('critical-parameters', 'critical-temperature'),
        ),
        Pc: inSI(
          critical['critical-pressure'],
          [1, 0, 0],
          declared,
          at('critical-parameters', 'critical-pressure'),
        ),
        omega: critical['acentric-factor'],
      };
    }
    for (const cubic of [given['equation-of-state'] ?? []].flat()) {
      const eos = MODELS.get(cubic.model);
      const [a, slope = 0] = [cubic.a ?? []].flat();
      if (!eos || (cubic.a ?? cubic.b) === undefined) continue;
      const refuse = at('equation-of-state');
      if (cubic.a === undefined || cubic.b === undefined) throw refuse('has only one of a and b. Give both.');
      if (parseFloat(String(slope)) !== 0 || cubic['binary-a'] !== undefined) {
        entry.caveat = `${name}: its binary-a, and any part of its a that varies with T, are not read. Binary coefficients go under gas.kij.`;
        if (parseFloat(String(slope)) !== 0) continue;
      }
      const own = { ...declared, ...cubic.units };
      const point = impliedCritical(
        eos,
        inSI(a, [1, 6, -2], own, refuse),
        inSI(cubic.b, [0, 3, -1], own, refuse),
      );
      entry.implied = { ...entry.implied, [eos]: { ...point, omega: cubic['acentric-factor'] } };
    }
    return entry;
  });
}
