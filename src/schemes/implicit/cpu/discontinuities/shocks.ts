// What keeps a shock from ringing: the viscous pressure of von Neumann and Richtmyer (1950), and the heat flux of Noh
// (1987), without which that pressure would overheat the gas at a wall where a shock reflects. Both act only where a
// cell's sides close at more than SHOCK_ONSET times the speed of sound. The twin is shaders/implicit/kernels/shocks.wgsl.

import { DIM } from '../../../../mesh/metrics.js';
import {
  LINEAR_VISCOSITY,
  MOST_SHOCK_MIXING,
  QUADRATIC_VISCOSITY,
  SHOCK_CONDUCTION,
  SHOCK_ONSET,
} from '../../constants.js';
import { VOLUME } from '../../state.js';
import { THERMAL, type Face, type Workspace } from '../workspace.js';

export const NO_SHOCK = { pressure: 0, stiffness: 0 };

/** The share of its volume that a cell loses in a unit of time, beyond what the whole chamber does. */
function compressionRate({ fields, chamberStrain, plan }: Workspace, cell: number): number {
  return (chamberStrain - fields.rho[cell] * fields.volumeChange[cell]) / plan.dt;
}

/** A cheap test, which passes every cell that has a viscous pressure and few others. */
export function mayHoldShock(work: Workspace, cell: number, c: number): boolean {
  let widest = 0;
  for (let axis = 0; axis < DIM; axis++)
    if (work.velocityGain[axis][cell] !== 0 && work.width[axis][cell] > widest)
      widest = work.width[axis][cell];
  return widest * compressionRate(work, cell) > SHOCK_ONSET * c;
}

/** The viscous pressure of the iterate, and how much it falls for a unit of specific volume. */
export function shockViscosity(
  work: Workspace,
  cell: number,
  c: number,
): { pressure: number; stiffness: number } {
  const { width, velocityGain, fields } = work;
  // The sides that close are those that the pressure pushes across.
  let weighted = 0;
  let whole = 1e-30;
  for (let axis = 0; axis < DIM; axis++) {
    weighted += width[axis][cell] * velocityGain[axis][cell] ** 2;
    whole += velocityGain[axis][cell] ** 2;
  }
  const depth = weighted / whole;
  const excess = depth * compressionRate(work, cell) - SHOCK_ONSET * c;
  if (!(excess > 0)) return NO_SHOCK;
  const rho = fields.rho[cell];
  // The linear term sets in smoothly, or the passes would jump to and fro across its start.
  const share = excess / (excess + SHOCK_ONSET * c);
  const slope = LINEAR_VISCOSITY * c * share * (2 - share) + 2 * QUADRATIC_VISCOSITY * excess;
  return {
    pressure: rho * excess * (LINEAR_VISCOSITY * c * share + QUADRATIC_VISCOSITY * excess),
    stiffness: (rho * rho * depth * slope) / work.plan.dt,
  };
}

/** Whether a face's two cells close on each other fast enough for `shockHeat`. */
export function closesFast({ low, high, axis }: Face, { unknowns, fields }: Workspace): boolean {
  const closing = unknowns[axis][low] - unknowns[axis][high];
  const { rho, impedanceSquared } = fields;
  return (
    closing > 0 &&
    closing * closing * (rho[low] * rho[low] + rho[high] * rho[high]) >
      SHOCK_ONSET * SHOCK_ONSET * (impedanceSquared[low] + impedanceSquared[high])
  );
}

/** The heat that a face's low cell gains. */
export function shockHeat(face: Face, work: Workspace): number {
  const { low, high, axis } = face;
  const { fields, unknowns, width } = work;
  const { rho, impedanceSquared, heatCapacity } = fields;
  const closing = unknowns[axis][low] - unknowns[axis][high];
  const onset =
    SHOCK_ONSET *
    Math.sqrt((impedanceSquared[low] + impedanceSquared[high]) / (rho[low] ** 2 + rho[high] ** 2));
  // Gas that only turns a corner closes along one axis too, but is not compressed.
  const compressing =
    width[axis][low] * compressionRate(work, low) + width[axis][high] * compressionRate(work, high);
  const excess = Math.max(Math.min(closing, compressing) - onset, 0);
  const perVolume = Math.min(
    heatCapacity[low] / work.state(low, VOLUME),
    heatCapacity[high] / work.state(high, VOLUME),
  );
  const conductance = Math.min(
    SHOCK_CONDUCTION * work.plan.dt * face.area * excess * perVolume,
    MOST_SHOCK_MIXING * Math.min(heatCapacity[low], heatCapacity[high]),
  );
  return conductance * (unknowns[THERMAL][high] - unknowns[THERMAL][low]);
}
