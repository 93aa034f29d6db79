// Cantera's units: a value's own, or those of the nearest `units` above it.

import { quote, type Path } from '../../errors.js';
import type { CaseSource } from '../../source.js';

/** A size, and the powers of kg, m, s, K, mol and A. */
type Unit = [size: number, ...powers: number[]];

const [FORCE, PRESSURE, ENERGY, VOLUME, QUANTITY] = [
  [1, 1, -2],
  [1, -1, -2],
  [1, 2, -2],
  [0, 3],
  [0, 0, 0, 0, 1],
];

const UNITS = new Map(
  Object.entries<Unit>({
    g: [1e-3, 1],
    m: [1, 0, 1],
    micron: [1e-6, 0, 1],
    angstrom: [1e-10, 0, 1],
    Å: [1e-10, 0, 1],
    s: [1, 0, 0, 1],
    min: [60, 0, 0, 1],
    hr: [3600, 0, 0, 1],
    K: [1, 0, 0, 0, 1],
    C: [1, 0, 0, 0, 1],
    mol: [1, ...QUANTITY],
    gmol: [1, ...QUANTITY],
    mole: [1, ...QUANTITY],
    molec: [1 / 6.02214076e23, ...QUANTITY],
    J: [1, ...ENERGY],
    cal: [4.184, ...ENERGY],
    erg: [1e-7, ...ENERGY],
    eV: [1.602176634e-19, ...ENERGY],
    N: [1, ...FORCE],
    dyn: [1e-5, ...FORCE],
    Pa: [1, ...PRESSURE],
    atm: [101325, ...PRESSURE],
    bar: [1e5, ...PRESSURE],
    liter: [1e-3, ...VOLUME],
    L: [1e-3, ...VOLUME],
    l: [1e-3, ...VOLUME],
    cc: [1e-6, ...VOLUME],
    A: [1, 0, 0, 0, 0, 0, 1],
    coulomb: [1, 0, 0, 1, 0, 0, 1],
    V: [1, 1, 2, -3, 0, 0, -1],
    ohm: [1, 1, 2, -3, 0, 0, -2],
  }),
);

// prettier-ignore
const PREFIXES = new Map(Object.entries({
  Y: 1e24, Z: 1e21, E: 1e18, P: 1e15, T: 1e12, G: 1e9, M: 1e6, k: 1e3, h: 1e2, d: 1e-1, c: 1e-2, m: 1e-3,
  u: 1e-6, μ: 1e-6, n: 1e-9, p: 1e-12, f: 1e-15, a: 1e-18, z: 1e-21, y: 1e-24,
}));

/** The key of `units` that sets each, and what holds without it. */
const DEFAULTS = new Map([
  ['Pa', ['pressure', 'Pa']],
  ['J', ['energy', 'J']],
  ['m', ['length', 'm']],
  ['mol', ['quantity', 'kmol']],
  ['K', ['temperature', 'K']],
]);
const KEYS = ['mass', 'time', 'current', 'activation-energy', ...[...DEFAULTS.values()].map(([key]) => key)];

const NUMBER = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][-+]?\d+)?/i;

/** The names in a product such as `bar*cm^6/mol^2`, each with its power. */
function factorsOf(text: string): [name: string, power: number][] {
  return text
    .replace(/[²³]/g, (power) => `^${power}`)
    .normalize('NFKC')
    .replace(/\s/g, '')
    .replace(/\/\(([^()/]*)\)(?!\^)/g, (_, below: string) => `/${below.replaceAll('*', '/')}`)
    .split(/(?=[*/])/)
    .map((part) => {
      const [, sign, name = '', power = '1'] = /^([*/]?)(1|\D[^\d^]*)(?:\^?([-+]?[\d.]+))?$/.exec(part) ?? [];
      return [name, (sign === '/' ? -1 : 1) * Number(power)];
    });
}

/** So many of a unit. The size is NaN if a name is not known. */
function amountOf(value: number, text: string): Unit {
  const found: Unit = [value, 0, 0, 0, 0, 0, 0];
  for (const [name, power] of factorsOf(text)) {
    const plain = name === '1' ? [1] : UNITS.get(name);
    const [size, ...powers] = plain ?? UNITS.get(name.slice(1)) ?? [NaN];
    found[0] *= (plain ? size : size * (PREFIXES.get(name[0]) ?? NaN)) ** power;
    powers.forEach((one, k) => (found[k + 1] += one * power));
  }
  return found;
}

export function isMap(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A list may start with an item that only gives its units. */
function startsWithUnits(list: unknown): boolean {
  return Array.isArray(list) && isMap(list[0]) && String(Object.keys(list[0])) === 'units';
}

/** The places of the items of a list, or that of a value that stands alone. */
export function itemsAt(source: CaseSource, path: Path): Path[] {
  const value = source.raw(path) ?? [];
  if (!Array.isArray(value)) return [path];
  return value.map((_, k) => [...path, k]).slice(startsWithUnits(value) ? 1 : 0);
}

/** Where the nearest `units` above a value sets a key. */
function declaration(source: CaseSource, path: Path, key: string): Path | undefined {
  for (let depth = path.length - 1; depth >= 0; depth--) {
    const parent = path.slice(0, depth);
    const place = [...parent, ...(startsWithUnits(source.raw(parent)) ? [0] : []), 'units'];
    const units = source.raw(place) ?? {};
    if (!isMap(units))
      throw source.error(place, 'must be a map, as in "units: {length: cm, quantity: mol}".');
    const stray = Object.keys(units).find((name) => !KEYS.includes(name));
    if (stray !== undefined)
      throw source.error([...place, stray], `unknown key. The keys of units are: ${KEYS.join(', ')}.`);
    if (key in units) return [...place, key];
  }
  return undefined;
}

/** A value in the first of some units, which are made of Pa, J, m, mol and K. It may be written in any of them. */
export function measureAt(source: CaseSource, path: Path, ...wanted: string[]): number {
  const convert = (value: number, unit: string, kinds: string[], place: Path): number => {
    // Cantera reads 31 C as 31 K, which nobody means.
    if (unit === 'C')
      throw source.error(place, 'is in C, which Cantera takes to be the same as K. Give it in K.');
    const [size, ...powers] = amountOf(value, unit);
    if (Number.isNaN(size))
      throw source.error(
        place,
        `${quote(unit)} is not a known unit. Units are made of these, with any metric prefix and *, / and ^: ${[...UNITS.keys()].join(', ')}.`,
      );
    if (!kinds.some((kind) => String(amountOf(1, kind).slice(1)) === String(powers)))
      throw source.error(place, `${quote(unit)} is not of the right kind. Use a unit like ${kinds[0]}.`);
    return size;
  };
  const given = source.raw(path);
  if (given === undefined) throw source.error(path, 'is missing. Add it.');
  const text = typeof given === 'string' ? given.trim() : quote(given);
  const digits = NUMBER.exec(text)?.[0];
  const unit = text.slice(digits?.length).trim();
  if (digits === undefined || /^(?!1\s*\/)[\d.,]/.test(unit))
    throw source.error(
      path,
      `must be a number, with a decimal point and any unit after it, not ${quote(given)}.`,
    );
  const value = Number(digits.replace(/d/i, 'e'));
  if (unit !== '') return convert(value, unit, wanted, path);
  return factorsOf(wanted[0]).reduce((size, [name, power]) => {
    const [key, usual] = DEFAULTS.get(name) ?? [];
    const place = declaration(source, path, key);
    const declared = place ? source.raw(place) : usual;
    const own = typeof declared === 'string' ? declared : quote(declared);
    // A degree in a product is a difference of temperatures.
    return size * convert(1, own === 'C' && wanted[0] !== 'K' ? 'K' : own, [name], place ?? path) ** power;
  }, value);
}
