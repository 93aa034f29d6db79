// Friction and heat transfer at a wall. These functions know no scheme, and their twins are in
// shaders/physics/wall-laws.wgsl.
//
// A motion is a velocity for each axis, followed by the rate of rotation about the axis of symmetry. A wall's normal
// points out of the gas.

import type { Point } from '../../mesh/grid.js';
import { AXES, DIM, TANGENTS } from '../../mesh/metrics.js';
import type { Diffusivities } from '../../thermo/transport.js';

/** Von Karman's constant, as the constants of KIVA's k-epsilon model imply it. */
const KARMAN = 0.4327;
const LOG_LAW_OFFSET = 5.5;
/** The value of y+ at the edge of the viscous sublayer. */
const SUBLAYER = 11.05;
/** It serves as the turbulent Schmidt number too. */
export const TURBULENT_PRANDTL = 0.9;

/** A shader that includes wall-laws.wgsl needs these. */
export const WALL_LAW_CONSTANTS = { KARMAN, LOG_LAW_OFFSET, SUBLAYER, TURBULENT_PRANDTL };

/** A wall's fluxes are linear in the gas's slip and temperature. The caller scales these by an area and a time. */
export interface WallCoefficients {
  /** The stress for a unit of slip along the wall, and for a unit of velocity into it. */
  tangential: number;
  normal: number;
  /** The heat flux for a unit difference of temperature. */
  heat: number;
  /** The part of the normal stress that comes from stretching along the wall. */
  dilatation: number;
}

/** Sums over the walls of a cell, each at its own distance y. */
export interface WallSums {
  area: number;
  areaOverDistance: number;
  shearForceOverDistance: number;
}

/** The distance y from a wall to the middle of a cell of gas with these widths. */
export function wallDistance(normal: Point, width: readonly number[]): number {
  return Math.hypot(...AXES.map((axis) => normal[axis] * width[axis])) / 2;
}

/** u* = c_mu^(1/4) k^(1/2). Unlike one that follows the slip speed, it does not vanish where the mean flow is at rest. */
export function frictionVelocityOf(k: number, cmu: number): number {
  return Math.sqrt(Math.sqrt(cmu) * k);
}

/**
 * The law of the wall gives the coefficients `tangential` and `heat`, as rho u* / u+ and rho u* cp / T+.
 *
 *     y+ = rho u* y / mu
 *     in the sublayer:  u+ = y+                     T+ = Pr y+
 *     beyond it:        u+ = ln(y+) / kappa + 5.5   T+ = Pr_t u+ + 11.05 (Pr - Pr_t)
 *
 * A laminar flow has a friction velocity of zero, and so lies wholly in the sublayer.
 */
export function lawOfTheWall(
  rho: number,
  cp: number,
  [mu, lambda]: Diffusivities,
  frictionVelocity: number,
  y: number,
): [tangential: number, heat: number] {
  const yPlus = (rho * frictionVelocity * y) / mu;
  if (yPlus <= SUBLAYER) return [mu / y, lambda / y];
  const uPlus = Math.log(yPlus) / KARMAN + LOG_LAW_OFFSET;
  const tPlus = TURBULENT_PRANDTL * uPlus + SUBLAYER * ((mu * cp) / lambda - TURBULENT_PRANDTL);
  return [(rho * frictionVelocity) / uPlus, (rho * frictionVelocity * cp) / tPlus];
}

/** In the log layer, epsilon = u*^3 / (kappa y) and the production of k is tau u* / (kappa y). These are means by area. */
export function logLayerTurbulence(
  frictionVelocity: number,
  { area, areaOverDistance, shearForceOverDistance }: WallSums,
): [epsilon: number, production: number] {
  const scale = frictionVelocity / (KARMAN * area);
  return [areaOverDistance * scale * frictionVelocity ** 2, shearForceOverDistance * scale];
}

/** The part of a motion that runs along a normal. */
export function normalPart(motion: readonly number[], normal: Point): number {
  let sum = 0;
  for (let axis = 0; axis < DIM; axis++) sum += motion[axis] * normal[axis];
  return sum;
}

/** The share of a velocity along one axis that shear acts on: the square of the sine of its angle to the normal. */
export function tangentialShare(normal: Point, axis: number): number {
  return TANGENTS[axis].reduce<number>((sum, other) => sum + normal[other] ** 2, 0);
}

/** The speed along a wall of gas whose motion exceeds the wall's by `slip`. */
export function slipSpeed(slip: readonly number[], normal: Point, radius: number): number {
  return Math.hypot(slip[0] * normal[1] - slip[1] * normal[0], slip[DIM] * radius);
}

/** What a wall gives to gas that is `overheat` hotter than it: an impulse along each axis, an angular impulse and heat. */
export function wallFlux(
  wall: WallCoefficients,
  normal: Point,
  radius: number,
  slip: readonly number[],
  overheat: number,
): number[] {
  const into = normalPart(slip, normal);
  const normalStress = wall.dilatation - wall.normal * into;
  const flux = AXES.map(
    (axis) => -wall.tangential * (slip[axis] - into * normal[axis]) + normalStress * normal[axis],
  );
  flux.push(-wall.tangential * radius ** 2 * slip[DIM], -wall.heat * overheat);
  return flux;
}

/**
 * For each part of `wallFlux`, a bound on how fast it falls as the gas's own value rises. A sloping wall couples the
 * velocities, and the bound includes that coupling so that they may be solved for separately.
 */
export function wallConductance(wall: WallCoefficients, normal: Point, radius: number): number[] {
  const [x, y] = normal;
  const coupling = Math.abs(x * y * (wall.normal - wall.tangential));
  return [
    wall.tangential * y * y + wall.normal * x * x + coupling,
    wall.tangential * x * x + wall.normal * y * y + coupling,
    wall.tangential * radius ** 2,
    wall.heat,
  ];
}
