// Walls and open sides. The twin is shaders/implicit/boundary-faces.wgsl.

import type { GasState } from '../../../thermo/gas.js';
import type { Diffusivities } from '../../../thermo/transport.js';
import { KARMAN, LOG_LAW_OFFSET, SUBLAYER, TURBULENT_PRANDTL } from '../constants.js';
import type { Grip, Workspace } from './workspace.js';

export function areaOf({ area }: Grip, { plan }: Workspace): number {
  return area[0] + plan.stretch * area[1];
}

/** u, v and the rate of rotation. */
export function wallMotion({ surface, moves }: Grip, pistonSpeed: number): number[] {
  return [(surface?.u ?? 0) + (moves ? pistonSpeed : 0), surface?.v ?? 0, surface?.swirl ?? 0];
}

/** From the wall to the middle of the gas in its cell. */
export function wallDistance({ normal, cell }: Grip, { width }: Workspace): number {
  return Math.hypot(normal[0] * width[0][cell], normal[1] * width[1][cell]) / 2;
}

/** The conductances of shear and of heat for a unit area, by the law of the wall. `friction` is u*, or 0 if laminar. */
export function wallLaw(
  rho: number,
  cp: number,
  [mu, lambda]: Diffusivities,
  friction: number,
  y: number,
): number[] {
  const yPlus = (rho * friction * y) / mu;
  if (yPlus <= SUBLAYER) return [mu / y, lambda / y];
  const uPlus = Math.log(yPlus) / KARMAN + LOG_LAW_OFFSET;
  const tPlus = TURBULENT_PRANDTL * uPlus + SUBLAYER * ((mu * cp) / lambda - TURBULENT_PRANDTL);
  return [(rho * friction) / uPlus, (rho * friction * cp) / tPlus];
}

/** The impulse along each axis, the angular impulse and the heat that a wall gives to the gas. */
export function wallFlux(wall: Grip, { values, plan }: Workspace): number[] {
  const { cell, normal, shear } = wall;
  const slip = wallMotion(wall, plan.pistonSpeed).map((own, k) => values[k][cell] - own);
  const into = slip[0] * normal[0] + slip[1] * normal[1];
  const impulse = (k: number): number =>
    -shear * (slip[k] - into * normal[k]) + (wall.stress - wall.squeeze * into) * normal[k];
  return [
    impulse(0),
    impulse(1),
    -shear * wall.radius ** 2 * slip[2],
    wall.heat * ((wall.surface?.T ?? 0) - values[3][cell]),
  ];
}

/** No less than how fast `wallFlux` falls as each value rises. */
export function wallConductance({ normal: [x, y], shear, squeeze, heat, radius }: Grip): number[] {
  const crossing = Math.abs(x * y * (squeeze - shear));
  return [
    shear * y * y + squeeze * x * x + crossing,
    shear * x * x + squeeze * y * y + crossing,
    shear * radius ** 2,
    heat,
  ];
}

/**
 * An open side keeps the sound wave that comes in as it is outside: u = u_out + (p - p_out) / (rho c).
 * Outside an outflow is the cell as it was at the start of the step.
 */
export function setOpening(opening: Grip, work: Workspace, own: GasState): void {
  const { cell, normal, inflow } = opening;
  const held = inflow === undefined ? undefined : work.plan.inflows[inflow];
  const { rho, u, v, p, c } = held ?? { ...own, u: work.motion[0][cell], v: work.motion[1][cell] };
  const speed = u * normal[0] + v * normal[1];
  const scale = work.plan.dt * areaOf(opening, work);
  // No wave runs up a supersonic stream.
  opening.admittance = speed < -c ? 0 : scale / (rho * c);
  opening.outflow = scale * speed + opening.admittance * (work.p0 - p);
}

export function openFlux({ outflow, admittance, cell }: Grip, work: Workspace): number {
  return outflow + admittance * (work.rise + work.fields.excess[cell]);
}
