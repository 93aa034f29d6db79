// The CPU engine's view of a mesh. Every cell has a slot in an array with one layer of ghost cells round it. Here are the
// slots of a mesh of 3 by 2 cells, which is a stride of 1 along x and of 5 along y:
//
//      .   16   17   18    .
//        +----+----+----+
//     10 | 11 | 12 | 13 | 14        Face k across an axis lies between
//        +----+----+----+           the slots k and k + stride.
//      5 |  6 |  7 |  8 |  9
//        +----+----+----+
//      .    1    2    3    .

import type { Point } from '../../../mesh/grid.js';
import {
  AXES,
  axisOf,
  highSide,
  lowSide,
  SIDES,
  signOf,
  type Axis,
  type Side,
} from '../../../mesh/metrics.js';
import type { Problem } from '../../../problem/problem.js';
import { GhostRule } from '../../physics/boundaries.js';
import { FLUX_COMPONENTS } from '../constants.js';
import { Nodes } from '../nodes.js';
import { internalEnergy, type Conserved, type Flow } from './flow.js';

/** The faces across one axis. */
export interface Faces {
  axis: Axis;
  stride: number;
  /** Open area; zero where there is no face. */
  area: Float64Array;
  /** Empty unless sections need them: FLUX_COMPONENTS for each face in the last step, with the pressure, for a unit of area. */
  fluxes: Float64Array;
}

/** The ghost cells beyond one side. */
export interface Ghosts {
  rule: GhostRule;
  slots: number[];
  /** Those behind a face that is open. */
  openSlots: number[];
}

export class PaddedMesh {
  /** The inverse volume, an area and an inverse width for each axis, and two arrays of integers. */
  static readonly NUMBERS_PER_CELL = 2 + 2 * AXES.length;

  readonly nodes: Nodes;
  readonly size: number;
  /** The slots of the cells that hold gas. */
  readonly gas: Int32Array;
  /** Only those of active axes. */
  readonly faces: Faces[];
  /** One over the open volume of a cell's node. */
  readonly inverseVolume: Float64Array;
  /** For each axis. A ghost cell has those of the cell inside. */
  readonly inverseWidths: Float64Array[];
  readonly walls: { slot: number; vector: Point }[] = [];
  /** From a slot to the one across each side. */
  readonly steps: number[];
  /** For a ghost cell, the slot that it is made from; for any other slot, itself. */
  readonly sources: Int32Array;
  /** For each side. */
  readonly ghosts: Ghosts[];
  private readonly groups: number[][];
  private readonly width: number;

  constructor(problem: Problem, keepsFluxes: boolean) {
    const { grid, cut, groups, boundaries, gasCells, medium } = problem;
    const nodes = (this.nodes = new Nodes(cut, groups));
    this.width = grid.cells[0] + 2;
    this.size = grid.cells.reduce((size, cells) => size * (cells + 2), 1);
    const strides = [1, this.width];
    this.steps = SIDES.map((side) => signOf(side) * strides[axisOf(side)]);
    this.sources = Int32Array.from({ length: this.size }, (_, slot) => slot);
    this.gas = new Int32Array(gasCells);
    this.inverseVolume = this.array();
    this.inverseWidths = this.vectors();
    this.faces = AXES.filter((axis) => grid.isActive(axis)).map((axis) => ({
      axis,
      stride: strides[axis],
      area: this.array(),
      fluxes: new Float64Array(keepsFluxes ? FLUX_COMPONENTS * this.size : 0),
    }));
    this.ghosts = boundaries.map((boundary, side) => ({
      rule: new GhostRule(boundary, side, medium),
      slots: [],
      openSlots: [],
    }));
    this.groups = groups.map((members) => members.map((cell) => this.slot(cell)));

    for (let cell = 0, n = 0; cell < grid.count; cell++) {
      if (cut.open[cell] === 0) continue;
      const slot = (this.gas[n++] = this.slot(cell));
      const position = grid.indices(cell);
      this.inverseVolume[slot] = 1 / nodes.volume(cell);
      for (const axis of AXES) this.inverseWidths[axis][slot] = grid.inverseWidth(axis, position[axis]);
      if (cut.isCut(cell)) this.walls.push({ slot, vector: nodes.wall(cell) });
      for (const { axis, stride, area } of this.faces) {
        area[slot - stride] = nodes.area(cell, lowSide(axis));
        area[slot] = nodes.area(cell, highSide(axis));
        if (position[axis] === 0) this.addGhost(cell, lowSide(axis));
        if (position[axis] === grid.cells[axis] - 1) this.addGhost(cell, highSide(axis));
      }
    }
  }

  array(): Float64Array {
    return new Float64Array(this.size);
  }

  /** An array for each axis. */
  vectors(): Float64Array[] {
    return AXES.map(() => this.array());
  }

  conserved(): Conserved {
    return { rho: this.array(), momentum: this.vectors(), energy: this.array() };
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

  fillGhosts(flow: Flow, time: number): void {
    for (let side = 0; side < this.ghosts.length; side++) {
      const { rule, slots } = this.ghosts[side];
      rule.seek(time);
      for (let k = 0; k < slots.length; k++) fillGhost(flow, slots[k], this.sources[slots[k]], rule);
    }
  }

  private addGhost(cell: number, side: Side): void {
    const { nodes } = this;
    const slot = this.slot(cell);
    const ghost = slot + this.steps[side];
    const across = nodes.cut.grid.neighbour(cell, side);
    this.ghosts[side].slots.push(ghost);
    if (nodes.area(cell, side) > 0) this.ghosts[side].openSlots.push(ghost);
    this.sources[ghost] = across < 0 ? slot : this.slot(across);
    for (const widths of this.inverseWidths) widths[ghost] = widths[slot];
  }
}

function fillGhost(flow: Flow, ghost: number, inner: number, rule: GhostRule): void {
  const { rho, u, energy, p, c, grueneisen, fractions } = flow;
  const { gas } = rule;
  gas.rho = rho[inner];
  for (let axis = 0; axis < u.length; axis++) gas.u[axis] = u[axis][inner];
  gas.e = internalEnergy(flow, inner);
  gas.energy = energy[inner];
  gas.p = p[inner];
  gas.c = c[inner];
  if (rule.replacesGas) rule.replace();
  else gas.u[rule.axis] *= rule.reflection;

  const { outerFractions } = gas;
  rho[ghost] = gas.rho;
  for (let axis = 0; axis < u.length; axis++) u[axis][ghost] = gas.u[axis];
  energy[ghost] = gas.energy;
  p[ghost] = gas.p;
  c[ghost] = gas.c;
  grueneisen[ghost] = outerFractions ? 0 : grueneisen[inner];
  for (let n = 0; n < fractions.length; n++)
    fractions[n][ghost] = outerFractions ? outerFractions[n] : fractions[n][inner];
}
