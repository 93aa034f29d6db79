import type { Case } from '../../case/case.js';
import { describeMistake, type Path } from '../../case/errors.js';
import type { ImplicitScheme } from '../../case/resolve/scheme.js';
import { TRANSPORTED_NAMES, type ExtraName } from '../../fields/table.js';
import { place } from '../../format.js';
import { normalised, total } from '../../numerics/integrate.js';
import { FIRST_FRACTION } from '../../problem/initial-fields.js';
import { initialStride, type Problem } from '../../problem/problem.js';
import type { Gas } from '../../thermo/gas.js';
import { hasCriticalPoint, Transport } from '../../thermo/transport.js';
import { Chamber } from './chamber.js';
import { disconnectedRegion } from './disconnected-region.js';
import { EDDIES, ENERGY, MASSES, OVERSTEPPED, SPIN, stateStride, TEMPERATURE, VOLUME } from './engine.js';

/** A problem as the implicit scheme's engines need it. */
export class Model {
  readonly chamber: Chamber;
  readonly transport: Transport | undefined;
  readonly isTurbulent: boolean;
  readonly swirls: boolean;
  /** Whether any wall has a temperature. */
  readonly conducts: boolean;
  readonly gravity: readonly [number, number];
  readonly constituents: number;
  readonly stride: number;
  /** The bits of the findings that reject a step. */
  readonly stops: number;
  /** The volume that the piston sweeps for a unit of stretch. */
  readonly swept: number;
  /** The gas's volume if the stretch were 0. */
  readonly fixedVolume: number;
  readonly initial: Float64Array;
  readonly warnings: string[] = [];

  /** Throws a CaseError. */
  constructor(
    readonly input: Case,
    readonly problem: Problem,
    readonly scheme: ImplicitScheme,
  ) {
    const { grid, medium, stroke } = problem;
    const { model } = scheme.transport;
    const chamber = (this.chamber = new Chamber(input, problem));
    const sealed = disconnectedRegion(chamber);
    if (sealed !== undefined) {
      throw input.source.error(
        input.settings.bodies.length > 0 ? ['bodies'] : ['piston', 'shape'],
        `seal off the gas at ${place(grid.centreOf(sealed))} from the rest, and the implicit scheme takes one chamber. Fill that part with a body, or open it.`,
      );
    }
    this.transport = model === 'none' ? undefined : new Transport(medium.constituents, scheme.transport);
    this.isTurbulent = model === 'k-epsilon';
    this.swirls =
      [...input.states.values()].some(({ swirl }) => swirl) ||
      chamber.patches.some(({ surface }) => surface?.swirl);
    this.conducts = chamber.patches.some(({ surface }) => surface?.T);
    this.gravity = input.settings.gravity ?? [0, 0];
    this.constituents = medium.constituents.length;
    this.stride = stateStride(this.constituents);
    this.stops = problem.stops | OVERSTEPPED;
    [this.fixedVolume, this.swept] = chamber.volume.map(total);
    this.initial = this.initialStates();
    if (this.transport && scheme.transport.viscosity === undefined) this.warnOfGuesses();
    for (const [k, name] of Object.keys(input.settings.probes).entries()) {
      if (stroke && this.locate(k, stroke.range[0]).covered)
        this.warn(
          ['probes', name],
          'is covered by the piston for part of the run, and then reads the gas at its face.',
        );
    }
  }

  get extras(): ExtraName[] {
    return TRANSPORTED_NAMES.filter((name) => (name === 'w' ? this.swirls : this.isTurbulent));
  }

  /** The gas of the whole charge at the start, were it mixed. */
  meanGas(): Gas {
    const { initial, stride, constituents } = this;
    const masses = Array.from({ length: constituents }, (_, k) =>
      total(initial.filter((_value, at) => at % stride === MASSES + k)),
    );
    return this.problem.medium.gasAt(normalised(masses));
  }

  /** The radius of a cell's row, or 1 in a plane. */
  radius(cell: number): number {
    const { grid } = this.problem;
    return grid.axisymmetric ? grid.centre(1, Math.floor(cell / grid.cells[0])) : 1;
  }

  /** A probe stays where it is, so the cell that it reads changes as the mesh moves. */
  probeCells(stretch: number): number[] {
    return this.problem.probes.map((_, k) => this.locate(k, stretch).cell);
  }

  private locate(probe: number, stretch: number): { cell: number; covered: boolean } {
    const { grid, hosts, mesh } = this.chamber;
    const first = this.problem.probes[probe];
    const [x] = this.problem.probePoints[probe];
    if (x <= mesh.gap[0] || stretch === 1) return { cell: hosts[first], covered: false };
    const origin = mesh.origin(x, stretch);
    const row = first - (first % grid.cells[0]);
    const wanted = row + grid.locate(0, origin);
    let cell = wanted;
    while (cell > row && this.problem.cut.open[cell] === 0) cell--;
    return { cell: hosts[cell], covered: cell < wanted || origin > grid.bounds[0][1] };
  }

  private warn(path: Path, message: string): void {
    this.warnings.push(describeMistake(this.input.source.mistake(path, message)));
  }

  private warnOfGuesses(): void {
    const { constituents } = this.problem.medium;
    const cure = 'Or give transport a viscosity and a conductivity.';
    const unknown = constituents
      .flatMap(({ composition }) => [...composition.keys()])
      .find((species) => !hasCriticalPoint(species));
    if (unknown)
      this.warn(
        ['transport'],
        `${unknown.id} has no critical point, so its molecule is taken to be of nitrogen's size. Add one. ${cure}`,
      );
    const [gas] = constituents;
    if (gas.gamma !== undefined && Math.abs(gas.gasConstant / 287 - 1) > 0.05)
      this.warn(
        ['transport'],
        `a perfect gas has the viscosity and conductivity of air, and this one is not air. Name its species. ${cure}`,
      );
  }

  private initialStates(): Float64Array {
    const { problem, chamber, stride } = this;
    const painted = initialStride(problem);
    const cargo = problem.initialScalars ?? new Float64Array(3 * problem.grid.count);
    const states = new Float64Array(problem.grid.count * stride);
    for (let cell = 0; cell < problem.grid.count; cell++) {
      const from = problem.initial.subarray(cell * painted, (cell + 1) * painted);
      const to = states.subarray(cell * stride, (cell + 1) * stride);
      const volume = (to[VOLUME] = chamber.volume[0][cell] + chamber.volume[1][cell]);
      const swirl = this.radius(cell) * cargo[3 * cell];
      for (let k = 0; k <= ENERGY; k++) to[k] = volume * from[k];
      to[ENERGY] += (volume * swirl ** 2) / (2 * from[0]);
      to[SPIN] = volume * swirl * this.radius(cell);
      for (const k of [0, 1]) to[EDDIES + k] = volume * cargo[3 * cell + 1 + k];
      to[TEMPERATURE] = from[4];
      for (let k = 0; k < this.constituents; k++)
        to[MASSES + k] = to[0] * (problem.carried > 0 ? from[FIRST_FRACTION + k] : 1);
    }
    return states;
  }
}
