import { range } from 'd3-array';
import type { ImplicitScheme } from '../../case/resolve/scheme.js';
import { TRANSPORTED_NAMES, type ExtraName } from '../../fields/table.js';
import { AXES, lowSide, RADIAL_AXIS } from '../../mesh/metrics.js';
import { PISTON_AXIS } from '../../mesh/stretch.js';
import { normalised, total } from '../../numerics/integrate.js';
import * as painted from '../../problem/initial-fields.js';
import type { Problem } from '../../problem/problem.js';
import type { Gas } from '../../thermo/gas.js';
import { Transport } from '../../thermo/transport.js';
import { Chamber, sizeAt } from './chamber.js';
import { OVERSTEPPED } from './engine.js';
import {
  ANGULAR_MOMENTUM,
  ENERGY,
  MASS,
  MASSES,
  MOMENTUM,
  stateStride,
  TEMPERATURE,
  TURBULENCE,
  VOLUME,
} from './state.js';

/** A problem as the implicit scheme's engines need it. */
export class Model {
  readonly chamber: Chamber;
  readonly transport: Transport | undefined;
  readonly isTurbulent: boolean;
  readonly hasSwirl: boolean;
  /** Whether any wall has a temperature, and so exchanges heat. */
  readonly hasThermalWalls: boolean;
  /** Whether the gas can move along a radius, which stretches a ring of it. */
  readonly hasHoopStrain: boolean;
  /** Whether it can, and the first row lies on the axis too. */
  readonly touchesAxis: boolean;
  readonly constituents: number;
  /** The numbers in a cell's state. */
  readonly stride: number;
  /** The bits of the flags that reject a step. */
  readonly stops: number;
  /** The gas's volume is `fixedVolume` plus `sweptVolume` times the stretch. */
  readonly fixedVolume: number;
  readonly sweptVolume: number;
  readonly initial: Float64Array;

  constructor(
    readonly problem: Problem,
    readonly scheme: ImplicitScheme,
  ) {
    const { grid, medium } = problem;
    const { model } = scheme.transport;
    const { boundaryFaces, volume } = (this.chamber = new Chamber(problem));
    this.transport = model === 'none' ? undefined : new Transport(medium.constituents, scheme.transport);
    this.isTurbulent = model === 'k-epsilon';
    this.hasSwirl = problem.hasSwirl || boundaryFaces.some(({ surface }) => surface?.swirl);
    this.hasThermalWalls = boundaryFaces.some(({ surface }) => surface?.T);
    this.hasHoopStrain = grid.axisymmetric && grid.isActive(RADIAL_AXIS);
    this.touchesAxis = this.hasHoopStrain && grid.bounds[RADIAL_AXIS][0] === 0;
    this.constituents = medium.constituents.length;
    this.stride = stateStride(this.constituents);
    this.stops = problem.stops | OVERSTEPPED;
    [this.fixedVolume, this.sweptVolume] = [total(volume.fixed), total(volume.stretching)];
    this.initial = this.initialStates();
  }

  get extras(): ExtraName[] {
    return TRANSPORTED_NAMES.filter((name) => (name === 'w' ? this.hasSwirl : this.isTurbulent));
  }

  /** Each constituent's zero of energy, less that of the first. */
  get energyZeros(): number[] {
    const { constituents } = this.problem.medium;
    return constituents.map(({ energyZero }) => energyZero - constituents[0].energyZero);
  }

  /** The gas that the whole charge would be at the start, were it mixed. */
  meanGas(): Gas {
    const { initial, stride, constituents } = this;
    const masses = range(constituents).map((k) =>
      total(initial.filter((_value, at) => at % stride === MASSES + k)),
    );
    return this.problem.medium.gasAt(normalised(masses));
  }

  /** The radius of a cell's middle, or 1 in a plane. */
  radius(cell: number): number {
    const { grid } = this.problem;
    return grid.axisymmetric ? grid.centre(RADIAL_AXIS, grid.indexAlong(RADIAL_AXIS, cell)) : 1;
  }

  /**
   * A probe stays where it is, so the cell that it reads changes as the mesh moves. One that the piston has covered
   * reads the last gas before it.
   */
  locateProbe(probe: number, stretch: number): { cell: number; isCovered: boolean } {
    const { grid, mergeTargets, mesh } = this.chamber;
    const { probes, probePoints, cut } = this.problem;
    const [first, x] = [probes[probe], probePoints[probe][PISTON_AXIS]];
    if (x <= mesh.gap[0] || stretch === 1) return { cell: mergeTargets[first], isCovered: false };
    const origin = mesh.origin(x, stretch);
    const wanted = first - grid.indexAlong(PISTON_AXIS, first) + grid.locate(PISTON_AXIS, origin);
    let cell = wanted;
    while (cut.open[cell] === 0 && grid.indexAlong(PISTON_AXIS, cell) > 0)
      cell = grid.neighbour(cell, lowSide(PISTON_AXIS));
    return { cell: mergeTargets[cell], isCovered: cell < wanted || origin > grid.bounds[PISTON_AXIS][1] };
  }

  /** The problem gives its values for a unit of volume, and a state holds totals. */
  private initialStates(): Float64Array {
    const { problem, chamber, stride } = this;
    const { grid, initial, initialScalars } = problem;
    const states = new Float64Array(grid.count * stride);
    const ofCell = (values: Float64Array, cell: number): Float64Array => {
      const size = values.length / grid.count;
      return values.subarray(cell * size, (cell + 1) * size);
    };
    for (let cell = 0; cell < grid.count; cell++) {
      const [from, to] = [ofCell(initial, cell), ofCell(states, cell)];
      const [rhoOmega, rhoK, rhoEpsilon] = initialScalars ? ofCell(initialScalars, cell) : [0, 0, 0];
      const volume = (to[VOLUME] = sizeAt(chamber.volume, cell, 1));
      const [rho, rhoW] = [from[0], this.radius(cell) * rhoOmega];
      to[MASS] = volume * rho;
      for (const axis of AXES) to[MOMENTUM + axis] = volume * from[1 + axis];
      to[ENERGY] = volume * from[painted.ENERGY] + (volume * rhoW ** 2) / (2 * rho);
      to[ANGULAR_MOMENTUM] = volume * rhoW * this.radius(cell);
      to[TURBULENCE] = volume * rhoK;
      to[TURBULENCE + 1] = volume * rhoEpsilon;
      to[TEMPERATURE] = from[painted.TEMPERATURE];
      for (let k = 0; k < this.constituents; k++)
        to[MASSES + k] = to[MASS] * (problem.carried > 0 ? from[painted.FIRST_FRACTION + k] : 1);
    }
    return states;
  }
}
