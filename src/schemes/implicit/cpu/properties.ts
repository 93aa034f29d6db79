// Phase A: all that a step takes from the state at its start. The twin is shaders/implicit/kernels/properties.wgsl.

import { blankState, type GasState } from '../../../thermo/gas.js';
import type { Transport } from '../../../thermo/transport.js';
import { KARMAN, LEAST_EDDY, LEAST_SHARE, NUDGE, TURBULENT_PRANDTL } from '../constants.js';
import { EDDIES, EXCESS, MASS, MOMENTUM, SPIN, TEMPERATURE, VOLUME } from '../engine.js';
import { areaOf, setOpening, wallDistance, wallLaw, wallMotion } from './boundary-faces.js';
import type { Grip, Workspace } from './workspace.js';

export function survey(work: Workspace): void {
  const { model, plan, fields, motion, width, radius, mobility } = work;
  const { chamber, transport, problem } = model;
  const { weights } = chamber;
  work.next.set(work.now);
  work.softness = 1;
  for (const field of mobility) field.fill(1);
  for (const cell of work.cells) {
    const mass = work.state(cell, MASS);
    fields.rho[cell] = mass / work.state(cell, VOLUME);
    for (let axis = 0; axis < 2; axis++) {
      motion[axis][cell] = work.state(cell, MOMENTUM + axis) / mass;
      width[axis][cell] = chamber.width[axis][0][cell] + plan.stretch * chamber.width[axis][1][cell];
    }
    motion[2][cell] = work.state(cell, SPIN) / (mass * radius[cell] ** 2);
  }
  measureFaces(work);
  if (transport) findSlopes(work);

  const at = blankState();
  let [wall, opening] = [0, 0];
  for (const cell of work.cells) {
    const rho = fields.rho[cell];
    problem.medium.at(work.fractions(work.now, cell)).state(rho, work.state(cell, TEMPERATURE), at);
    // The first guess follows the isentrope to the chamber's predicted pressure.
    fields.stiffness[cell] = (rho * at.c) ** 2;
    fields.swelling[cell] = -work.rise / fields.stiffness[cell];
    work.values[3][cell] = at.T * Math.max(1 - (at.dpdT * fields.swelling[cell]) / at.cv, LEAST_SHARE);
    for (let k = 0; k < 3; k++) work.values[k][cell] = motion[k][cell];
    // The equation of state counts only where the step resolves sound, and elsewhere the last step's pressure does.
    const along = (axis: number): number =>
      (weights[2 * axis][cell] + weights[2 * axis + 1][cell]) / width[axis][cell] ** 2;
    const courantSquared = (at.c * plan.dt) ** 2 * (along(0) + along(1));
    const kept = work.state(cell, EXCESS) - work.meanExcess;
    fields.excess[cell] = kept + (at.p - work.p0 - kept) / (1 + 4 * courantSquared * (1 + courantSquared));
    fields.viscous[cell] = 0;
    fields.added[cell] = plan.heat / work.mass;

    for (; work.openings.at(opening)?.cell === cell; opening++) setOpening(work.openings[opening], work, at);
    const first = wall;
    while (work.walls.at(wall)?.cell === cell) wall++;
    if (transport) surveyTransport(work, transport, cell, at, work.walls.slice(first, wall));
  }
  for (const face of work.faces) {
    const { low, high, axis } = face;
    face.drop = fields.excess[low] - fields.excess[high];
    face.link =
      (2 * plan.dt ** 2 * face.area) /
      (face.lowInertia / mobility[axis][low] + face.highInertia / mobility[axis][high]);
  }
}

function measureFaces({ faces, model: { chamber }, plan, width, fields: { rho } }: Workspace): void {
  for (const face of faces) {
    const { low, high, axis } = face;
    face.area = chamber.area[axis][0][low] + plan.stretch * chamber.area[axis][1][low];
    face.reach = (2 * plan.dt * face.area) / (width[axis][low] + width[axis][high]);
    face.lowInertia = rho[low] * width[axis][low];
    face.highInertia = rho[high] * width[axis][high];
    face.sweep = axis === 0 ? chamber.faceSweep[low] * plan.change : 0;
  }
}

function findSlopes(work: Workspace): void {
  const { model, slopes, motion, width, plan } = work;
  const { weights, grid } = model.chamber;
  for (const field of slopes.flat()) field.fill(0);
  for (const { low, high, axis } of work.faces) {
    for (let k = 0; k < 3; k++) {
      const slope = (2 * (motion[k][high] - motion[k][low])) / (width[axis][low] + width[axis][high]);
      slopes[k][axis][low] += weights[2 * axis + 1][low] * slope;
      slopes[k][axis][high] += weights[2 * axis][high] * slope;
    }
  }
  if (work.hoops && grid.bounds[1][0] === 0)
    for (let cell = 0; cell < grid.cells[0]; cell++)
      slopes[1][1][cell] += motion[1][cell] / (2 * work.radius[cell]);
  for (const wall of work.walls) {
    const { cell, normal } = wall;
    let step = wallMotion(wall, plan.pistonSpeed - plan.pistonKick).map((own, k) => own - motion[k][cell]);
    const into = step[0] * normal[0] + step[1] * normal[1];
    if (model.isTurbulent || wall.surface?.slip) step = [into * normal[0], into * normal[1], 0];
    const share = areaOf(wall, work) / work.state(cell, VOLUME);
    for (let k = 0; k < 3; k++)
      for (const axis of [0, 1]) slopes[k][axis][cell] += share * normal[axis] * step[k];
  }
}

function surveyTransport(
  work: Workspace,
  transport: Transport,
  cell: number,
  at: GasState,
  walls: Grip[],
): void {
  const { model, fields, plan, slopes, motion } = work;
  const { cmu, schmidt } = model.scheme.transport;
  const { rho } = at;
  const molecular = transport.at(at.T, work.fractions(work.now, cell));
  const cp = at.cv + (at.T * (at.dpdT / rho) ** 2) / at.dpdrho;
  const slope = (k: number, axis: number): number => slopes[k][axis][cell];
  const hoop = (fields.hoop[cell] = work.hoops ? motion[1][cell] / work.radius[cell] : 0);
  const divergence = slope(0, 0) + slope(1, 1) + hoop;
  const k = Math.max(work.state(cell, EDDIES) / work.state(cell, MASS), LEAST_EDDY);
  const friction = model.isTurbulent ? Math.sqrt(Math.sqrt(cmu) * k) : 0;

  // Over the walls that hold the gas back: the area, and that times 1 / y and times the shear stress over y.
  let [dragArea, nearness, dragStress] = [0, 0, 0];
  for (const wall of walls) {
    const [y, area] = [wallDistance(wall, work), areaOf(wall, work)];
    const [shear, heat] = wallLaw(rho, cp, molecular, friction, y);
    wall.shear = wall.surface?.slip ? 0 : plan.dt * area * shear;
    wall.heat = wall.surface?.T ? plan.dt * area * heat : 0;
    if (wall.surface?.slip) continue;
    for (const [axis, field] of work.mobility.entries())
      field[cell] =
        1 / (1 / field[cell] + (wall.shear * wall.normal[1 - axis] ** 2) / work.state(cell, MASS));
    const slip = wallMotion(wall, plan.pistonSpeed).map((own, n) => motion[n][cell] - own);
    const speed = Math.hypot(slip[0] * wall.normal[1] - slip[1] * wall.normal[0], slip[2] * wall.radius);
    dragArea += area;
    nearness += area / y;
    dragStress += (area * shear * speed) / y;
  }
  let eddy = 0;
  if (model.isTurbulent) {
    const layer = friction / (KARMAN * dragArea);
    const own = work.state(cell, EDDIES + 1) / work.state(cell, MASS);
    const epsilon = Math.max(dragArea > 0 ? nearness * layer * friction ** 2 : own, LEAST_EDDY);
    eddy = (cmu * rho * k * k) / epsilon;
    const stretching = Math.max(
      2 * (slope(0, 0) ** 2 + slope(1, 1) ** 2 + hoop ** 2) - (2 / 3) * divergence ** 2,
      0,
    );
    const shearing =
      (slope(1, 0) + slope(0, 1)) ** 2 + work.radius[cell] ** 2 * (slope(2, 0) ** 2 + slope(2, 1) ** 2);
    fields.production[cell] = eddy * stretching + (dragArea > 0 ? dragStress * layer : eddy * shearing);
    work.eddies[0][cell] = k;
    work.eddies[1][cell] = epsilon;
    work.pinned[cell] = Number(dragArea > 0);
  }
  fields.viscosity[cell] = molecular[0] + eddy;
  fields.conductivity[cell] = molecular[1] + (eddy * cp) / TURBULENT_PRANDTL;
  fields.diffusion[cell] = molecular[0] / schmidt + eddy / TURBULENT_PRANDTL;
  for (const wall of walls) {
    const [x, y] = wall.normal;
    const [west, east, south, north] = model.chamber.weights.map((field) => field[cell]);
    // The normal stress stands against that on the opposite face, if there is one.
    if (x * x * (west + east) + y * y * (south + north) === 0) continue;
    const scale = plan.dt * areaOf(wall, work) * fields.viscosity[cell];
    const across = x * x * slope(0, 0) + x * y * (slope(0, 1) + slope(1, 0)) + y * y * slope(1, 1);
    wall.squeeze = ((4 / 3) * scale) / wallDistance(wall, work);
    wall.stress = (-2 / 3) * scale * (divergence - across);
  }
  findEnthalpies(work, cell, at);
}

/** What each constituent brings with it at constant T and p, from a small step towards that constituent. */
function findEnthalpies(work: Workspace, cell: number, at: GasState): void {
  if (work.enthalpies.length === 0) return;
  const { medium } = work.model.problem;
  const fractions = work.fractions(work.now, cell);
  const energy = at.e - medium.at(fractions).energyZero;
  for (const [m, field] of work.enthalpies.entries()) {
    const gas = medium.at(fractions.map((share, k) => share + NUDGE * (Number(k === m) - share)));
    const there = gas.state(at.rho, at.T);
    field[cell] =
      (there.e - gas.energyZero - energy + (at.T * at.dpdT * (there.p - at.p)) / (at.rho ** 2 * at.dpdrho)) /
      NUDGE;
  }
}
