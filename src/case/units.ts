import { roundTo15Digits } from '../format.js';
import { quote, suggest } from './errors.js';

export const ATMOSPHERE = 101325;
const PSI = 6894.757293168362;
const TORR = ATMOSPHERE / 760;

/** A factor, or a factor and then an offset, that gives SI. */
type Unit = number | readonly [number, number];

/** The first unit of each dimension is the one that a bare number has: SI, but for angles. */
const UNITS = {
  length: { m: 1, km: 1e3, cm: 1e-2, mm: 1e-3, um: 1e-6, in: 0.0254, ft: 0.3048 },
  area: { m2: 1, cm2: 1e-4, mm2: 1e-6, in2: 0.0254 ** 2, ft2: 0.3048 ** 2 },
  volume: {
    m3: 1,
    dm3: 1e-3,
    cm3: 1e-6,
    cc: 1e-6,
    mm3: 1e-9,
    L: 1e-3,
    mL: 1e-6,
    in3: 0.0254 ** 3,
    ft3: 0.3048 ** 3,
  },
  mass: { kg: 1, g: 1e-3, mg: 1e-6, t: 1e3, kt: 1e6, lb: 0.45359237 },
  time: { s: 1, ms: 1e-3, us: 1e-6, ns: 1e-9, min: 60 },
  pressure: {
    Pa: 1,
    hPa: 100,
    kPa: 1e3,
    MPa: 1e6,
    GPa: 1e9,
    bar: 1e5,
    bara: 1e5,
    mbar: 100,
    atm: ATMOSPHERE,
    torr: TORR,
    Torr: TORR,
    mmHg: 133.322387415,
    psi: PSI,
    psia: PSI,
    barg: [1e5, ATMOSPHERE],
    kPag: [1e3, ATMOSPHERE],
    psig: [PSI, ATMOSPHERE],
  },
  temperature: { K: 1, degC: [1, 273.15], degF: [5 / 9, (459.67 * 5) / 9], degR: 5 / 9 },
  density: { 'kg/m3': 1, 'g/cm3': 1e3, 'g/m3': 1e-3, 'g/L': 1, 'kg/L': 1e3, 'lb/ft3': 16.018463373960138 },
  speed: { 'm/s': 1, 'km/s': 1e3, 'cm/s': 1e-2, 'mm/s': 1e-3, 'km/h': 1 / 3.6, 'ft/s': 0.3048, mph: 0.44704 },
  'molar volume': { 'm3/mol': 1, 'cm3/mol': 1e-6, 'L/mol': 1e-3, 'm3/kmol': 1e-3 },
  'specific energy': { 'J/kg': 1, 'kJ/kg': 1e3, 'MJ/kg': 1e6 },
  'heat capacity': { 'J/kg/K': 1, 'kJ/kg/K': 1e3, 'J/(kgK)': 1, 'kJ/(kgK)': 1e3 },
  'angular speed': {
    'rad/s': 1,
    rpm: Math.PI / 30,
    'rev/min': Math.PI / 30,
    'rev/s': 2 * Math.PI,
    'deg/s': Math.PI / 180,
  },
  angle: { deg: 1, CAD: 1, rad: 180 / Math.PI },
  acceleration: { 'm/s2': 1, 'ft/s2': 0.3048 },
  energy: { J: 1, mJ: 1e-3, kJ: 1e3, MJ: 1e6, GJ: 1e9 },
  power: { W: 1, kW: 1e3, MW: 1e6, 'J/s': 1 },
  viscosity: { Pas: 1, mPas: 1e-3, uPas: 1e-6, 'Pa.s': 1, 'kg/m/s': 1, cP: 1e-3 },
  conductivity: { 'W/m/K': 1, 'W/(mK)': 1, 'mW/m/K': 1e-3 },
  'turbulent energy': { 'm2/s2': 1, 'cm2/s2': 1e-4, 'J/kg': 1 },
  'dissipation rate': { 'm2/s3': 1, 'cm2/s3': 1e-4, 'W/kg': 1 },
  'molar mass': { 'kg/mol': 1, 'g/mol': 1e-3, 'kg/kmol': 1e-3 },
} satisfies Record<string, Record<string, Unit>>;

/** A difference of pressures is the same whether or not they are read from a gauge. */
const DIMENSIONS = {
  ...UNITS,
  'pressure rise': Object.fromEntries(
    Object.entries(UNITS.pressure).map(([name, unit]) => [name, typeof unit === 'number' ? unit : unit[0]]),
  ),
  number: {},
} satisfies Record<string, Record<string, Unit>>;

export type Dimension = keyof typeof DIMENSIONS;

/** Says what is wrong with a value; the caller knows where it stands. */
export class UnitError extends Error {}

export function siUnit(dimension: Dimension): string {
  return dimension === 'viscosity' ? 'Pa s' : (Object.keys(DIMENSIONS[dimension]).at(0) ?? '');
}

export function unitsOf(dimension: Dimension): string[] {
  return Object.keys(DIMENSIONS[dimension]);
}

const SPELLED_OUT: [string, RegExp][] = [
  ['s', /^(se[ck]s?|second[eis]?s?|sekunden?|segundos?)$/],
  ['ms', /^(mse[ck]s?|mill?i(second[eis]?s?|sekunden?|segundos?))$/],
  ['us', /^(use[ck]s?|mi[ck]ro(second[eis]?s?|sekunden?|segundos?))$/],
  ['ns', /^(nse[ck]s?|nano(second[eis]?s?|sekunden?|segundos?))$/],
  ['min', /^minut(en?|es|os?|i)$/],
  ['m', /^m[eè]t(ern?|re|ro|ri)s?$/],
  ['cm', /^[cz]ent[ií]m[eè]t(ern?|re|ro|ri)s?$/],
  ['mm', /^mill?[ií]m[eè]t(ern?|re|ro|ri)s?$/],
  ['um', /^(microns?|micromet(er|re)s?)$/],
  ['in', /^(inch(es)?|zoll)$/],
  ['ft', /^f(oo|ee)t$/],
  ['L', /^lit(er|re)s?$/],
  ['cm3', /^ccm$/],
  ['K', /^(deg(rees?)?k|(deg(rees?)?)?kelvins?)$/],
  ['degC', /^(o|deg(rees?)?|grad)?(c|celsius|centigrade)$/],
  ['degF', /^(o|deg(rees?)?)?(f|fahrenheit)$/],
  ['Pa', /^(pascals?|n\/m2)$/],
  ['kPa', /^kilopascals?$/],
  ['MPa', /^(megapascals?|n\/mm2)$/],
  ['bar', /^bars$/],
  ['mbar', /^millibars?$/],
  ['m/s', /^(m\/sec|m[.*·]?s-1|mps)$/],
  ['kg/m3', /^kg[.*·]?m-3$/],
  ['J', /^joules?$/],
  ['W', /^watts?$/],
  ['deg', /^(degrees?|deg(ca|kw)|cadeg)$/],
  ['rad', /^radians?$/],
];

function plainSpelling(name: string): string {
  return name
    .normalize('NFKC')
    .replace(/[\s^]/g, '')
    .replace('μ', 'u')
    .replace('°', 'deg')
    .replace('\u2212', '-');
}

/** The unit that a file means by a word, which may be spelled out or in another letter case. */
export function unitNamed(word: string, dimension: Dimension): string | undefined {
  const spelling = plainSpelling(word);
  const known = unitsOf(dimension);
  if (known.includes(spelling)) return spelling;
  const lower = spelling.toLowerCase();
  // Here the case tells milli from mega.
  if (/^m(pa|j|w)/.test(lower) && spelling !== spelling.toUpperCase() && spelling !== 'Mpa') return undefined;
  if (spelling === 'Mbar') return undefined;
  const short = SPELLED_OUT.find(([, pattern]) => pattern.test(lower))?.[0];
  return (
    known.find((unit) => unit === short) ??
    known.find((unit) => unit.toUpperCase() === spelling.toUpperCase() && unit[0] === spelling[0]) ??
    known.find((unit) => unit.toLowerCase() === lower)
  );
}

const IN_LOWER_CASE = new Set(
  Object.values(UNITS).flatMap((units) => Object.keys(units).map((name) => name.toLowerCase())),
);

/** The first dimension of which a file may mean a unit by a word. */
export function dimensionOf(word: string): Dimension | undefined {
  const lower = plainSpelling(word).toLowerCase();
  if (!IN_LOWER_CASE.has(lower) && !SPELLED_OUT.some(([, pattern]) => pattern.test(lower))) return undefined;
  return (Object.keys(UNITS) as Dimension[]).find((dimension) => unitNamed(word, dimension) !== undefined);
}

/** The function that takes a number in the named unit to SI. */
export function converter(name: string, dimension: Dimension): (value: number) => number {
  const spelling = plainSpelling(name);
  if (spelling === '') return (value) => value;
  const units: Record<string, Unit> = DIMENSIONS[dimension];
  // Capitals throughout carry no meaning, but mPa is not MPa.
  const match = Object.hasOwn(units, spelling)
    ? spelling
    : Object.keys(units).find((known) => spelling === known.toUpperCase());
  if (match) {
    const unit = units[match];
    const [factor, offset] = typeof unit === 'number' ? [unit, 0] : unit;
    // Fifteen digits make 700 us the same number as 0.0007.
    return (value) => (factor === 1 && offset === 0 ? value : roundTo15Digits(value * factor + offset));
  }
  if (dimension === 'number') throw new UnitError(`this is a plain number. Leave out ${quote(name)}.`);
  const known = Object.keys(units);
  const other = Object.entries(UNITS).find(([, table]) => Object.hasOwn(table, spelling));
  if (other) {
    throw new UnitError(
      `${quote(name)} is a unit of ${other[0]}, but ${/^[aeiou]/.test(dimension) ? 'an' : 'a'} ${dimension} is needed. Use one of: ${known.join(', ')}.`,
    );
  }
  throw new UnitError(
    `${quote(name)} is not a known unit of ${dimension}. ${suggest(spelling === 'C' ? 'degC' : spelling, known)}`,
  );
}

/** The SI value of a bare number, or of text such as `1.29 atm`. */
export function toSI(value: number | string, dimension: Dimension): number {
  if (typeof value === 'number') return value;
  const text = value.trim().replace(/\u2212/g, '-');
  if (/\d[,\s_']\d/.test(text)) {
    throw new UnitError(
      `cannot read ${quote(value)}. Write decimals with a point, and thousands with no separator.`,
    );
  }
  const match = /^([-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?)(.*)$/s.exec(text);
  if (!match)
    throw new UnitError(
      `${quote(value)} is not a number. Write one such as ${`2.5 ${siUnit(dimension)}`.trim()}.`,
    );
  return converter(match[2].trim(), dimension)(Number(match[1]));
}

/** Whether a value was written as a number without a unit. */
export function isBare(written: unknown): boolean {
  return (typeof written === 'number' || typeof written === 'string') && Number.isFinite(Number(written));
}
