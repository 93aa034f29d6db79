// The forces on the gas. The twin is shaders/implicit/momentum.wgsl.

import { VOLUME } from '../engine.js';
import { areaOf, openFlux, wallConductance, wallFlux } from './boundary-faces.js';
import type { Diffusion } from './diffusion.js';
import { mean, type Face, type Workspace } from './workspace.js';

/** Of gravity and of rotation. At a face the pressure can balance it exactly. */
export function bodyAcceleration({ low, high, axis, radius }: Face, { model, motion }: Workspace): number {
  return model.gravity[axis] + (axis * (motion[2][low] ** 2 + motion[2][high] ** 2) * radius) / 2;
}

/** The velocity that each cell gains in the step: the mean of what its faces and walls gain. */
export function findPush(work: Workspace): void {
  const { push, plan, model } = work;
  const { weights, pistonWeight, grid } = model.chamber;
  // Nothing but gravity acts along a periodic axis of one cell.
  for (const axis of [0, 1])
    push[axis].fill(grid.periodic[axis] && grid.cells[axis] === 1 ? plan.dt * model.gravity[axis] : 0);
  for (const cell of work.cells) push[0][cell] += pistonWeight[cell] * plan.pistonKick;
  for (const face of work.faces) {
    const { low, high, axis } = face;
    const gain =
      plan.dt * ((2 * face.drop) / (face.lowInertia + face.highInertia) + bodyAcceleration(face, work));
    push[axis][low] += weights[2 * axis + 1][low] * gain;
    push[axis][high] += weights[2 * axis][high] * gain;
  }
  // By an open side the gas keeps pace with that face, or it would send a wave back.
  for (const opening of work.openings) {
    const { cell, normal } = opening;
    const axis = normal[0] === 0 ? 1 : 0;
    push[axis][cell] =
      (normal[axis] * openFlux(opening, work)) / (plan.dt * areaOf(opening, work)) - work.motion[axis][cell];
  }
}

/** For one of u, v, the rate of rotation and T. */
function conductanceAt(face: Face, k: number, { fields }: Workspace): number {
  if (k === 3) return face.reach * mean(fields.conductivity, face);
  return (
    face.reach * mean(fields.viscosity, face) * (k === 2 ? face.radius ** 2 : k === face.axis ? 4 / 3 : 1)
  );
}

/**
 * The impulse, angular impulse or heat that the low cell gains. The stress from differences across the face is
 * implicit, and that from slopes along it is of the step's start.
 */
export function exchangeAt(face: Face, k: number, work: Workspace): number {
  const { values, slopes, fields, plan } = work;
  const implicit = conductanceAt(face, k, work) * (values[k][face.high] - values[k][face.low]);
  if (k > 1) return implicit;
  const { axis } = face;
  const sideways =
    k === axis
      ? (-2 / 3) * (mean(slopes[1 - axis][1 - axis], face) + mean(fields.hoop, face))
      : mean(slopes[axis][k], face);
  return implicit + plan.dt * face.area * mean(fields.viscosity, face) * sideways;
}

/** To the problems of u, v, the rate of rotation and T. */
export function addStresses(work: Workspace, problems: readonly Diffusion[]): void {
  const { faces, fields, slopes, radius, values } = work;
  for (const [k, problem] of problems.entries()) {
    if (k === 2 && !work.model.swirls) continue;
    for (let index = 0; index < faces.length; index++)
      problem.link(index, conductanceAt(faces[index], k, work), exchangeAt(faces[index], k, work));
  }
  // At a face the viscous part of the pressure is weighted as the stress that it offsets: by width.
  for (const { low, high, axis, reach } of faces) {
    const gain = (reach * (fields.viscous[low] - fields.viscous[high])) / 2;
    problems[axis].residual[low] += work.width[axis][high] * gain;
    problems[axis].residual[high] += work.width[axis][low] * gain;
  }
  for (const wall of work.walls) {
    const [flux, conductance] = [wallFlux(wall, work), wallConductance(wall)];
    for (const [k, { residual, diagonal }] of problems.entries()) {
      residual[wall.cell] += flux[k];
      diagonal[wall.cell] += conductance[k];
    }
  }
  for (const cell of work.hoops ? work.cells : []) {
    const ring = (work.plan.dt * work.state(cell, VOLUME) * fields.viscosity[cell]) / radius[cell];
    problems[1].residual[cell] +=
      ring *
      ((2 / 3) * (slopes[0][0][cell] + slopes[1][1][cell]) - ((4 / 3) * values[1][cell]) / radius[cell]);
    problems[1].diagonal[cell] += ((4 / 3) * ring) / radius[cell];
  }
}
