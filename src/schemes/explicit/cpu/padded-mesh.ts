import { characteristicOf } from '../../../case/resolve/boundaries.js';
import { openArea, openVolume, struckWall } from '../../../mesh/cut/walls.js';
import type { Point } from '../../../mesh/grid.js';
import { AXES, type Axis } from '../../../mesh/metrics.js';
import type { Problem } from '../../../problem/problem.js';
import { CpuOpening, SideGas } from '../../physics/characteristic-boundaries.js';
import { Inflow } from '../../physics/inflow.js';

/** What flows: density, velocity along each axis, and internal plus kinetic energy for a unit mass. */
export interface Flow {
  rho: Float64Array;
  u: [Float64Array, Float64Array];
  energy: Float64Array;
  p: Float64Array;
  c: Float64Array;
  /** G = (dp/dT) / (rho cv). */
  grueneisen: Float64Array;
  /** Of each transported constituent. */
  fractions: Float64Array[];
}

export function internalEnergy({ energy, u }: Flow, k: number): number {
  return energy[k] - (u[0][k] * u[0][k] + u[1][k] * u[1][k]) / 2;
}

/** Density, the two momenta and total energy, for a unit of volume. */
export type Conserved = [Float64Array, Float64Array, Float64Array, Float64Array];

/** One try at a step. */
export interface Attempt {
  time: number;
  dt: number;
  /** See `leewaysOf`. */
  leeway: number;
}

/** An explicit scheme on the CPU engine. A step allocates nothing. */
export interface CpuStep {
  /** The longest stable step from `flow`, whose fictitious cells are set. */
  timeStep(flow: Flow): number;
  /** From `flow` to the conserved values a step later. It also fills the cargo. */
  take(flow: Flow, attempt: Attempt, next: Conserved): void;
}

/** The faces across one axis. Face k lies between the slots k and k + stride. */
export interface Faces {
  axis: Axis;
  stride: number;
  /** Open area; zero where there is no face. */
  area: Float64Array;
  /** Empty unless sections need them: of mass and of each momentum in the last step, with the pressure, for a unit of area. */
  fluxes: Float64Array;
}

/** The fictitious cells beyond one side. */
export interface Ghosts {
  axis: Axis;
  isWall: boolean;
  inflow: Inflow | undefined;
  characteristic: CpuOpening | undefined;
  slots: number[];
}

/** The CPU engine's view of a mesh: every cell has a slot in an array with one layer of fictitious cells. */
export class PaddedMesh {
  readonly size: number;
  /** The slots of the cells that hold gas. */
  readonly gas: Int32Array;
  /** Only those of active axes. */
  readonly faces: Faces[];
  /** One over the open volume of a cell's group. */
  readonly inverseVolume: Float64Array;
  readonly walls: { slot: number; vector: Point }[] = [];
  /** From a slot to the one across each side. */
  readonly steps: number[];
  /** For a fictitious slot, the one that it is made from; for any other, itself. */
  readonly sources: Int32Array;
  /** What each inflow held when the fictitious cells were last set. */
  readonly inflows: Inflow[] = [];
  private readonly groups: number[][];
  private readonly width: number;
  readonly ghosts: Ghosts[] = [];
  private readonly sideGas = new SideGas();

  constructor(problem: Problem, keepsFluxes: boolean) {
    const { grid, cut, groups, boundaries, gasCells } = problem;
    const [nx, ny] = grid.cells;
    this.width = nx + 2;
    this.size = this.width * (ny + 2);
    this.steps = [-1, 1, -this.width, this.width];
    this.sources = Int32Array.from({ length: this.size }, (_, slot) => slot);
    this.gas = new Int32Array(gasCells);
    this.inverseVolume = this.array();
    this.faces = AXES.filter((axis) => grid.isActive(axis)).map((axis) => ({
      axis,
      stride: axis === 0 ? 1 : this.width,
      area: this.array(),
      fluxes: new Float64Array(keepsFluxes ? 3 * this.size : 0),
    }));
    for (const [side, boundary] of boundaries.entries()) {
      const inflow = boundary.kind === 'inflow' ? new Inflow(boundary.schedule, problem.medium) : undefined;
      if (inflow) this.inflows.push(inflow);
      const rule = characteristicOf(boundary);
      const characteristic = rule && new CpuOpening(rule, side, inflow);
      this.ghosts.push({
        axis: side < 2 ? 0 : 1,
        isWall: boundary.kind === 'wall',
        inflow,
        characteristic,
        slots: [],
      });
    }
    const groupOf = new Map(groups.flatMap((members) => members.map((cell) => [cell, members])));
    const addGhost = (side: number, slot: number, source: number): void => {
      this.ghosts[side].slots.push(slot + this.steps[side]);
      this.sources[slot + this.steps[side]] = source;
    };
    for (let cell = 0, n = 0; cell < grid.count; cell++) {
      if (cut.open[cell] === 0) continue;
      const slot = (this.gas[n++] = this.slot(cell));
      this.inverseVolume[slot] = 1 / openVolume(cut, cell);
      if (cut.isCut(cell))
        this.walls.push({ slot, vector: struckWall(cut, cell, groupOf.get(cell) ?? [cell]) });
      const position = grid.indices(cell);
      for (const { axis, stride, area } of this.faces) {
        area[slot - stride] = openArea(cut, cell, 2 * axis);
        area[slot] = openArea(cut, cell, 2 * axis + 1);
        const wrap = grid.periodic[axis] ? (grid.cells[axis] - 1) * stride : 0;
        if (position[axis] === 0) addGhost(2 * axis, slot, slot + wrap);
        if (position[axis] === grid.cells[axis] - 1) addGhost(2 * axis + 1, slot, slot - wrap);
      }
    }
    this.groups = groups.map((members) => members.map((cell) => this.slot(cell)));
    for (const members of groups) {
      const volume = members.reduce((sum, cell) => sum + openVolume(cut, cell), 0);
      for (const cell of members) {
        const slot = this.slot(cell);
        this.inverseVolume[slot] = 1 / volume;
        for (const { axis, stride, area } of this.faces) {
          if (members.includes(grid.neighbour(cell, 2 * axis))) area[slot - stride] = 0;
          if (members.includes(grid.neighbour(cell, 2 * axis + 1))) area[slot] = 0;
        }
      }
    }
  }

  array(): Float64Array {
    return new Float64Array(this.size);
  }

  conserved(): Conserved {
    return [this.array(), this.array(), this.array(), this.array()];
  }

  slot(cell: number): number {
    return cell + this.width + 1 + 2 * Math.floor(cell / (this.width - 2));
  }

  cell(slot: number): number {
    return slot - this.width + 1 - 2 * Math.floor(slot / this.width);
  }

  /** Gives every member of a group the sum of the members' values. */
  pool(values: Float64Array): void {
    for (let n = 0; n < this.groups.length; n++) {
      const members = this.groups[n];
      let sum = 0;
      for (let k = 0; k < members.length; k++) sum += values[members[k]];
      for (let k = 0; k < members.length; k++) values[members[k]] = sum;
    }
  }

  /** Sets the fictitious cells (FLIC section III). */
  fillGhosts(flow: Flow, time: number): void {
    const { rho, u, energy, p, c, grueneisen, fractions } = flow;
    for (let side = 0; side < 4; side++) {
      const { axis, isWall, inflow, characteristic, slots } = this.ghosts[side];
      inflow?.seek(time);
      if (characteristic) {
        for (let k = 0; k < slots.length; k++) this.open(flow, slots[k], characteristic);
        continue;
      }
      for (let k = 0; k < slots.length; k++) {
        const ghost = slots[k];
        const inner = this.sources[ghost];
        rho[ghost] = inflow ? inflow.state.rho : rho[inner];
        u[0][ghost] = inflow ? inflow.state.u : u[0][inner];
        u[1][ghost] = inflow ? inflow.state.v : u[1][inner];
        energy[ghost] = inflow ? inflow.state.energy : energy[inner];
        p[ghost] = inflow ? inflow.state.p : p[inner];
        c[ghost] = inflow ? inflow.state.c : c[inner];
        grueneisen[ghost] = inflow ? 0 : grueneisen[inner];
        for (let n = 0; n < fractions.length; n++)
          fractions[n][ghost] = inflow ? inflow.fractions[n] : fractions[n][inner];
        if (isWall) u[axis][ghost] *= -1;
      }
    }
  }

  private open(flow: Flow, ghost: number, characteristic: CpuOpening): void {
    const { rho, u, energy, p, c, grueneisen, fractions } = flow;
    const gas = this.sideGas;
    const inner = this.sources[ghost];
    const axis = characteristic.side >> 1;
    const sign = 2 * (characteristic.side % 2) - 1;
    gas.rho = rho[inner];
    gas.out = sign * u[axis][inner];
    gas.along = u[1 - axis][inner];
    gas.e = internalEnergy(flow, inner);
    gas.p = p[inner];
    gas.c = c[inner];
    characteristic.answer(gas);
    rho[ghost] = gas.rho;
    u[axis][ghost] = sign * gas.out;
    u[1 - axis][ghost] = gas.along;
    energy[ghost] = gas.e + (gas.out * gas.out + gas.along * gas.along) / 2;
    p[ghost] = gas.p;
    c[ghost] = gas.c;
    grueneisen[ghost] = gas.isHeld ? 0 : grueneisen[inner];
    for (let n = 0; n < fractions.length; n++)
      fractions[n][ghost] =
        gas.isHeld && characteristic.held ? characteristic.held.fractions[n] : fractions[n][inner];
  }
}
