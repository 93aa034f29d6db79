// States as the `props` command is given them: on the command line, or in a batch file.

import * as z from 'zod';
import type { StateInputs } from '../../thermo/states.js';
import { CaseError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { keys, oneOf, quantity } from '../schema/fields.js';
import { validate } from '../schema/validate.js';
import { CaseSource } from '../source.js';

export const VARIABLES = {
  T: quantity('temperature', 'positive'),
  p: quantity('pressure', 'positive'),
  rho: quantity('density', 'positive'),
  e: quantity('specific energy'),
};
export type Variable = keyof typeof VARIABLES;

export function readValue(name: Variable, text: string, flag: string = name): number {
  const result = VARIABLES[name].safeParse(text);
  if (result.success) return result.data;
  throw new CaseError([{ file: `--${flag}`, message: result.error.issues[0].message }]);
}

/** One value, a list such as `1 bar, 5 bar`, or `FROM:TO:COUNT` with `:log` for equal ratios. */
export function readValues(name: Variable, text: string): number[] {
  const refuse = (message: string): Error => new CaseError([{ file: `--${name}`, message }]);
  const parts = text.split(':').map((part) => part.trim());
  const items = parts.length === 1 ? text.split(',') : parts.slice(0, 2);
  // "1,5 bar" and "1:5 bar" are each open to two readings.
  if (new Set(items.map((item) => Number.isNaN(Number(item)))).size > 1)
    throw refuse('give each value its unit, as in "1 bar, 5 bar", and write decimals with a point.');
  const values = items.map((item) => readValue(name, item));
  if (parts.length === 1) return values;
  const [[from, to], count, isLog] = [values, Number(parts.at(2) ?? 21), parts.at(3) === 'log'];
  if (
    !Number.isInteger(count) ||
    count < 2 ||
    count > LIMITS.rangeValues ||
    parts.length > (isLog ? 4 : 3) ||
    (isLog && !(from * to > 0))
  ) {
    throw refuse(
      `write a range as FROM:TO:COUNT or FROM:TO:COUNT:log, with a count from 2 to ${LIMITS.rangeValues}.`,
    );
  }
  const at = (share: number): number => (isLog ? from * (to / from) ** share : from + share * (to - from));
  return Array.from({ length: count }, (_, k) => Number(at(k / (count - 1)).toPrecision(14)));
}

const question = keys({
  gas: z.record(z.string(), z.unknown()),
  ...z.object(VARIABLES).partial().shape,
  root: oneOf('vapour', 'liquid').optional(),
});

export type Question = StateInputs & { gas: object };

function isPlain(entry: object): entry is Question {
  const isSound = ([key, value]: [string, unknown]): boolean =>
    key === 'gas'
      ? typeof value === 'object' && value !== null
      : Object.hasOwn(VARIABLES, key) && typeof value === 'number';
  return 'gas' in entry && Object.entries(entry).every(isSound);
}

/** One entry of a batch. Throws a CaseError. */
export function readQuestion(entry: unknown): Question {
  // Checking a million plain entries by the schema would take longer than answering them.
  if (typeof entry === 'object' && entry !== null && isPlain(entry)) return entry;
  const result = question.safeParse(entry);
  return result.success ? result.data : validate(CaseSource.of({ state: entry }, ''), question, ['state']);
}
