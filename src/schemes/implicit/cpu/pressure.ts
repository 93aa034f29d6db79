// The rest of a pass: the volumes, the pressure by LA-13981 eqs. 31 and 32, and the correction.
// The twin is shaders/implicit/kernels/pressure.wgsl.

import { total } from '../../../numerics/integrate.js';
import {
  LEAST_SHARE,
  MOST_PRESSURE_ITERATIONS,
  MOST_SOFTNESS,
  PRESSURE_FLOOR,
  PRESSURE_GOAL,
} from '../constants.js';
import { MASS, OVERSTEPPED, VOLUME } from '../engine.js';
import { hierarchyOf, stretchClass } from '../hierarchy.js';
import { openFlux } from './boundary-faces.js';
import { bodyAcceleration, findPush } from './momentum.js';
import { Lattice } from './multigrid.js';
import type { Workspace } from './workspace.js';

export class Pressure {
  /** The sum of M / (rho c)^2. */
  capacity = 0;
  /** What this pass adds to the chamber's pressure, and to each cell's beyond that. */
  private lastRise = 0;
  private last = { imbalance: 0, softness: 1 };
  private readonly rise: Float64Array;
  private readonly search: Float64Array;
  private readonly product: Float64Array;
  private readonly lattices = new Map<number, Lattice>();

  constructor(private readonly work: Workspace) {
    [this.rise, this.search, this.product] = [0, 1, 2].map(() => work.field());
  }

  private get lattice(): Lattice {
    const kind = stretchClass(this.work.plan.stretch);
    let lattice = this.lattices.get(kind);
    if (!lattice) {
      const [finest, ...above] = hierarchyOf(this.work.model.chamber.mesh, kind);
      this.lattices.clear();
      this.lattices.set(kind, (lattice = new Lattice(finest, ...above)));
    }
    return lattice;
  }

  /** Once a step. */
  connect(): void {
    const { lattice } = this;
    for (const { low, axis, link } of this.work.faces) lattice.links[axis][low] = link;
    this.findCapacities();
    lattice.prepare();
  }

  /** Finds V^p - V^c: what the equation of state asks for, less what the faces give. Returns its worst share of V. */
  balance(): number {
    const { work } = this;
    const { fields, values, push, mobility, plan } = work;
    const { residual } = this.lattice;
    for (const cell of work.cells) {
      fields.swelling[cell] +=
        fields.slack[cell] + fields.expansion[cell] * (values[3][cell] - fields.linearisedAt[cell]);
      residual[cell] =
        work.state(cell, MASS) * fields.swelling[cell] - work.model.chamber.volume[1][cell] * plan.change;
    }
    for (const face of work.faces) {
      // Rhie and Chow: a face takes the cells' velocity without their push, and is then pushed by its own drop.
      const { low, high, axis, lowInertia, highInertia } = face;
      const body = plan.dt * bodyAcceleration(face, work);
      // The walls' friction makes a cell seem heavier. In a crevice that is what a pressure drop works against.
      const [lowDrag, highDrag] = [lowInertia / mobility[axis][low], highInertia / mobility[axis][high]];
      const momentum =
        lowDrag * values[axis][low] +
        highDrag * values[axis][high] -
        lowInertia * (push[axis][low] - body) -
        highInertia * (push[axis][high] - body);
      face.flux =
        (plan.dt * face.area * momentum) / (lowDrag + highDrag) - face.sweep + face.link * face.drop;
      residual[low] -= face.flux;
      residual[high] += face.flux;
    }
    for (const opening of work.openings) residual[opening.cell] -= openFlux(opening, work);
    for (const cell of work.cells) work.flag(cell, Number.isFinite(residual[cell]) ? 0 : OVERSTEPPED);
    fields.imbalance.set(residual);
    this.findCapacities();
    return this.worst();
  }

  /** Conjugate gradients. The chamber's pressure takes the mean mode, and the iteration keeps clear of it. */
  solve(): { iterations: number; residual: number; isSolved: boolean } {
    const { work, lattice, rise, search, product } = this;
    const { residual, capacity, value } = lattice;
    const whole = total(capacity);
    const dot = (a: Float64Array, b: Float64Array): number => {
      let sum = 0;
      for (const cell of work.cells) sum += a[cell] * b[cell];
      return sum;
    };
    this.lastRise = total(residual) / whole;
    work.rise += this.lastRise;
    for (const cell of work.cells) residual[cell] -= capacity[cell] * this.lastRise;
    rise.fill(0);
    search.fill(0);
    let [iterations, worst, last] = [0, this.worst(), Infinity];
    const goal = Math.max(PRESSURE_GOAL * worst, PRESSURE_FLOOR * work.model.scheme.tolerance);
    for (; worst > goal && iterations < MOST_PRESSURE_ITERATIONS; iterations++, worst = this.worst()) {
      lattice.cycle();
      const mean = dot(capacity, value) / whole;
      const size = dot(residual, value);
      for (const cell of work.cells) search[cell] = value[cell] - mean + (size / last) * search[cell];
      lattice.apply(search, product);
      const alpha = size / dot(search, product);
      for (const cell of work.cells) {
        rise[cell] += alpha * search[cell];
        residual[cell] -= alpha * product[cell];
      }
      last = size;
    }
    return { iterations, residual: worst, isSolved: worst <= goal };
  }

  /** Where conduction holds the temperature, a step along the isentrope overshoots. A secant finds by how much. */
  soften(isFirstPass: boolean): void {
    const { work, last } = this;
    const imbalance = total(work.fields.imbalance);
    this.last = { imbalance, softness: work.softness };
    if (work.model.transport && !isFirstPass && Math.abs(imbalance) < Math.abs(last.imbalance))
      work.softness = Math.min(Math.max(last.softness * (1 - imbalance / last.imbalance), 1), MOST_SOFTNESS);
  }

  correct(isLastPass: boolean): void {
    const { work, rise } = this;
    const { fields, values, push } = work;
    const { capacity } = this.lattice;
    const pushBy = (sign: number): void => {
      for (const axis of [0, 1])
        for (const cell of work.cells)
          values[axis][cell] += sign * work.mobility[axis][cell] * push[axis][cell];
    };
    for (const face of work.faces) {
      const drop = rise[face.low] - rise[face.high];
      face.drop += drop;
      face.flux += face.link * drop;
    }
    for (const cell of work.cells) fields.excess[cell] += rise[cell];
    pushBy(-1);
    findPush(work);
    pushBy(1);
    for (const cell of work.cells) {
      const swell = -(this.lastRise + rise[cell]) / fields.stiffness[cell];
      const T = fields.linearisedAt[cell];
      fields.swelling[cell] = Math.max(fields.swelling[cell] + swell, (LEAST_SHARE - 1) / fields.rho[cell]);
      // The heat that flows is that of the last temperature solve.
      if (isLastPass) continue;
      values[3][cell] = Math.min(
        Math.max(values[3][cell] - fields.cooling[cell] * swell, LEAST_SHARE * T),
        T / LEAST_SHARE,
      );
      // This much more pressure offsets the viscous stress that would undo the correction in the next pass.
      const stress = ((4 / 3) * fields.viscosity[cell]) / work.plan.dt;
      const expelled = fields.imbalance[cell] - capacity[cell] * (this.lastRise + rise[cell]);
      const viscous = (stress * expelled) / (work.state(cell, VOLUME) + stress * capacity[cell]);
      fields.viscous[cell] += viscous;
      fields.excess[cell] += viscous;
    }
  }

  private findCapacities(): void {
    const { work } = this;
    const { capacity } = this.lattice;
    for (const cell of work.cells) capacity[cell] = work.state(cell, MASS) / work.fields.stiffness[cell];
    this.capacity = total(capacity) / work.softness;
    for (const { cell, admittance } of work.openings) capacity[cell] += admittance;
  }

  private worst(): number {
    const { residual } = this.lattice;
    let most = 0;
    for (const cell of this.work.cells)
      most = Math.max(most, Math.abs(residual[cell]) / this.work.state(cell, VOLUME));
    return most;
  }
}
