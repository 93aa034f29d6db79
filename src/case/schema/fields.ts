// The building blocks of the schema, each with its own words for a wrong value.

import * as z from 'zod';
import { round } from '../../format.js';
import { quote, suggest } from '../errors.js';
import { siUnit, toSI, UnitError, type Dimension } from '../units.js';

/** Beyond this a product of a few values leaves the range of single precision. */
const LARGEST = 1e24;

export type Sign = 'any' | 'positive' | 'not negative';

/** What is wrong with a value in SI, if anything. */
export function rangeFault(value: number, dimension: Dimension, sign: Sign): string | undefined {
  if (Number.isNaN(value)) return 'is not a number. Check it.';
  if (Math.abs(value) <= LARGEST && (sign === 'any' || value >= 1 / LARGEST)) return undefined;
  const shown = `${round(value, 6)} ${siUnit(dimension)}`.trim();
  if (!(Math.abs(value) <= LARGEST)) return `${shown} is too large. Keep it within ${round(LARGEST)}.`;
  if (sign === 'not negative' && value < 0) return `cannot be negative, but is ${shown}. Give 0 or more.`;
  if (sign !== 'positive') return undefined;
  if (value > 0)
    return value < 1 / LARGEST ? `${shown} is too small. Keep it above ${round(1 / LARGEST)}.` : undefined;
  const cures: Partial<Record<Dimension, string>> = {
    pressure: 'Pressures are absolute; for a gauge reading use barg or psig.',
    temperature: 'A bare number is in kelvin; for Celsius write degC.',
  };
  return `must be positive, but is ${shown}. ${cures[dimension] ?? 'Give a value above 0.'}`;
}

/** A bare SI number or a number with a unit, read as SI. */
export function quantity(dimension: Dimension, sign: Sign = 'any'): z.ZodType<number, number | string> {
  return z.union([z.number(), z.string()]).transform((value, context) => {
    try {
      if (dimension === 'molar mass' && Number(value) > 1) {
        throw new UnitError(
          `a bare molar mass is in kg/mol, and ${value} is too heavy. Write "${value} g/mol".`,
        );
      }
      const si = toSI(value, dimension);
      const fault = rangeFault(si, dimension, sign);
      if (fault) throw new UnitError(fault);
      return si;
    } catch (error) {
      if (!(error instanceof UnitError)) throw error;
      context.addIssue({ code: 'custom', message: error.message });
      return z.NEVER;
    }
  });
}

/** A rate of turning. It keeps its unit, since a bare number might be meant in rpm or in rad/s. */
export function turning(sign: Sign = 'any'): z.ZodType<string, number | string> {
  return z.union([z.number(), z.string()]).transform((value, context) => {
    const isBare = Number.isFinite(Number(value)) && Number(value) !== 0;
    const message = isBare
      ? `needs its unit. Write "${Number(value)} rpm" or "${Number(value)} rad/s".`
      : quantity('angular speed', sign).safeParse(value).error?.issues[0].message;
    if (message) context.addIssue({ code: 'custom', message });
    return String(value);
  });
}

/** Some programs write every number as text. */
export function whole(least: number, most: number): z.ZodType<number> {
  const error = (issue: { input?: unknown }): string | undefined =>
    issue.input === undefined
      ? undefined
      : `must be a whole number from ${least} to ${most}, not ${quote(issue.input)}.`;
  return z.preprocess(
    (given) => (typeof given === 'string' && /^\d+$/.test(given) ? Number(given) : given),
    z.number({ error }).int({ error, abort: true }).min(least, { error }).max(most, { error }),
  );
}

export function oneOf<const Names extends readonly [string, ...string[]]>(
  ...names: Names
): z.ZodEnum<{ [Name in Names[number]]: Name }> {
  return z.enum(names, {
    error: ({ input }) =>
      input === undefined
        ? `is missing. Add it, with one of: ${names.join(', ')}.`
        : `${quote(input)} is not known. ${suggest(typeof input === 'string' ? input : '', names)}`,
  });
}

export function pair<Item extends z.ZodType>(item: Item, example: string): z.ZodTuple<[Item, Item], null> {
  return z.tuple([item, item], {
    error: ({ input }) =>
      input === undefined
        ? undefined
        : `must be a list of two values, as in ${example}, not ${quote(input)}.`,
  });
}

/** A map that takes no keys but its own. The message for stray keys has one line for each. */
export function keys<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const known = Object.keys(shape);
  const complain = (key: string): string => {
    if (/^\d/.test(key)) return 'unknown key. If a decimal comma made it, write the number with a point.';
    return key.includes(':')
      ? 'unknown key. Put a space after the colon.'
      : `unknown key. ${suggest(key, known)}`;
  };
  return z.strictObject(shape, {
    error: (issue) => {
      if (issue.code === 'unrecognized_keys') return issue.keys.map(complain).join('\n');
      if (issue.input === undefined) return `is missing. Add it; its keys are: ${known.join(', ')}.`;
      return `must be a map, not ${quote(issue.input)}. Its keys are: ${known.join(', ')}.`;
    },
  });
}
