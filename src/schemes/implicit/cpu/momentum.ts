// Step 2: the forces on the gas. The twin is shaders/implicit/kernels/momentum.wgsl.

import { AXES, DIM, highSide, lowSide, RADIAL_AXIS, TANGENTS } from '../../../mesh/metrics.js';
import { PISTON_AXIS } from '../../../mesh/stretch.js';
import { wallConductance } from '../../physics/wall-laws.js';
import { VOLUME } from '../state.js';
import { areaOf, fluxFrom, openFlux } from './boundary-faces.js';
import type { Diffusion } from './diffusion.js';
import { mean, ROTATION, THERMAL, type Face, type Workspace } from './workspace.js';

/** Gravity, and the centrifugal acceleration omega^2 r. They act at faces, where the pressure can balance them exactly. */
export function bodyAcceleration({ low, high, axis, radius }: Face, { model, motion }: Workspace): number {
  const gravity = model.problem.gravity[axis];
  if (axis !== RADIAL_AXIS) return gravity;
  return gravity + ((motion[ROTATION][low] ** 2 + motion[ROTATION][high] ** 2) * radius) / 2;
}

/** The velocity that pressure and body forces add to a cell in the step is the mean of what its faces and walls gain. */
export function findVelocityGains(work: Workspace): void {
  const { velocityGain, plan, model } = work;
  const { weights, pistonWeight, grid } = model.chamber;
  // Nothing but gravity acts along a periodic axis of one cell.
  for (const axis of AXES)
    velocityGain[axis].fill(
      grid.periodic[axis] && grid.cells[axis] === 1 ? plan.dt * model.problem.gravity[axis] : 0,
    );
  for (const cell of work.cells)
    velocityGain[PISTON_AXIS][cell] += pistonWeight[cell] * plan.pistonSpeedChange;
  for (const face of work.faces) {
    const { low, high, axis } = face;
    const gain =
      plan.dt *
      ((2 * face.pressureDrop) / (face.lowInertia + face.highInertia) + bodyAcceleration(face, work));
    velocityGain[axis][low] += weights[highSide(axis)][low] * gain;
    velocityGain[axis][high] += weights[lowSide(axis)][high] * gain;
  }
  // The gas beside an open side takes the velocity of that face, or it would send a wave back.
  for (const face of work.openFaces) {
    const { cell, normal, axis } = face;
    velocityGain[axis][cell] =
      (normal[axis] * openFlux(face, work)) / (plan.dt * areaOf(face, work)) - work.motion[axis][cell];
  }
}

/** What a unit difference of unknown k drives through a face. The normal stress has 4/3 of the viscosity. */
function conductanceAt(face: Face, k: number, { fields }: Workspace): number {
  if (k === THERMAL) return face.diffusionFactor * mean(fields.conductivity, face);
  const factor = k === ROTATION ? face.radius ** 2 : k === face.axis ? 4 / 3 : 1;
  return face.diffusionFactor * mean(fields.viscosity, face) * factor;
}

/**
 * The impulse, angular impulse or heat (eq. 26) that the low cell gains, for unknown k. The stress is
 *
 *     sigma = mu (grad u + grad u^T - 2/3 div u I).
 *
 * Its part from differences across the face is implicit, and its part from gradients along the face is explicit.
 */
export function diffusiveFlux(face: Face, k: number, work: Workspace): number {
  const { unknowns, gradient, fields, plan } = work;
  const implicit = conductanceAt(face, k, work) * (unknowns[k][face.high] - unknowns[k][face.low]);
  if (k >= DIM) return implicit;
  const strain = k === face.axis ? (-2 / 3) * strainAlong(face, work) : mean(gradient[face.axis][k], face);
  return implicit + plan.dt * face.area * mean(fields.viscosity, face) * strain;
}

/** The part of div u that lies in the plane of a face. */
function strainAlong(face: Face, { gradient, fields }: Workspace): number {
  const tangents = TANGENTS[face.axis];
  let strain = mean(fields.hoopStrain, face);
  for (let n = 0; n < DIM - 1; n++) strain += mean(gradient[tangents[n]][tangents[n]], face);
  return strain;
}

/** Adds viscosity and conduction to the system of each unknown. */
export function addDiffusion(work: Workspace, systems: readonly Diffusion[]): void {
  const { model, faces, fields, width } = work;
  for (const [k, system] of systems.entries()) {
    if (k === ROTATION && !model.hasSwirl) continue;
    for (let index = 0; index < faces.length; index++)
      system.addFace(index, conductanceAt(faces[index], k, work), diffusiveFlux(faces[index], k, work));
  }
  // At a face, the viscous part of p' is weighted by width, like the stress that it offsets.
  for (const { low, high, axis, diffusionFactor } of faces) {
    const gain = (diffusionFactor * (fields.viscousPressure[low] - fields.viscousPressure[high])) / 2;
    systems[axis].residual[low] += width[axis][high] * gain;
    systems[axis].residual[high] += width[axis][low] * gain;
  }
  for (const wall of work.walls) {
    const flux = fluxFrom(wall, work);
    const conductance = wallConductance(wall.coefficients, wall.normal, wall.radius);
    for (const [k, { residual, diagonal }] of systems.entries()) {
      residual[wall.cell] += flux[k];
      diagonal[wall.cell] += conductance[k];
    }
  }
  if (model.hasHoopStrain) addHoopStress(work, systems[RADIAL_AXIS]);
}

/** A ring feels the radial force -sigma / r in a unit of volume, with the hoop stress sigma = mu (2 v / r - 2/3 div u). */
function addHoopStress(work: Workspace, { residual, diagonal }: Diffusion): void {
  const { fields, gradient, radius, unknowns } = work;
  for (const cell of work.cells) {
    const scale = (work.plan.dt * work.state(cell, VOLUME) * fields.viscosity[cell]) / radius[cell];
    let strain = 0;
    for (let axis = 0; axis < DIM; axis++) strain += gradient[axis][axis][cell];
    residual[cell] += scale * ((2 / 3) * strain - ((4 / 3) * unknowns[RADIAL_AXIS][cell]) / radius[cell]);
    diagonal[cell] += ((4 / 3) * scale) / radius[cell];
  }
}
