// The keys of places and shapes.

import * as z from 'zod';
import { keys, pair, quantity } from './fields.js';

export const length = quantity('length');
export const point = pair(length, '[0, 2 cm]');
export const range = pair(length, '[0, 1]').refine(
  ([low, high]) => high > low,
  'must run from low to high. Put the smaller value first.',
);
export const text = z.union([z.string(), z.number()]).transform(String);

export const shape = {
  box: keys({ x: range.optional(), y: range.optional() })
    .optional()
    .describe('A missing range is the whole axis.'),
  circle: keys({ center: point, radius: quantity('length', 'positive') }).optional(),
  polygon: z
    .array(point)
    .min(3, 'needs at least three corners, as in [[0, 0], [1, 0], [1, 1]].')
    .optional()
    .describe('Its corners, in either direction.'),
};

export const solid = { name: text.optional(), ...shape };
