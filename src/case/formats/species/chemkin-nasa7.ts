// One species in CHEMKIN's fixed columns: a first line, and three of coefficients with the high range first.

import type { Fits } from '../../../thermo/eos/ideal-gas.js';
import { quote, type Refuse } from '../../errors.js';
import type { Line } from '../lines.js';
import { fromElements, type Atoms, type Weights } from './elements.js';
import { NO_GAS, orFault, type Entry } from './entry.js';
import { ATMOSPHERE, fitsFrom } from './fits.js';
import { numberIn, readAtoms, readFields } from './fortran.js';

export interface Card {
  head: Line;
  /** The lines that follow an ampersand. */
  continued: Line[];
  rows: Line[];
  /** The low, middle and high temperatures of its section. */
  defaults: number[];
}

/** A name has 18 columns and a date the next 6, but a long name may take those too. */
function nameIn(text: string): string {
  const [word] = text.slice(0, 24).trim().split(/\s/);
  return /^[a-z]?[\d/]{4,}$/i.test(word.slice(18)) ? word.slice(0, 18) : word;
}

function hasFifthElement({ text }: Line): boolean {
  return /^[a-z]{1,2} *-?\d/i.test(text.slice(73, 78));
}

function atomsOf({ head, continued }: Card, refuse: Refuse): Atoms {
  if (continued.length === 0) {
    // Some files give large molecules further elements after column 80, ten columns to each.
    const further = /^[a-z]{1,2} +\d/i.test(head.text.slice(80)) ? Math.ceil(head.text.length / 10) - 8 : 0;
    const starts = Array.from({ length: further }, (_, k) => 80 + 10 * k);
    const fixed = readAtoms(head, [24, 29, 34, 39, ...(hasFifthElement(head) ? [73] : [])], 5, refuse);
    const later = readAtoms(head, starts, 10, refuse);
    return [
      ...fixed.filter(([one]) => later.every(([other]) => other.toLowerCase() !== one.toLowerCase())),
      ...later,
    ];
  }
  const words = continued.flatMap(({ number, text }) =>
    (text.match(/[^\s&/]+/g) ?? []).map((word) => ({ number, word })),
  );
  return Array.from({ length: Math.ceil(words.length / 2) }, (_, k) => {
    const [{ number, word }, count] = [words[2 * k], numberIn(words.at(2 * k + 1)?.word ?? '')];
    if (/^[a-z]/i.test(word) && !Number.isNaN(count)) return [word, count];
    throw refuse(
      number,
      `after "&" each element is followed by its count, as in "C 1 H 4", and ${quote(word)} is not.`,
    );
  });
}

function fitsOf({ head, rows, defaults }: Card, name: string, weight: number, refuse: Refuse): Fits {
  for (const [k, { number, text }] of [head, ...rows.slice(0, 3)].entries()) {
    const mark = /\s([1-4])&?$/.exec(text.slice(0, 81))?.[1];
    if (text.length >= 80 && mark && mark !== String(k + 1))
      throw refuse(
        number,
        `is marked ${quote(mark)} in column 80, but should be line ${k + 1} of ${name}. A line is missing, or the columns have moved.`,
      );
  }
  if (rows.length < 3)
    throw refuse(head.number, `${quote(name)} has only ${rows.length + 1} of its 4 lines. It is cut short.`);

  const [low, high] = [45, 55].map((from, k) => {
    const field = head.text.slice(from, from + 10);
    const value = field.trim() === '' ? defaults[2 * k] : numberIn(field);
    if (!Number.isNaN(value)) return value;
    throw refuse(
      head.number,
      `columns ${from + 1} to ${from + 10} should hold a temperature, not ${quote(field)}. CHEMKIN's columns are fixed.`,
    );
  });
  // Burcat's tables have a grade and the molecular weight in place of the middle temperature.
  const given = numberIn(head.text.slice(65, hasFifthElement(head) ? 73 : 75));
  const isWeight = Math.abs(given / weight - 1) < 0.01 && /^\d{3}/.test(head.text.slice(75));
  const middle = Number.isNaN(given) || isWeight ? defaults[1] : given;

  const coefficients = rows
    .slice(0, 3)
    .flatMap((line, row) => readFields(line, 15, [0, 1, 2, 3, 4].slice(0, row < 2 ? 5 : 4), name, refuse));
  const [upper, lower] = [coefficients.slice(0, 7), coefficients.slice(7)];
  if (middle > low && middle < high)
    return fitsFrom('nasa7', [low, middle, high], [lower, upper], ATMOSPHERE);
  // A fit of one range may stand in either place, with zeros in the other.
  const only = (middle >= high ? [lower, upper] : [upper, lower]).find((row) => row.some(Boolean));
  return fitsFrom('nasa7', [low, high], [only ?? lower], ATMOSPHERE);
}

export function readNasa7(card: Card, weights: Weights, refuse: Refuse): Entry {
  const { head } = card;
  const name = nameIn(head.text);
  const about = (message: string): Error => refuse(head.number, `${name} ${message}`);
  const elements = orFault(() => fromElements(atomsOf(card, refuse), weights, about));
  const { formula, molarMass } =
    elements instanceof Error ? { formula: undefined, molarMass: elements } : elements;
  const fits = orFault(() => fitsOf(card, name, 1000 * Number(molarMass), refuse));
  const isCondensed = !(fits instanceof Error) && /[slc]/i.test(head.text.charAt(44));
  return { name, formula, molarMass, fits: isCondensed ? about(NO_GAS) : fits, refuse: about };
}
