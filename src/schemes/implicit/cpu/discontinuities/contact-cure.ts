// Gases that mix at one pressure do not keep it, unless their energy in a unit of volume is the same linear function of it.
// The rezone mixes them at every contact, and would so make waves. The cure carries the pressure through the rezone beside
// the energy, and then gives each cell the energy that this pressure needs. Near a shock the energy stands, so that the
// shock keeps its speed. The twin is shaders/implicit/kernels/contact-cure.wgsl.

import { blankState } from '../../../../thermo/gas.js';
import { CURE_GRUENEISEN, LEAST_MIXING_ERROR, MOST_JUMPS } from '../../constants.js';
import { ENERGY, MASS, TEMPERATURE, VOLUME } from '../../state.js';
import type { Workspace } from '../workspace.js';

export class ContactCure {
  private readonly jumps: Float64Array;
  private readonly state = blankState();

  constructor(private readonly work: Workspace) {
    this.jumps = work.field();
  }

  /** Before the rezone. */
  notePressures(): void {
    const { work, state } = this;
    const { next, model, fields } = work;
    for (const cell of work.cells) {
      const at = cell * model.stride;
      const [gas, kinetic] = [
        model.problem.medium.at(work.fractions(next, cell)),
        work.kineticEnergy(next, cell),
      ];
      state.rho = next[at + MASS] / next[at + VOLUME];
      state.e = next[at + ENERGY] / next[at + MASS] - kinetic + gas.energyZero;
      state.T = next[at + TEMPERATURE];
      const p = gas.complete(state, 'e') ? state.p : 0;
      fields.pressureEnergy[cell] = (p * next[at + VOLUME]) / CURE_GRUENEISEN + next[at + MASS] * kinetic;
    }
  }

  /** After the rezone. Returns the energy that it adds. */
  restorePressures(): number {
    const { work, state, jumps } = this;
    const { next, model, fields } = work;
    jumps.fill(0);
    for (const { low, high, pressureDrop } of work.faces) {
      jumps[low] += Math.abs(pressureDrop);
      jumps[high] += Math.abs(pressureDrop);
    }
    let added = 0;
    for (const cell of work.cells) {
      const at = cell * model.stride;
      const [mass, volume] = [next[at + MASS], next[at + VOLUME]];
      const kinetic = mass * work.kineticEnergy(next, cell);
      const p = (CURE_GRUENEISEN * (fields.pressureEnergy[cell] - kinetic)) / volume;
      if (!(jumps[cell] < MOST_JUMPS * p)) continue;
      const gas = model.problem.medium.at(work.fractions(next, cell));
      state.rho = mass / volume;
      state.p = p;
      state.T = next[at + TEMPERATURE];
      if (!gas.complete(state, 'p')) continue;
      const lacking = mass * (state.e - gas.energyZero) + kinetic - next[at + ENERGY];
      if (!(Math.abs((lacking * state.dpdT) / (mass * state.cv)) > LEAST_MIXING_ERROR * p)) continue;
      next[at + ENERGY] += lacking;
      added += lacking;
    }
    return added;
  }
}
