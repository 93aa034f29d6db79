// CHEMKIN's thermodynamic data: four lines of fixed columns for each species, the high range first.

import { quote, refuseIn, type Refuse } from '../errors.js';
import { LIMITS } from '../limits.js';
import { linesOf, type Line } from '../lines.js';
import { atOneBar, fromElements, LONG_FILE, type Entry } from './entry.js';

const FIELD = 15;
/** A card has 80 columns, and may have slipped sideways. */
const WIDEST = 200;
const NUMBER = /[-+]?(?:\d+\.?\d*|\.\d+)(?:[ed][-+ ]?\d+)?/gi;
/** Fields may touch, and then only an exponent of two digits tells where one ends. */
const COEFFICIENT = /[-+]?\d*\.\d*[ed][-+ ]\d\d/gi;

function numberIn(field: string): number {
  const text = field.trim();
  return text.match(NUMBER)?.[0] === text ? Number(text.replace(/[ed] ?/i, 'e')) : NaN;
}

export function readChemkin(text: string, file: string): Entry[] {
  const refuse = refuseIn(file);
  const all = linesOf(text, refuse)
    .map(({ number, text: line }) => ({ number, text: line.slice(0, WIDEST).replace(/!.*/s, '').trimEnd() }))
    .filter((line) => /[^\s\p{Cc}]/u.test(line.text));
  // A whole mechanism has other sections before this one.
  const section = all.slice(all.findIndex((line) => /^\s*THER(MO?)?(\s+ALL)?$/i.test(line.text)) + 1);
  const end = section.findIndex((line) => /^\s*(END\w*$|REAC)/i.test(line.text));
  const lines = end < 0 ? section : section.slice(0, end);
  const first = lines.at(0)?.text.trim().split(/\s+/).map(numberIn) ?? [];
  const defaults =
    first.length === 3 && first.every(Number.isFinite) && lines.shift() ? first : [NaN, 1000, NaN];
  if (lines.length === 0)
    throw refuse(1, 'holds no species. It should be CHEMKIN thermodynamic data or Cantera YAML.');
  if (lines.length > 4 * LIMITS.speciesInFile)
    throw refuse(lines[4 * LIMITS.speciesInFile].number, LONG_FILE);
  return Array.from({ length: Math.ceil(lines.length / 4) }, (_, k) =>
    readEntry(lines.slice(4 * k, 4 * k + 4), defaults, refuse),
  );
}

function readEntry(lines: Line[], defaults: number[], refuse: Refuse): Entry {
  const [head] = lines;
  const [name] = head.text.slice(0, 18).trim().split(/\s/);
  for (const [k, { number, text }] of lines.entries()) {
    const mark = text.slice(79, 80).trim();
    if (mark && mark !== String(k + 1))
      throw refuse(
        number,
        `is marked ${quote(mark)} in column 80, but should be line ${k + 1} of a species. A line is missing, or the columns have moved.`,
      );
  }
  if (lines.length < 4)
    throw refuse(
      head.number,
      `${quote(name)} has only ${lines.length} of its 4 lines. The file is cut short.`,
    );

  const fifth = /^[a-z]/i.test(head.text.slice(73));
  const temperature = (from: number, to: number, otherwise: number): number => {
    const field = head.text.slice(from, to);
    const value = field.trim() === '' ? otherwise : numberIn(field);
    if (Number.isNaN(value))
      throw refuse(
        head.number,
        `columns ${from + 1} to ${to} should hold a temperature, not ${quote(field)}. CHEMKIN's columns are fixed.`,
      );
    return value;
  };
  const [low, high, middle] = [
    temperature(45, 55, defaults[0]),
    temperature(55, 65, defaults[2]),
    temperature(65, fifth ? 73 : 75, defaults[1]),
  ];
  const elements = [24, 29, 34, 39, ...(fifth ? [73] : [])].flatMap((at): [string, number][] => {
    const [symbol, count] = [head.text.slice(at, at + 2).trim(), head.text.slice(at + 2, at + 5)];
    if (/^0*$/.test(symbol)) return [];
    if (!/^[a-z]+$/i.test(symbol) || Number.isNaN(numberIn(count))) {
      throw refuse(
        head.number,
        `columns ${at + 1} to ${at + 5} should hold an element and its count, not ${quote(head.text.slice(at, at + 5))}.`,
      );
    }
    return [[symbol, numberIn(count)]];
  });

  const coefficients = lines.slice(1).flatMap(({ number, text }, row) => {
    const wanted = row < 2 ? 5 : 4;
    const fields = Array.from({ length: wanted }, (_, k) => text.slice(FIELD * k, FIELD * (k + 1)));
    const values = fields.map(numberIn);
    const bad = values.findIndex(Number.isNaN);
    // A line that has slipped sideways may split into other numbers that look sound.
    const loose = text.match(COEFFICIENT)?.slice(0, wanted).map(numberIn) ?? [];
    if (loose.length === wanted && text.replace(COEFFICIENT, '').trim().length <= 1) return loose;
    if (bad < 0 && text.length >= FIELD * wanted) return values;
    const k = bad < 0 ? wanted - 1 : bad;
    throw refuse(
      number,
      `columns ${FIELD * k + 1} to ${FIELD * (k + 1)} should hold a coefficient of ${name}, not ${quote(fields[k])}.`,
    );
  });
  const [upper, lower] = [coefficients.slice(0, 7), coefficients.slice(7)].map(atOneBar);
  const fits =
    middle >= high
      ? { ranges: [low, high], nasa7: [lower] }
      : middle <= low
        ? { ranges: [low, high], nasa7: [upper] }
        : { ranges: [low, middle, high], nasa7: [lower, upper] };
  const condensed = /[slc]/i.test(head.text.charAt(44)) && { obstacle: 'is a liquid or a solid' };
  return {
    name,
    fits,
    ...fromElements(elements),
    ...condensed,
    refuse: (message) => refuse(head.number, `${name} ${message}`),
  };
}
