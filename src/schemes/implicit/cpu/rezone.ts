// Phase C: the gas flows back to the mesh, one axis at a time. The twin is shaders/implicit/kernels/rezone.wgsl.

import { EDDIES, ENERGY, MASS, MASSES, MOMENTUM, SPIN, VOLUME } from '../engine.js';
import type { Grip, Workspace } from './workspace.js';

/** Half of van Leer's slope. */
function halfSlope(behind: number, ahead: number): number {
  return behind * ahead > 0 ? (behind * ahead) / (behind + ahead) : 0;
}

export class Rezone {
  /** In the slots of a state: the density and the internal energy of a unit volume, and the rest for a unit mass. */
  private readonly loads: Float64Array;
  private readonly load: Float64Array;
  private readonly volumes: Float64Array;
  /** The slots that the case has a use for. */
  private readonly slots: number[];
  private readonly fractions: number[];

  constructor(private readonly work: Workspace) {
    const { stride, swirls, isTurbulent, problem } = work.model;
    this.loads = new Float64Array(work.next.length);
    work.memory += this.loads.byteLength;
    this.load = new Float64Array(stride);
    this.volumes = work.field();
    this.fractions = Array.from({ length: work.model.constituents }, (_, k) => MASSES + k);
    this.slots = [
      MASS,
      MOMENTUM,
      MOMENTUM + 1,
      ENERGY,
      ...(swirls ? [SPIN] : []),
      ...(isTurbulent ? [EDDIES, EDDIES + 1] : []),
    ];
    if (problem.carried > 0) this.slots.push(...this.fractions);
  }

  run(subcycles: number): void {
    for (let n = 0; n < subcycles; n++) for (const turn of [0, 1]) this.sweep((n + turn) % 2, 1 / subcycles);
  }

  private sweep(axis: number, share: number): void {
    const { work, loads, load, volumes, slots } = this;
    const { next } = work;
    const { stride, chamber } = work.model;
    for (const cell of work.cells) {
      const at = cell * stride;
      const mass = next[at + MASS];
      volumes[cell] = next[at + VOLUME];
      for (const slot of slots) loads[at + slot] = next[at + slot] / mass;
      loads[at + MASS] = mass / volumes[cell];
      loads[at + ENERGY] = (next[at + ENERGY] - mass * work.kineticEnergy(next, cell)) / volumes[cell];
    }
    for (const face of work.faces) {
      if (face.axis !== axis || face.flux === 0) continue;
      const flux = share * face.flux;
      const donor = flux > 0 ? face.low : face.high;
      const ahead = flux > 0 ? face.high : face.low;
      const side = 2 * axis + Number(flux < 0);
      const behind = chamber.faceArea(donor, side) > 0 ? chamber.neighbour(donor, side) : donor;
      const rest = Math.max(1 - Math.abs(flux) / volumes[donor], 0);
      for (const slot of slots) {
        const own = loads[donor * stride + slot];
        load[slot] =
          own + rest * halfSlope(own - loads[behind * stride + slot], loads[ahead * stride + slot] - own);
      }
      this.rescaleFractions();
      this.carry(face.low, -flux, donor);
      this.carry(face.high, flux, donor);
    }
    for (const opening of work.openings) {
      if (opening.normal[axis] === 0) continue;
      this.loadAt(opening);
      this.rescaleFractions();
      this.carry(opening.cell, -share * opening.flux, opening.cell);
    }
  }

  private rescaleFractions(): void {
    const { load, fractions } = this;
    let whole = 0;
    for (const slot of fractions) whole += load[slot];
    for (const slot of fractions) load[slot] = fractions.length > 1 ? load[slot] / whole : 1;
  }

  /** What passes an open side. */
  private loadAt({ cell, inflow, flux }: Grip): void {
    const { load, work } = this;
    load.set(this.loads.subarray(cell * load.length, (cell + 1) * load.length));
    const held = inflow !== undefined && flux < 0 && work.plan.inflows[inflow];
    if (!held) return;
    // A table says nothing of turbulence.
    const { rho, u, v, energy, gas, swirl = 0, k = load[EDDIES], epsilon = load[EDDIES + 1] } = held;
    load.set([rho, u, v, rho * (energy - (u * u + v * v) / 2), swirl * work.radius[cell] ** 2, k, epsilon]);
    load.set(work.model.problem.medium.fractionsOf(gas), MASSES);
  }

  /** Adds a volume of the load to a cell, or takes it if it is negative. */
  private carry(cell: number, volume: number, donor: number): void {
    const { load, work } = this;
    const { next } = work;
    const at = cell * load.length;
    const mass = volume * load[MASS];
    const kinetic =
      (load[MOMENTUM] ** 2 + load[MOMENTUM + 1] ** 2 + (load[SPIN] / work.radius[donor]) ** 2) / 2;
    next[at + MASS] += mass;
    next[at + ENERGY] += volume * load[ENERGY] + mass * kinetic;
    next[at + VOLUME] += volume;
    for (let slot = MOMENTUM; slot < VOLUME; slot++)
      if (slot !== ENERGY) next[at + slot] += mass * load[slot];
    for (const slot of this.fractions) next[at + slot] += mass * load[slot];
  }
}
