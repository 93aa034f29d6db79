import { keys, oneOf } from './fields.js';
import { shape, text } from './shape-schema.js';

export const meshGeometry = oneOf('planar', 'axisymmetric')
  .default('planar')
  .describe('If axisymmetric, y is the radius.');

export const initialEntry = keys({ state: text, ...shape });
