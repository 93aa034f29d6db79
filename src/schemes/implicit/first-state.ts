// The gas that fills a chamber at the start.

import { AXES } from '../../mesh/metrics.js';
import * as painted from '../../problem/initial-fields.js';
import type { Problem } from '../../problem/problem.js';
import { sizeAt, type Chamber } from './chamber.js';
import {
  ANGULAR_MOMENTUM,
  ENERGY,
  MASS,
  MASSES,
  MOMENTUM,
  TEMPERATURE,
  TURBULENCE,
  VOLUME,
} from './state.js';

/** The part of a `Model` that the rest of it is worked out from. */
export interface FilledChamber {
  readonly problem: Problem;
  readonly chamber: Chamber;
  readonly constituents: number;
  readonly stride: number;
  readonly hasGravity: boolean;
  readonly hasSwirl: boolean;
  readonly initial: Float64Array;
  radius(cell: number): number;
}

/** The problem gives its values for a unit of volume, and a state holds totals. */
export function initialStates(filled: Omit<FilledChamber, 'initial'>): Float64Array {
  const { problem, chamber, stride, constituents } = filled;
  const { initial, initialScalars } = problem;
  const states = new Float64Array(chamber.count * stride);
  const ofCell = (values: Float64Array, cell: number): Float64Array => {
    const size = values.length / chamber.count;
    return values.subarray(cell * size, (cell + 1) * size);
  };
  for (let cell = 0; cell < chamber.count; cell++) {
    const [from, to] = [ofCell(initial, cell), ofCell(states, cell)];
    const [rhoOmega, rhoK, rhoEpsilon] = initialScalars ? ofCell(initialScalars, cell) : [0, 0, 0];
    const volume = (to[VOLUME] = sizeAt(chamber.volume, cell, 1));
    const [rho, rhoW] = [from[0], filled.radius(cell) * rhoOmega];
    to[MASS] = volume * rho;
    for (const axis of AXES) to[MOMENTUM + axis] = volume * from[1 + axis];
    to[ENERGY] = volume * from[painted.ENERGY] + (volume * rhoW ** 2) / (2 * rho);
    to[ANGULAR_MOMENTUM] = volume * rhoW * filled.radius(cell);
    to[TURBULENCE] = volume * rhoK;
    to[TURBULENCE + 1] = volume * rhoEpsilon;
    to[TEMPERATURE] = from[painted.TEMPERATURE];
    for (let k = 0; k < constituents; k++)
      to[MASSES + k] = to[MASS] * (problem.carried > 0 ? from[painted.FIRST_FRACTION + k] : 1);
  }
  return states;
}
