import type { Boundary } from '../case/boundaries.js';
import { inflowAt } from '../case/inflow.js';
import type { Problem } from '../case/problem.js';
import { AXES, type Axis, type Point } from '../mesh/grid.js';
import { openArea, openVolume, wallVector } from '../mesh/walls.js';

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

/** The faces across one axis. Face k lies between the slots k and k + stride. */
export interface Faces {
  axis: Axis;
  stride: number;
  /** Open area; zero where there is no face. */
  area: Float64Array;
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
  private readonly groups: number[][];
  private readonly width: number;
  /** For each open side, pairs of a fictitious slot and the slot that it copies. */
  private readonly ghosts: { axis: Axis; boundary: Boundary; pairs: [number, number][] }[] = [];

  constructor(private readonly problem: Problem) {
    const { grid, cut, groups, boundaries, gasCells } = problem;
    const [nx, ny] = grid.cells;
    this.width = nx + 2;
    this.size = this.width * (ny + 2);
    this.gas = new Int32Array(gasCells);
    this.inverseVolume = this.array();
    this.faces = AXES.filter((axis) => grid.isActive(axis)).map((axis) => ({
      axis,
      stride: axis === 0 ? 1 : this.width,
      area: this.array(),
    }));
    for (const { axis } of this.faces) {
      for (const end of [0, 1]) this.ghosts.push({ axis, boundary: boundaries[2 * axis + end], pairs: [] });
    }
    for (let cell = 0, n = 0; cell < grid.count; cell++) {
      if (cut.open[cell] === 0) continue;
      const slot = (this.gas[n++] = this.slot(cell));
      this.inverseVolume[slot] = 1 / openVolume(cut, cell);
      if (cut.isCut(cell)) this.walls.push({ slot, vector: wallVector(cut, cell) });
      const position = grid.indices(cell);
      for (const [k, { axis, stride, area }] of this.faces.entries()) {
        area[slot - stride] = openArea(cut, cell, 2 * axis);
        area[slot] = openArea(cut, cell, 2 * axis + 1);
        const wrap = grid.periodic[axis] ? (grid.cells[axis] - 1) * stride : 0;
        if (position[axis] === 0) this.ghosts[2 * k].pairs.push([slot - stride, slot + wrap]);
        if (position[axis] === grid.cells[axis] - 1)
          this.ghosts[2 * k + 1].pairs.push([slot + stride, slot - wrap]);
      }
    }
    this.groups = groups.map((members) => members.map((cell) => this.slot(cell)));
    for (const members of groups) {
      const volume = members.reduce((sum, cell) => sum + openVolume(cut, cell), 0);
      for (const cell of members) this.inverseVolume[this.slot(cell)] = 1 / volume;
    }
  }

  array(): Float64Array {
    return new Float64Array(this.size);
  }

  slot(cell: number): number {
    return cell + this.width + 1 + 2 * Math.floor(cell / (this.width - 2));
  }

  cell(slot: number): number {
    return slot - this.width + 1 - 2 * Math.floor(slot / this.width);
  }

  /** Gives every member of a group the sum of the members' values. */
  pool(values: Float64Array): void {
    for (const members of this.groups) {
      let sum = 0;
      for (const slot of members) sum += values[slot];
      for (const slot of members) values[slot] = sum;
    }
  }

  /** Sets the fictitious cells (FLIC section III). */
  fillGhosts({ rho, u, energy, p, c, grueneisen, fractions }: Flow, time: number): void {
    for (const { axis, boundary, pairs } of this.ghosts) {
      const held = boundary.kind === 'inflow' ? inflowAt(boundary.schedule, time) : undefined;
      const shares = held && fractions.length > 0 ? this.problem.medium.fractionsOf(held.gas) : undefined;
      for (const [ghost, inner] of pairs) {
        rho[ghost] = held?.rho ?? rho[inner];
        u[0][ghost] = held?.u ?? u[0][inner];
        u[1][ghost] = held?.v ?? u[1][inner];
        energy[ghost] = held?.energy ?? energy[inner];
        p[ghost] = held?.p ?? p[inner];
        c[ghost] = held?.c ?? c[inner];
        grueneisen[ghost] = held ? 0 : grueneisen[inner];
        for (let n = 0; n < fractions.length; n++) fractions[n][ghost] = shares?.[n] ?? fractions[n][inner];
        if (boundary.kind === 'wall') u[axis][ghost] *= -1;
      }
    }
  }
}
