// Walls and open sides in the step in hand. The twin is shaders/implicit/kernels/boundary-faces.wgsl.

import { PISTON_AXIS } from '../../../mesh/stretch.js';
import type { GasState } from '../../../thermo/gas.js';
import { normalPart, wallFlux } from '../../physics/wall-laws.js';
import type { BoundaryFace } from '../chamber.js';
import { THERMAL, type OpenFace, type Wall, type Workspace } from './workspace.js';

export function areaOf({ area }: BoundaryFace, { plan }: Workspace): number {
  return area.fixed + plan.stretch * area.stretching;
}

export function wallMotion({ surface, moves }: Wall, pistonSpeed: number): number[] {
  const motion = [surface?.u ?? 0, surface?.v ?? 0, surface?.swirl ?? 0];
  if (moves) motion[PISTON_AXIS] += pistonSpeed;
  return motion;
}

/** The motion of the gas beside a wall, less the wall's own. */
export function slipAt(wall: Wall, motion: readonly Float64Array[], pistonSpeed: number): number[] {
  return wallMotion(wall, pistonSpeed).map((own, k) => motion[k][wall.cell] - own);
}

/** What a wall gives to the gas of the iterate, for each unknown. */
export function fluxFrom(wall: Wall, { unknowns, plan }: Workspace): number[] {
  const overheat = unknowns[THERMAL][wall.cell] - (wall.surface?.T ?? 0);
  return wallFlux(
    wall.coefficients,
    wall.normal,
    wall.radius,
    slipAt(wall, unknowns, plan.pistonSpeed),
    overheat,
  );
}

/**
 * An open side keeps the incoming sound wave as it is outside: u = u_out + (p - p_out) / (rho c). Outside an outflow is
 * the cell itself, as it was at the start of the step.
 */
export function setOpenFace(face: OpenFace, work: Workspace, own: GasState): void {
  const { cell, normal, axis } = face;
  const inflow = face.inflow === undefined ? undefined : work.plan.inflows[face.inflow];
  const { rho, p, c } = inflow ?? own;
  const speed = inflow ? normalPart([inflow.u, inflow.v], normal) : work.motion[axis][cell] * normal[axis];
  const scale = work.plan.dt * areaOf(face, work);
  // No wave runs up a supersonic stream.
  face.admittance = speed < -c ? 0 : scale / (rho * c);
  face.outflow = scale * speed + face.admittance * (work.start.p0 - p);
}

/** The volume that leaves at the iterate's pressure. */
export function openFlux({ outflow, admittance, cell }: OpenFace, work: Workspace): number {
  return outflow + admittance * (work.p0Change + work.fields.perturbation[cell]);
}
