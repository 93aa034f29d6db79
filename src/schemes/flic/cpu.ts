import { initialStride, type Carriage, type Problem } from '../../case/problem.js';
import type { FlicScheme } from '../../case/scheme.js';
import { BIT, CONDITIONS } from '../../thermo/conditions.js';
import { blankState } from '../../thermo/gas.js';
import { CpuCargo } from '../cpu-cargo.js';
import { internalEnergy, PaddedMesh, type Flow } from '../padded-mesh.js';
import {
  blankReadings,
  READING_NAMES,
  type Batch,
  type CellReading,
  type Readings,
  type Solver,
} from '../solver.js';
import { FlicStep, type Conserved } from './cpu-step.js';

interface State extends Flow {
  T: Float64Array;
  /** By the contact cure so far, to a unit of volume. Empty without it. */
  added: Float64Array;
}

/** Two states of 8 arrays, 10 for the stages, 3 for the conserved values, the mesh's 3.5, and the cargo's. */
export function cpuBytesPerCell({ carried, cured }: Carriage): number {
  return 8 * (32.5 + 3 * carried + (cured ? 5 : 0));
}

/** The reference engine, and the fallback where there is no WebGPU. */
export class CpuFlic implements Solver {
  readonly memory: number;
  private readonly mesh: PaddedMesh;
  private readonly step: FlicStep;
  private readonly cargo: CpuCargo;
  private readonly momentumAndEnergy: [Float64Array, Float64Array, Float64Array];
  private readonly fractions: Float64Array;
  private readonly found = blankState();
  /** The bits of the conditions reported so far. */
  private told = 0;
  private state: State;
  private spare: State;
  private time = 0;
  private steps = 0;
  private timeStep = NaN;

  constructor(private readonly problem: Problem<FlicScheme>) {
    const { carried, cured } = problem;
    const mesh = (this.mesh = new PaddedMesh(problem));
    const array = (): Float64Array => mesh.array();
    const blank = (): State => ({
      rho: array(),
      u: [array(), array()],
      energy: array(),
      p: array(),
      c: array(),
      T: array(),
      grueneisen: array(),
      fractions: Array.from({ length: carried }, array),
      added: cured ? array() : new Float64Array(0),
    });
    this.step = new FlicStep(problem, mesh);
    this.cargo = new CpuCargo(mesh, carried, cured);
    this.state = blank();
    this.spare = blank();
    this.momentumAndEnergy = [array(), array(), array()];
    this.fractions = new Float64Array(Math.max(carried, 1)).fill(1);
    this.memory = cpuBytesPerCell(problem) * mesh.size;
  }

  start(): Promise<Batch> {
    const { mesh, problem } = this;
    const arrays = [...this.conserved(), this.state.T, ...this.state.fractions];
    for (const slot of mesh.gas) {
      const at = mesh.cell(slot) * initialStride(problem);
      for (let k = 0; k < arrays.length; k++) arrays[k][slot] = problem.initial[at + k];
    }
    const batch = this.emptyBatch();
    this.settle(0, 0, batch);
    return Promise.resolve(batch);
  }

  advance(until: number, steps: number): Promise<Batch> {
    const batch = this.emptyBatch();
    for (let n = 0; n < steps && this.time < until && !(this.told & this.problem.stops); n++) {
      const dt = Math.min(this.timeStep, until - this.time);
      const tilde = this.step.take(this.state, this.time, dt, this.conserved());
      this.cargo.gather(this.state, tilde, dt);
      this.settle(dt < this.timeStep ? until : Math.min(this.time + dt, until), this.steps + 1, batch);
    }
    return Promise.resolve(batch);
  }

  read(): Promise<Readings> {
    const readings = blankReadings(this.problem.grid.count, this.problem);
    for (const slot of this.mesh.gas) {
      const [cell, reading] = [this.mesh.cell(slot), readingAt(this.state, slot)];
      for (const name of READING_NAMES) readings[name][cell] = reading[name];
      reading.fractions.forEach((share, n) => (readings.fractions[n][cell] = share));
      if (readings.added) readings.added[cell] = this.state.added[slot];
    }
    return Promise.resolve(readings);
  }

  destroy(): void {
    // The garbage collector frees the arrays.
  }

  private conserved(): Conserved {
    return [this.spare.rho, ...this.momentumAndEnergy];
  }

  private emptyBatch(): Batch {
    return { time: this.time, steps: this.steps, timeStep: this.timeStep, samples: [], alerts: [] };
  }

  /** The new state replaces the old one only if no cell stops the run. */
  private settle(time: number, step: number, batch: Batch): void {
    const { mesh, spare: next } = this;
    const { probes, stops } = this.problem;
    for (let n = 0; n < mesh.gas.length; n++) {
      const slot = mesh.gas[n];
      const news = this.settleCell(slot) & ~this.told;
      if (news === 0) continue;
      this.told |= news;
      const [cell, reading] = [mesh.cell(slot), readingAt(next, slot)];
      for (const condition of CONDITIONS)
        if (news & BIT[condition]) batch.alerts.push({ condition, step, time, cell, reading });
    }
    if (this.told & stops) return;
    [this.state, this.spare] = [next, this.state];
    mesh.fillGhosts(next, time);
    batch.time = this.time = time;
    batch.steps = this.steps = step;
    batch.timeStep = this.timeStep = this.step.timeStep(next);
    if (probes.length > 0)
      batch.samples.push({ time, readings: probes.map((cell) => readingAt(next, mesh.slot(cell))) });
  }

  /** Eq. 13 and the equation of state. Returns the bits of what is amiss. */
  private settleCell(k: number): number {
    const { state: before, spare: next, cargo, fractions, found, momentumAndEnergy } = this;
    const { medium, carried, cured } = this.problem;
    const rho = next.rho[k];
    next.u[0][k] = momentumAndEnergy[0][k] / rho;
    next.u[1][k] = momentumAndEnergy[1][k] / rho;
    next.energy[k] = momentumAndEnergy[2][k] / rho;
    cargo.fractionsAfter(before, k, rho, fractions);
    for (let n = 0; n < carried; n++) next.fractions[n][k] = fractions[n];
    if (!(rho > 0 && rho < Infinity)) return BIT.NO_DENSITY;
    const gas = medium.at(fractions);
    if (rho >= gas.maxDensity) return BIT.NO_VOLUME;

    const e = internalEnergy(next, k);
    const p = cargo.curedPressure(before, k, rho, e);
    const T =
      p > 0
        ? gas.temperatureAtPressure(rho, p, before.T[k])
        : gas.temperature(rho, e + gas.energyZero, before.T[k]);
    if (!(T > 0)) return BIT.NO_TEMPERATURE;
    gas.state(rho, T, found);
    next.T[k] = T;
    next.p[k] = found.p;
    next.c[k] = found.c;
    next.grueneisen[k] = found.dpdT / (rho * found.cv);
    if (cured) {
      const gain = p > 0 ? found.e - gas.energyZero - e : 0;
      next.energy[k] += gain;
      next.added[k] = before.added[k] + rho * gain;
    }
    return medium.conditions(found, fractions);
  }
}

function readingAt(state: State, k: number): CellReading {
  const { rho, u, p, T, c, fractions } = state;
  return {
    rho: rho[k],
    u: u[0][k],
    v: u[1][k],
    p: p[k],
    T: T[k],
    e: internalEnergy(state, k),
    c: c[k],
    fractions: fractions.map((field) => field[k]),
  };
}
