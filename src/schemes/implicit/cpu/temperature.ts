// The first two steps of a pass: velocity, and temperature by LA-13981 eq. 28.
// The twin is shaders/implicit/kernels/temperature.wgsl.

import { BIT } from '../../../thermo/conditions.js';
import { blankState, isUnstable } from '../../../thermo/gas.js';
import { ENERGY, MASS } from '../engine.js';
import type { Diffusion } from './diffusion.js';
import { addStresses, findPush } from './momentum.js';
import type { Workspace } from './workspace.js';

/** Sets up the problems of u, v, the rate of rotation and T. Without transport it solves them too. */
export function poseFlow(work: Workspace, problems: readonly Diffusion[]): void {
  const { model, fields, values, motion, push } = work;
  const at = blankState();
  const pose = (k: number, cell: number, inertia: number, lag: number): void => {
    problems[k].diagonal[cell] = inertia;
    problems[k].residual[cell] = inertia * lag;
    if (!model.transport) values[k][cell] += lag;
  };
  findPush(work);
  for (const cell of work.cells) {
    const mass = work.state(cell, MASS);
    const rho = 1 / (1 / fields.rho[cell] + fields.swelling[cell]);
    const gas = model.problem.medium.at(work.fractions(work.next, cell));
    const { T, p, e, cv, dpdT, dpdrho } = gas.state(rho, values[3][cell], at);
    work.flag(
      cell,
      rho >= gas.maxDensity
        ? BIT.NO_VOLUME
        : !(cv > 0 && T > 0)
          ? BIT.NO_TEMPERATURE
          : isUnstable(at)
            ? BIT.UNSTABLE
            : 0,
    );

    // The equation of state is linearised about the latest T and v, so no cubic is solved.
    const dpdv = -rho * rho * dpdrho;
    const slack = (work.p0 - p + work.rise + fields.excess[cell]) / dpdv;
    const workPressure = work.p0 + work.rise / 2 + fields.excess[cell];
    const latent = T * dpdT - p + workPressure;
    const heatCapacity = Math.max(cv - (latent * dpdT) / dpdv, cv / 2);
    const energy = work.state(cell, ENERGY) / mass - work.kineticEnergy(work.now, cell) + fields.added[cell];
    const unbalanced = e - gas.energyZero - energy + workPressure * fields.swelling[cell] + latent * slack;
    fields.linearisedAt[cell] = T;
    fields.slack[cell] = slack;
    fields.expansion[cell] = -dpdT / dpdv;
    fields.stiffness[cell] = ((T * dpdT * dpdT) / cv - dpdv) / work.softness;
    fields.neededHeat[cell] = mass * unbalanced;
    fields.heatCapacity[cell] = mass * heatCapacity;
    fields.cooling[cell] = (T * dpdT) / cv;

    for (let k = 0; k < 2; k++) pose(k, cell, mass, motion[k][cell] + push[k][cell] - values[k][cell]);
    pose(2, cell, mass * work.radius[cell] ** 2, motion[2][cell] - values[2][cell]);
    pose(3, cell, mass * heatCapacity, -unbalanced / heatCapacity);
  }
  if (model.transport) addStresses(work, problems);
}
