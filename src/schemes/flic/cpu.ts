import { INITIAL_STRIDE, type Problem } from '../../case/problem.js';
import { blankState, isUnstable } from '../../thermo/gas.js';
import { PaddedMesh, type Flow } from '../padded-mesh.js';
import {
  blankReadings,
  isFault,
  READING_NAMES,
  type Alert,
  type Batch,
  type Reading,
  type Readings,
  type Solver,
} from '../solver.js';
import { FlicStep, type Conserved } from './cpu-step.js';

interface State extends Flow {
  T: Float64Array;
}

/** Two states of 7 arrays, 10 for the stages, 3 for the conserved values, and the mesh's 3.5. */
export const CPU_BYTES_PER_CELL = 8 * 30.5;

/** The reference engine, and the fallback where there is no WebGPU. */
export class CpuFlic implements Solver {
  readonly memory: number;
  private readonly mesh: PaddedMesh;
  private readonly step: FlicStep;
  private readonly momentumAndEnergy: [Float64Array, Float64Array, Float64Array];
  private readonly told = new Set<Alert['condition']>();
  private state: State;
  private spare: State;
  private time = 0;
  private steps = 0;
  private timeStep = NaN;

  constructor(private readonly problem: Problem) {
    const mesh = (this.mesh = new PaddedMesh(problem));
    const blank = (): State => ({
      rho: mesh.array(),
      u: [mesh.array(), mesh.array()],
      energy: mesh.array(),
      p: mesh.array(),
      c: mesh.array(),
      T: mesh.array(),
    });
    this.step = new FlicStep(problem, mesh);
    this.state = blank();
    this.spare = blank();
    this.momentumAndEnergy = [mesh.array(), mesh.array(), mesh.array()];
    this.memory = CPU_BYTES_PER_CELL * mesh.size;
  }

  start(): Promise<Batch> {
    const { mesh, problem } = this;
    const arrays = [...this.conserved(), this.state.T];
    for (const slot of mesh.gas) {
      const at = mesh.cell(slot) * INITIAL_STRIDE;
      for (let k = 0; k < INITIAL_STRIDE; k++) arrays[k][slot] = problem.initial[at + k];
    }
    const batch = this.emptyBatch();
    this.settle(0, 0, batch);
    return Promise.resolve(batch);
  }

  advance(until: number, steps: number): Promise<Batch> {
    const batch = this.emptyBatch();
    for (let n = 0; n < steps && this.time < until && ![...this.told].some(isFault); n++) {
      const dt = Math.min(this.timeStep, until - this.time);
      this.step.take(this.state, this.time, dt, this.conserved());
      this.settle(dt < this.timeStep ? until : Math.min(this.time + dt, until), this.steps + 1, batch);
    }
    return Promise.resolve(batch);
  }

  read(): Promise<Readings> {
    const readings = blankReadings(this.problem.grid.count);
    for (const slot of this.mesh.gas) {
      const [cell, reading] = [this.mesh.cell(slot), readingAt(this.state, slot)];
      for (const name of READING_NAMES) readings[name][cell] = reading[name];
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

  /** Eq. 13 and the equation of state. The new state replaces the old one only if every cell is sound. */
  private settle(time: number, step: number, batch: Batch): void {
    const { mesh, spare: next, told } = this;
    const { gas, probes } = this.problem;
    const [rho, momentumX, momentumY, total] = this.conserved();
    const guess = this.state.T;
    const found = blankState();
    const alert = (condition: Alert['condition'], slot: number): void => {
      if (!told.has(condition))
        batch.alerts.push({ condition, step, time, cell: mesh.cell(slot), reading: readingAt(next, slot) });
      told.add(condition);
    };
    for (let n = 0; n < mesh.gas.length; n++) {
      const k = mesh.gas[n];
      const u = (next.u[0][k] = momentumX[k] / rho[k]);
      const v = (next.u[1][k] = momentumY[k] / rho[k]);
      const energy = (next.energy[k] = total[k] / rho[k]);
      const T = (next.T[k] = gas.temperature(rho[k], energy - (u * u + v * v) / 2, guess[k]));
      if (!(rho[k] > 0 && rho[k] < gas.maxDensity && T > 0)) {
        alert(
          !(rho[k] > 0 && rho[k] < Infinity)
            ? 'NO_DENSITY'
            : rho[k] >= gas.maxDensity
              ? 'NO_VOLUME'
              : 'NO_TEMPERATURE',
          k,
        );
        return;
      }
      gas.state(rho[k], T, found);
      next.p[k] = found.p;
      next.c[k] = found.c;
      if (isUnstable(found)) alert('UNSTABLE', k);
    }
    [this.state, this.spare] = [next, this.state];
    mesh.fillGhosts(next, time);
    batch.time = this.time = time;
    batch.steps = this.steps = step;
    batch.timeStep = this.timeStep = this.step.timeStep(next);
    if (probes.length > 0)
      batch.samples.push({ time, readings: probes.map((cell) => readingAt(next, mesh.slot(cell))) });
  }
}

function readingAt({ rho, u: [u, v], energy, p, T, c }: State, k: number): Reading {
  return {
    rho: rho[k],
    u: u[k],
    v: v[k],
    p: p[k],
    T: T[k],
    e: energy[k] - (u[k] ** 2 + v[k] ** 2) / 2,
    c: c[k],
  };
}
