// Numbers in Fortran's fixed columns.

import { quote, type Refuse } from '../../errors.js';
import type { Line } from '../lines.js';

const NUMBER = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][-+ ]?\d+)?$/i;
/** Fields may touch, and then only an exponent of two digits tells where one ends. */
const COEFFICIENT = /[-+]?\d*\.\d*[ed][-+ ]\d\d/gi;

export function numberIn(field: string): number {
  const text = field.trim();
  return NUMBER.test(text) ? Number(text.replace(/[ed] ?/i, 'e')) : NaN;
}

export function coefficientsIn(text: string): string[] {
  return text.match(COEFFICIENT) ?? [];
}

/** The coefficients of a species that stand in some of a line's fields, which are counted from 0. */
export function readFields(
  { number, text }: Line,
  width: number,
  places: readonly number[],
  name: string,
  refuse: Refuse,
): number[] {
  // A line that has slipped sideways may split into other numbers that look sound.
  const loose = coefficientsIn(text).map(numberIn);
  if (text.replace(COEFFICIENT, '').trim().length <= 1) {
    if (loose.length === places.length) return loose;
    if (loose.length === 5) return places.map((place) => loose[place]);
  }
  return places.map((place) => {
    const field = text.slice(width * place, width * (place + 1));
    if (field.length === width && !Number.isNaN(numberIn(field))) return numberIn(field);
    throw refuse(
      number,
      `columns ${width * place + 1} to ${width * (place + 1)} should hold a coefficient of ${name}, not ${quote(field)}.`,
    );
  });
}

/** Elements with their counts, in fields of one width that start at some columns. A symbol takes the first two. */
export function readAtoms(
  { number, text }: Line,
  starts: readonly number[],
  width: number,
  refuse: Refuse,
): [string, number][] {
  return starts.flatMap((at): [string, number][] => {
    const field = text.slice(at, at + width);
    const [symbol, count] = [field.slice(0, 2).trim(), numberIn(field.slice(2))];
    if (/^[\s0.]*$/.test(field)) return [];
    if (/^[a-z][a-z\d]?$/i.test(symbol) && !Number.isNaN(count)) return [[symbol, count]];
    throw refuse(
      number,
      `columns ${at + 1} to ${at + width} should hold an element and its count, not ${quote(field)}.`,
    );
  });
}
