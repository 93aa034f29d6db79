import type { Axis } from '../../../mesh/metrics.js';
import type { Patch } from '../chamber.js';
import { FINDINGS, MASS, MASSES, MOMENTUM, SPIN, type Plan } from '../engine.js';
import type { Model } from '../model.js';

/** Between two cells of gas. Its values are those of the step in hand. */
export interface Face {
  low: number;
  high: number;
  axis: Axis;
  radius: number;
  area: number;
  /** dt times the area over the distance between the centres. Times a diffusivity, it is a conductance. */
  reach: number;
  /** The mass behind a unit of its area, on each side. */
  lowInertia: number;
  highInertia: number;
  /** The volume that it sweeps, and that which crosses it. */
  sweep: number;
  flux: number;
  /** The pressure on the low side less that on the high. */
  drop: number;
  /** The volume that a unit of that drop drives across. */
  link: number;
}

/** A patch, with its values for the step in hand, each times dt and the area. */
export interface Grip extends Patch {
  /** At a wall: the conductances of shear, normal stress and heat, and the normal stress that is explicit. */
  shear: number;
  squeeze: number;
  heat: number;
  stress: number;
  /** At an open side: the volume that leaves at the pressure of the step's start, its gain with the pressure, and all that leaves. */
  outflow: number;
  admittance: number;
  flux: number;
}

const FIELDS = [
  'rho',
  'viscosity',
  'conductivity',
  'diffusion',
  'hoop',
  'production',
  'added',
  'swelling',
  'excess',
  'viscous',
  'imbalance',
  'neededHeat',
  'heatCapacity',
  'slack',
  'expansion',
  'stiffness',
  'cooling',
  'linearisedAt',
] as const;

/** What a step works with. `Cell` in shaders/implicit/layouts.wgsl says what each field means. */
export class Workspace {
  /** Those that hold gas and have no host. */
  readonly cells: number[];
  readonly faces: Face[] = [];
  readonly walls: Grip[];
  readonly openings: Grip[];
  readonly radius: Float64Array;
  readonly fields: Record<(typeof FIELDS)[number], Float64Array>;
  /** u, v and the rate of rotation at the start of the step; and those with T, as the iteration has them. */
  readonly motion: Float64Array[];
  readonly values: Float64Array[];
  /** By axis. */
  readonly width: Float64Array[];
  readonly push: Float64Array[];
  readonly mobility: Float64Array[];
  /** Of each part of `motion`, by axis. */
  readonly slopes: Float64Array[][];
  readonly eddies: Float64Array[];
  /** Where a wall fixes epsilon. */
  readonly pinned: Uint8Array;
  readonly enthalpies: Float64Array[];
  /** Whether the gas can move along a radius. */
  readonly hoops: boolean;
  /** The last good states, and the next. */
  now: Float64Array;
  next: Float64Array;
  /** The chamber's pressure at the start of the step, and its rise so far. */
  p0 = 0;
  rise = 0;
  /** How much softer than its isentrope the gas has proved in this step. */
  softness = 1;
  /** From the end of the last step. */
  meanExcess = 0;
  mass = 0;
  firstCapacity = 1;
  /** The first cell with each finding, and the bits of those that are still to be told. */
  readonly found = new Map<number, number>();
  watch = 2 ** FINDINGS.length - 1;
  /** The bytes of all the fields. */
  memory = 0;
  private readonly shares: Float64Array;

  constructor(
    readonly model: Model,
    public plan: Plan,
  ) {
    const { chamber, constituents, initial } = model;
    const { grid } = chamber;
    const some = (count: number): Float64Array[] => Array.from({ length: count }, () => this.field());
    this.cells = Array.from(chamber.hosts.keys()).filter((cell) => chamber.holdsGas(cell));
    this.radius = this.field().map((_, cell) => model.radius(cell));
    this.fields = Object.fromEntries(FIELDS.map((name) => [name, this.field()])) as Workspace['fields'];
    [this.motion, this.values, this.width, this.push, this.mobility, this.eddies] = [3, 4, 2, 2, 2, 2].map(
      some,
    );
    this.slopes = [2, 2, 2].map(some);
    this.enthalpies = some(constituents > 1 ? constituents : 0);
    this.pinned = new Uint8Array(grid.count);
    this.hoops = grid.axisymmetric && grid.isActive(1);
    [this.now, this.next] = [initial.slice(), initial.slice()];
    this.shares = new Float64Array(constituents);
    for (const low of this.cells) {
      for (const axis of [0, 1] as const) {
        if (chamber.faceArea(low, 2 * axis + 1) === 0) continue;
        const radius = this.radius[low] + (grid.axisymmetric ? (axis * grid.spacing[1]) / 2 : 0);
        const high = chamber.neighbour(low, 2 * axis + 1);
        // NaN makes each of these a double from the start.
        const [area, reach, lowInertia, highInertia, sweep, flux, drop, link] = Array<number>(8).fill(NaN);
        this.faces.push({
          low,
          high,
          axis,
          radius,
          area,
          reach,
          lowInertia,
          highInertia,
          sweep,
          flux,
          drop,
          link,
        });
      }
    }
    const grips = chamber.patches.map((patch): Grip => ({
      ...patch,
      shear: 0,
      squeeze: 0,
      heat: 0,
      stress: 0,
      outflow: 0,
      admittance: 0,
      flux: 0,
    }));
    this.walls = grips.filter(({ surface }) => surface);
    this.openings = grips.filter(({ surface }) => !surface);
    this.memory += 2 * initial.byteLength + 150 * this.faces.length;
  }

  /** A new array with a value for each cell. */
  field(): Float64Array {
    const values = new Float64Array(this.model.chamber.grid.count);
    this.memory += values.byteLength;
    return values;
  }

  /** A value of a cell's last good state. */
  state(cell: number, slot: number): number {
    return this.now[cell * this.model.stride + slot];
  }

  /** It is one array, which holds only until the next call. */
  fractions(states: Float64Array, cell: number): Float64Array {
    const at = cell * this.model.stride;
    for (let k = 0; k < this.shares.length; k++) this.shares[k] = states[at + MASSES + k] / states[at + MASS];
    return this.shares;
  }

  /** For a unit mass. */
  kineticEnergy(states: Float64Array, cell: number): number {
    const at = cell * this.model.stride;
    const swirl = states[at + SPIN] / this.radius[cell];
    return (
      (states[at + MOMENTUM] ** 2 + states[at + MOMENTUM + 1] ** 2 + swirl ** 2) /
      (2 * states[at + MASS] ** 2)
    );
  }

  flag(cell: number, conditions: number): void {
    const bits = conditions & this.watch;
    for (let k = 0; bits >> k > 0; k++)
      if (bits & (1 << k)) this.found.set(k, Math.min(cell, this.found.get(k) ?? cell));
  }

  isStopped(): boolean {
    return [...this.found.keys()].some((k) => this.model.stops & (1 << k));
  }
}

export function mean(field: Float64Array, { low, high }: Face): number {
  return (field[low] + field[high]) / 2;
}
