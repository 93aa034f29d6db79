import * as z from 'zod';
import { quote } from './errors.js';
import { keys, oneOf, quantity } from './fields.js';
import { point, shape, text } from './shape-schema.js';

export const meshGeometry = oneOf('planar', 'axisymmetric', 'spherical')
  .default('planar')
  .describe('If axisymmetric, y is the radius. If spherical, there is one row, and x is the radius.');

const KILOGRAMS = new Map([
  ['kg', 1],
  ['g', 1e-3],
  ['mg', 1e-6],
  ['t', 1e3],
  ['kt', 1e6],
  ['lb', 0.45359237],
]);

const mass = z.union([z.number(), z.string()]).transform((value, context) => {
  const [, amount = '', unit = ''] = /^([\d.eE+-]{1,40})\s*([a-z]*)$/.exec(String(value).trim()) ?? [];
  const kilograms = Number(amount) * (KILOGRAMS.get(unit || 'kg') ?? NaN);
  if (kilograms > 1e-24 && kilograms < 1e17) return kilograms;
  const message = `${quote(value)} is not a mass above 0. Write one such as 2.5 kg; the units are: ${[...KILOGRAMS.keys()].join(', ')}.`;
  context.addIssue({ code: 'custom', message });
  return z.NEVER;
});

const charge = keys({
  energy: quantity('energy', 'positive').optional().describe('The mesh gains exactly this.'),
  tnt: mass
    .optional()
    .describe('In place of energy: a mass of TNT, which adds that much gas, and 4.184 MJ/kg.'),
  center: point.optional().describe('May be left out of a spherical mesh.'),
  radius: quantity('length', 'positive').describe('The gas within it is heated. It may be less than a cell.'),
});

export const initialEntry = keys({
  state: text.optional(),
  charge: charge.optional().describe('Energy that is released at the start.'),
  from: text
    .optional()
    .describe("A finished run's folder, relative to the case file. Its last state is taken."),
  center: point.optional().describe('With from: where the centre of a spherical run goes.'),
  ...shape,
});
