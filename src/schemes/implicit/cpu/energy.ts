// The end of phase B: LA-13981 eq. 22, for the total energy and from fluxes, so that it is conserved however far the
// iteration went. The twin is shaders/implicit/kernels/energy.wgsl.

import { BIT } from '../../../thermo/conditions.js';
import { blankState } from '../../../thermo/gas.js';
import { CRUSHED, MOST_FLAT_COURANT, MOST_SUBCYCLES, MOST_TURN, SUBCYCLE_COURANT } from '../constants.js';
import { ENERGY, EXCESS, MASS, MASSES, MOMENTUM, OVERSTEPPED, SPIN, TEMPERATURE, VOLUME } from '../engine.js';
import { openFlux, wallFlux, wallMotion } from './boundary-faces.js';
import type { Diffusion } from './diffusion.js';
import { exchangeAt } from './momentum.js';
import { mean, type Workspace } from './workspace.js';

export interface Finished {
  /** Done on the gas from outside, and given to it by the walls. */
  work: number;
  wallHeat: number;
  courant: number;
  /** One over the longest step that the flow allows. */
  rate: number;
}

/** `workPressure` is the chamber's, averaged over the step. */
export function finish(work: Workspace, problems: readonly Diffusion[], workPressure: number): Finished {
  const { model, plan, fields, values, next } = work;
  const { stride, chamber, gravity } = model;
  const { excess } = fields;
  const [growth, conducted, ...outflow] = [0, 1, 2, 3].map(() => new Float64Array(chamber.grid.count));
  const sums: Finished = {
    work: -workPressure * model.swept * plan.change,
    wallHeat: 0,
    courant: 0,
    rate: 1e-30,
  };
  const add = (cell: number, slot: number, amount: number): void => {
    next[cell * stride + slot] += amount;
  };
  for (const face of work.faces) {
    const { low, high, lowInertia, highInertia, flux } = face;
    const pressure = (highInertia * excess[low] + lowInertia * excess[high]) / (lowInertia + highInertia);
    let gain = -pressure * (flux + face.sweep);
    const heat = model.transport ? exchangeAt(face, 3, work) : 0;
    conducted[low] += heat;
    conducted[high] -= heat;
    for (let k = 0; k < 3 && model.transport; k++) {
      const exchange = exchangeAt(face, k, work);
      gain += exchange * mean(values[k], face);
      if (k !== 2) continue;
      add(low, SPIN, exchange);
      add(high, SPIN, -exchange);
    }
    add(low, ENERGY, gain);
    add(high, ENERGY, -gain);
    growth[low] += flux;
    growth[high] -= flux;
    outflow[face.axis][flux > 0 ? low : high] += Math.abs(flux);
  }
  for (const opening of work.openings) {
    const { cell, normal } = opening;
    opening.flux = openFlux(opening, work);
    growth[cell] += opening.flux;
    outflow[normal[0] === 0 ? 1 : 0][cell] += Math.max(opening.flux, 0);
    add(cell, ENERGY, -excess[cell] * opening.flux);
  }
  for (const wall of model.transport ? work.walls : []) {
    const flux = wallFlux(wall, work);
    const done = wallMotion(wall, plan.pistonSpeed).reduce((sum, speed, k) => sum + speed * flux[k], 0);
    add(wall.cell, ENERGY, done);
    add(wall.cell, SPIN, flux[2]);
    sums.work += done;
    conducted[wall.cell] += flux[3];
  }
  if (model.transport) sums.wallHeat = takeHeat(work, problems, conducted);
  for (const cell of work.cells) {
    const [mass, sweep, at] = [work.state(cell, MASS), chamber.wallSweep[cell], cell * stride];
    const head = (fields.rho[cell] * work.width[0][cell] * (plan.pistonKick / plan.dt - gravity[0])) / 2;
    const done =
      -(excess[cell] - Math.sign(sweep) * head) * sweep * plan.change +
      mass * plan.dt * (gravity[0] * values[0][cell] + gravity[1] * values[1][cell]);
    add(
      cell,
      ENERGY,
      done +
        mass * fields.added[cell] -
        workPressure * (chamber.volume[1][cell] * plan.change + growth[cell]),
    );
    const meshVolume = chamber.volume[0][cell] + plan.nextStretch * chamber.volume[1][cell];
    const volume = (next[at + VOLUME] = meshVolume + growth[cell]);
    const courant = Math.max(outflow[0][cell], outflow[1][cell]) / Math.min(volume, meshVolume);
    if (!(volume > CRUSHED * work.state(cell, VOLUME) && courant < SUBCYCLE_COURANT * MOST_SUBCYCLES))
      work.flag(cell, OVERSTEPPED);
    for (let axis = 0; axis < 2; axis++) next[at + MOMENTUM + axis] = mass * values[axis][cell];
    next[at + TEMPERATURE] = values[3][cell];
    // The next step's faces would feel the viscous part, and overshoot.
    next[at + EXCESS] = excess[cell] - fields.viscous[cell];
    sums.work += done;
    sums.courant = Math.max(sums.courant, courant);
    const flatness = Math.min(
      Math.max(meshVolume / (chamber.volume[0][cell] + chamber.volume[1][cell]), 1 / MOST_FLAT_COURANT),
      1,
    );
    const crossing = Math.max(flatness * outflow[0][cell], outflow[1][cell]) / Math.min(volume, meshVolume);
    const turning = work.hoops ? Math.abs(values[2][cell]) / MOST_TURN : 0;
    sums.rate = Math.max(sums.rate, crossing / (model.scheme.cfl * plan.dt), turning);
  }
  return sums;
}

/** Conduction between cells sums to nothing, so what they all take has come from the walls. It gives that. */
function takeHeat(work: Workspace, problems: readonly Diffusion[], conducted: Float64Array): number {
  const { model, fields, values, next } = work;
  let whole = 0;
  for (const cell of work.cells) {
    const at = cell * model.stride;
    const inertia = work.state(cell, MASS) * work.radius[cell] ** 2;
    next[at + SPIN] += problems[2].stiffness(cell, inertia) * (inertia * values[2][cell] - next[at + SPIN]);
    const solved =
      fields.neededHeat[cell] + fields.heatCapacity[cell] * (values[3][cell] - fields.linearisedAt[cell]);
    const taken =
      conducted[cell] + problems[3].stiffness(cell, fields.heatCapacity[cell]) * (solved - conducted[cell]);
    next[at + ENERGY] += taken;
    whole += taken;
  }
  if (model.conducts) return whole;
  for (const cell of work.cells)
    next[cell * model.stride + ENERGY] -= (whole * work.state(cell, MASS)) / work.mass;
  return 0;
}

export interface Settled {
  /** Mass, energy, p V and M T. */
  totals: number[];
  formation: number;
  /** The sum of M / (rho c)^2, and the means by that weight of the pressure and of its excess. */
  capacity: number;
  p: number;
  excess: number;
}

/** The temperature of the new state, what is amiss in it, and its totals. */
export function settle(work: Workspace): Settled {
  const { model, next } = work;
  const { medium } = model.problem;
  const { volume: parts } = model.chamber;
  const zeros = medium.constituents.map(({ energyZero }) => energyZero - medium.constituents[0].energyZero);
  const sums: Settled = { totals: [0, 0, 0, 0], formation: 0, capacity: 0, p: 0, excess: 0 };
  const state = blankState();
  for (const cell of work.cells) {
    const at = cell * model.stride;
    const mass = next[at + MASS];
    const volume = (next[at + VOLUME] = parts[0][cell] + work.plan.nextStretch * parts[1][cell]);
    const [rho, fractions] = [mass / volume, work.fractions(next, cell)];
    const gas = medium.at(fractions);
    const e = next[at + ENERGY] / mass - work.kineticEnergy(next, cell) + gas.energyZero;
    const T = gas.temperature(rho, e, work.state(cell, TEMPERATURE));
    if (!(T > 0 && rho > 0)) {
      work.flag(
        cell,
        !(rho > 0) ? BIT.NO_DENSITY : rho >= gas.maxDensity ? BIT.NO_VOLUME : BIT.NO_TEMPERATURE,
      );
      continue;
    }
    next[at + TEMPERATURE] = T;
    work.flag(cell, medium.conditions(gas.state(rho, T, state), fractions));
    const capacity = volume / (rho * state.c ** 2);
    sums.totals[0] += mass;
    sums.totals[1] += next[at + ENERGY];
    sums.totals[2] += state.p * volume;
    sums.totals[3] += mass * T;
    for (let k = 1; k < zeros.length; k++) sums.formation += zeros[k] * next[at + MASSES + k];
    sums.capacity += capacity;
    sums.p += capacity * state.p;
    sums.excess += capacity * next[at + EXCESS];
  }
  return { ...sums, p: sums.p / sums.capacity, excess: sums.excess / sums.capacity };
}
