import * as z from 'zod';
import { CUBIC_MODELS } from '../../thermo/eos/models.js';
import { isAcentricFactor, NO_ACENTRIC_FACTOR } from '../formats/species/entry.js';
import { FORMS, type Form } from '../formats/species/fits.js';
import { keys, oneOf, quantity } from './fields.js';

const amounts = z.union([z.string(), z.record(z.string(), quantity('number', 'not negative'))]);

export const composition = {
  moles: amounts.optional().describe('Species and their amounts in moles, on any scale, or one name.'),
  masses: amounts.optional().describe('Species and their masses, on any scale, or one name.'),
};

const gamma = quantity('number').refine((value) => value > 1, 'must be above 1. Air has 1.4.');

/** As a resolved case keeps it. Above 1 it needs its unit to be read again. */
export function storedMolarMass(value: number): number | string {
  return value > 1 ? `${value} kg/mol` : value;
}

const molarMass = quantity('molar mass', 'positive').transform(storedMolarMass);

function fits(
  form: Form,
): z.ZodType<{ ranges: number[]; data: number[][] }, { ranges: (number | string)[]; data: number[][] }> {
  const { count, holds } = FORMS[form];
  return keys({
    ranges: z
      .array(quantity('temperature', 'positive'))
      .describe('The temperatures that bound the polynomials.'),
    data: z
      .array(z.array(z.number()).length(count, `must hold ${holds}.`))
      .min(1, 'holds no polynomial.')
      .describe('The low range first.'),
  });
}

const species = keys({
  formula: z.string().optional().describe('Another name for it.'),
  molarMass: molarMass.optional(),
  gamma: gamma.optional().describe('A constant ratio of heat capacities, for the ideal gas.'),
  cp: quantity('heat capacity', 'positive')
    .optional()
    .describe('A constant heat capacity, for the ideal gas.'),
  nasa7: fits('nasa7').optional(),
  nasa9: fits('nasa9').optional().describe("NASA's nine coefficients, from that of T^-2."),
  shomate: fits('shomate').optional().describe("Shomate's A to G, in the units of NIST's WebBook."),
  Tc: quantity('temperature', 'positive').optional().describe('Critical temperature.'),
  Pc: quantity('pressure', 'positive').optional().describe('Critical pressure.'),
  omega: quantity('number')
    .refine(isAcentricFactor, NO_ACENTRIC_FACTOR)
    .optional()
    .describe('Acentric factor.'),
});

export const EQUATIONS_OF_STATE = ['ideal', ...Object.keys(CUBIC_MODELS)] as const;

export const gasSchema = keys({
  gamma: gamma.optional().describe('Of a perfect gas; 1.4 by default.'),
  molarMass: molarMass.optional().describe('Of a perfect gas; 28.96 g/mol by default.'),
  eos: oneOf(...EQUATIONS_OF_STATE)
    .optional()
    .describe('The equation of state of a mixture of species.'),
  ...composition,
  kij: z
    .array(
      z.tuple(
        [z.string(), z.string(), quantity('number')],
        'must be two species and a number, as in [N2, O2, -0.0119].',
      ),
    )
    .optional()
    .describe('Binary coefficients. They replace the built-in table; [] means all zero.'),
  volumeShift: z
    .union([z.boolean(), z.record(z.string(), quantity('molar volume'))])
    .optional()
    .describe(
      "Corrects a cubic's density: true for the built-in shifts, or a map that replaces some of them.",
    ),
  species: z
    .record(z.string(), species)
    .optional()
    .describe('Species of your own, or changes to known ones.'),
  speciesFile: z
    .union([z.string(), z.array(z.string())])
    .optional()
    .describe('Cantera YAML, or CHEMKIN or NASA data, relative to the case file.'),
});

export type GasSettings = z.output<typeof gasSchema>;
export type Amounts = z.output<typeof amounts>;
