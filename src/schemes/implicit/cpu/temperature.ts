// Steps 2 and 3: the systems for the velocity and the temperature. Neither needs the other's answer within a pass.
// The twin is shaders/implicit/kernels/temperature.wgsl.

import { DIM } from '../../../mesh/metrics.js';
import { BIT } from '../../../thermo/conditions.js';
import { blankState, isUnstable } from '../../../thermo/gas.js';
import { ENERGY, MASS } from '../state.js';
import type { Diffusion } from './diffusion.js';
import { addDiffusion, findVelocityGains } from './momentum.js';
import { mayHoldShock, NO_SHOCK, shockViscosity } from './discontinuities/shocks.js';
import { ROTATION, THERMAL, type Workspace } from './workspace.js';

/**
 * Sets up a system for the change of each unknown. Without transport the cells are independent, and it solves them too.
 *
 * That of the temperature is eq. 28 of LA-13981, with the gas linearised about the latest T and v, so that no cubic is
 * solved. With p_w for the pressure that does the work, and dv_T for the change of v at constant T that brings the gas
 * to the iterate's pressure:
 *
 *     l  = T dp/dT - p + p_w                  the heat that a unit of expansion takes at constant T
 *     c* = cv - l (dp/dT) / (dp/dv)           the heat that a unit of T takes at constant p, by eqs. 24 and 25
 *     M c* dT = conduction - M (e - e^A + p_w (v - v^n) + l dv_T)
 */
export function assembleFlow(work: Workspace, systems: readonly Diffusion[]): void {
  const { model, fields, unknowns, motion, velocityGain, p0Change } = work;
  const { p0 } = work.start;
  const at = blankState();
  /** `change` is what the unknown would gain if nothing diffused. */
  const setRow = (k: number, cell: number, inertia: number, change: number): void => {
    systems[k].diagonal[cell] = inertia;
    systems[k].residual[cell] = inertia * change;
    if (!model.transport) unknowns[k][cell] += change;
  };
  findVelocityGains(work);
  for (const cell of work.cells) {
    const mass = work.state(cell, MASS);

    // Step 2: the velocity and the rate of rotation.
    for (let axis = 0; axis < DIM; axis++)
      setRow(axis, cell, mass, motion[axis][cell] + velocityGain[axis][cell] - unknowns[axis][cell]);
    setRow(ROTATION, cell, mass * work.radius[cell] ** 2, motion[ROTATION][cell] - unknowns[ROTATION][cell]);

    // Step 3: the temperature.
    const rho = 1 / (1 / fields.rho[cell] + fields.volumeChange[cell]);
    const gas = model.problem.medium.at(work.fractions(work.next, cell));
    const { T, p, e, c, cv, dpdT, dpdrho } = gas.state(rho, unknowns[THERMAL][cell], at);
    if (rho >= gas.maxDensity) work.flag(cell, BIT.NO_VOLUME);
    else if (!(cv > 0 && T > 0)) work.flag(cell, BIT.NO_TEMPERATURE);
    else if (isUnstable(at)) work.flag(cell, BIT.UNSTABLE);
    const shock = mayHoldShock(work, cell, c) ? shockViscosity(work, cell, c) : NO_SHOCK;
    const dpdv = -rho * rho * dpdrho - shock.stiffness;
    const isothermalChange = (p0 - p - shock.pressure + p0Change + fields.perturbation[cell]) / dpdv;
    const workPressure = p0 + p0Change / 2 + fields.perturbation[cell];
    const latent = T * dpdT - p + workPressure;
    const heatCapacity = Math.max(cv - (latent * dpdT) / dpdv, cv / 2);
    const energy =
      work.state(cell, ENERGY) / mass - work.kineticEnergy(work.now, cell) + fields.sourceEnergy[cell];
    const deficit =
      e - gas.energyZero - energy + workPressure * fields.volumeChange[cell] + latent * isothermalChange;
    setRow(THERMAL, cell, mass * heatCapacity, -deficit / heatCapacity);

    // The later steps use the same linearisation.
    fields.baseT[cell] = T;
    fields.isothermalChange[cell] = isothermalChange;
    fields.dvdT[cell] = -dpdT / dpdv;
    fields.heatDeficit[cell] = mass * deficit;
    fields.heatCapacity[cell] = mass * heatCapacity;
    fields.impedanceSquared[cell] = ((T * dpdT * dpdT) / cv - dpdv) / work.complianceRatio;
    fields.isentropicCooling[cell] = (T * dpdT) / cv;
  }
  if (model.transport) addDiffusion(work, systems);
}
