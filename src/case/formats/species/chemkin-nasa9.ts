// One species as in NASA's thermo.inp: its name, a line of elements, and three lines for each range of temperature.

import { round } from '../../../format.js';
import type { Fits } from '../../../thermo/eos/ideal-gas.js';
import { quote, type Refuse } from '../../errors.js';
import type { Line } from '../lines.js';
import { fromElements, type Weights } from './elements.js';
import { NO_GAS, orFault, type Entry } from './entry.js';
import { fitsFrom } from './fits.js';
import { numberIn, readAtoms, readFields } from './fortran.js';

const POWERS = '-2,-1,0,1,2,3,4';

export function rangeCount({ text }: Line): number {
  return parseInt(text);
}

function readRange(
  [span, first, second]: Line[],
  name: string,
  refuse: Refuse,
): { bounds: number[]; row: number[] } {
  const bounds = [span.text.slice(0, 11), span.text.slice(11, 22)].map(numberIn);
  if (bounds.some(Number.isNaN))
    throw refuse(
      span.number,
      `columns 1 to 22 should hold two temperatures of ${name}, not ${quote(span.text.slice(0, 22))}.`,
    );
  const powers = span.text.slice(23, 58).trim();
  if (powers !== '' && String(powers.split(/\s+/).map(numberIn)) !== POWERS)
    throw refuse(
      span.number,
      `${name} has the powers of T ${quote(powers)}. Only those from -2 to 4 are read.`,
    );
  const row = [
    ...readFields(first, 16, [0, 1, 2, 3, 4], name, refuse),
    ...readFields(second, 16, [0, 1, 3, 4], name, refuse),
  ];
  return { bounds, row };
}

function fitsOf([head, second, ...rows]: Line[], name: string, refuse: Refuse): Fits {
  const count = rangeCount(second);
  if (numberIn(second.text.slice(50, 52)) > 0) throw refuse(head.number, `${name} ${NO_GAS}`);
  if (count === 0)
    throw refuse(head.number, `${name} has no heat capacity, only an enthalpy at one temperature.`);
  if (rows.length < 3 * count)
    throw refuse(
      head.number,
      `${quote(name)} has only ${rows.length + 2} of its ${3 * count + 2} lines. It is cut short.`,
    );
  const ranges = Array.from({ length: count }, (_, k) => readRange(rows.slice(3 * k), name, refuse)).sort(
    (a, b) => a.bounds[0] - b.bounds[0],
  );
  const gap = ranges.findIndex(
    ({ bounds }, k) => k > 0 && Math.abs(bounds[0] - ranges[k - 1].bounds[1]) > 0.01,
  );
  if (gap > 0)
    throw refuse(
      head.number,
      `${name} has a range that ends at ${ranges[gap - 1].bounds[1]} K, and the next starts at ${ranges[gap].bounds[0]} K. They must meet.`,
    );
  return fitsFrom(
    'nasa9',
    [...ranges.map(({ bounds }) => bounds[0]), ranges[count - 1].bounds[1]],
    ranges.map(({ row }) => row),
  );
}

export function readNasa9(lines: Line[], weights: Weights, refuse: Refuse): Entry {
  const [head, second] = lines;
  const [name] = head.text.trim().split(/\s/);
  const about = (message: string): Error => refuse(head.number, `${name} ${message}`);
  const elements = orFault(() =>
    fromElements(readAtoms(second, [10, 18, 26, 34, 42], 8, refuse), weights, about),
  );
  const fits = orFault(() => fitsOf(lines, name, refuse));
  if (elements instanceof Error) return { name, molarMass: elements, fits, refuse: about };
  // The stated weight comes first, since the counts of a blend such as air are rounded to two decimals.
  const [stated, summed] = [numberIn(second.text.slice(52, 65)) / 1000, Number(elements.molarMass)];
  const molarMass =
    stated > 0 && Math.abs(stated / summed - 1) > 0.02
      ? about(
          `has a molecular weight of ${round(1000 * stated, 6)}, but its elements weigh ${round(1000 * summed, 6)}. Check both, or give the molarMass under gas.species.`,
        )
      : stated > 0
        ? stated
        : elements.molarMass;
  return { name, formula: elements.formula, molarMass, fits, refuse: about };
}
