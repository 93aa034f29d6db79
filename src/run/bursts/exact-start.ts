// Holds each plane burst to its exact solution. The scheme takes its steps as ever, and after each one the cells that the
// burst has reached are given their exact means. So the clock, the frames, the gauges and the rest of the mesh need no
// case of their own. The two solutions agree at the ends of that reach, and so every total is conserved.

import { range } from 'd3-array';
import type { Problem } from '../../problem/problem.js';
import { finestInverseWidths, signalSpeed } from '../../schemes/explicit/time-step.js';
import type { Reductions } from '../../schemes/reductions.js';
import { savedField, speciesFields } from '../../schemes/saved-fields.js';
import type { Batch, Solver, SolverState } from '../../schemes/solver.js';
import type { FlowState } from '../../thermo/states.js';
import type { Burst } from './bursts.js';
import { cellMeans, type CellMean } from './cell-means.js';

/** No scheme spreads a wave over more cells in one step. */
const MARGIN = 3;
/** Gas whose density and velocity have changed by less than this share has not been disturbed. */
const UNDISTURBED = 1e-4;
/** After this share of its time, an exact start has done most of its good. */
const ENOUGH = 0.2;

/** The cells at one distance from a jump, and their exact state. */
interface Slice {
  cells: number[];
  mean: CellMean;
}

export class ExactStart {
  /** The indices of the bursts that still follow their exact solutions. */
  running: number[];

  constructor(
    private readonly bursts: readonly Burst[],
    private readonly problem: Problem,
    private readonly solver: Solver,
    private readonly points: Reductions['points'],
    /** Whether the scheme takes a step again that was too long. */
    private readonly canRetake: boolean,
    private readonly onWarning: (warning: string) => void,
  ) {
    this.running = range(bursts.length);
  }

  /** The most steps that the next batch may have. */
  get room(): number {
    return this.running.length > 0 ? 1 : Infinity;
  }

  /** Corrects the solver after a batch of one step, and what the batch has measured. */
  async correct(batch: Batch): Promise<void> {
    if (this.running.length === 0) return;
    const state = await this.solver.save();
    const exact = new Map<number, CellMean>();
    this.running = this.running.filter((index) => {
      const burst = this.bursts[index];
      const slices = this.exactSlices(burst, state);
      for (const { cells, mean } of slices ?? []) for (const cell of cells) exact.set(cell, mean);
      if (slices) this.limitStep(slices, state);
      if (!slices && burst.warning && state.time < ENOUGH * burst.duration) this.onWarning(burst.warning);
      return slices !== undefined && state.time < burst.duration;
    });
    this.write(exact, state);
    await this.solver.restore({ ...state, rewritten: new Set(exact.keys()) });
    for (const { readings } of batch.samples)
      for (const [k, cell] of this.problem.probes.entries()) {
        const mean = exact.get(cell);
        if (!mean) continue;
        const { rho, u, v, p, T, e, c, fractions } = mean;
        readings[k] = { rho, u, v, p, T, e, c, fractions };
      }
    for (const { values } of batch.reductions ?? [])
      for (const [k, { cell, weight }] of this.points.entries()) {
        const mean = exact.get(cell);
        if (mean) values.set([mean.p, mean.rho, mean.T, mean.u * weight[0] + mean.v * weight[1]], 4 * k);
      }
  }

  /** The slices that a burst may have touched, or undefined once it is no longer alone in a plain tube. */
  private exactSlices(burst: Burst, state: SolverState): Slice[] | undefined {
    const { stretches, fronts, share, width, high, low } = burst;
    const { time } = state;
    // In cells, from the face that follows the last whole cell of the high side.
    const reaches = [-(share + (fronts[0] * time) / width), share + (fronts[1] * time) / width];
    const counts = reaches.map((reach) => Math.ceil(Math.max(reach, share)) + MARGIN);
    for (const [k, { slices, isClosed }] of stretches.entries()) {
      const beyond = slices.at(counts[k]);
      const isClear = beyond
        ? beyond.every((cell) => isUndisturbed(state, cell, [high, low][k]))
        : isClosed && reaches[k] <= slices.length;
      if (!isClear) return undefined;
    }
    const [behind, ahead] = stretches.map(({ slices }, k) => slices.slice(0, counts[k]));
    const speeds = range(-behind.length, ahead.length + 1).map((edge) => ((edge - share) * width) / time);
    const slices = [...behind.toReversed(), ...ahead];
    return cellMeans(burst, this.problem.medium, speeds)?.map((mean, k) => ({ cells: slices[k], mean }));
  }

  private write(exact: ReadonlyMap<number, CellMean>, state: SolverState): void {
    const names = speciesFields(this.problem);
    for (const [cell, { rho, u, v, e, p, c, T, grueneisen, fractions }] of exact) {
      const values = { rho, u, v, energy: e + (u * u + v * v) / 2, p, c, T, grueneisen };
      // After the fractions comes any energy that the contact cure has added, which goes with the state that it was in.
      const species = names.map((name, k) => [name, fractions.at(k) ?? 0] as const);
      for (const [name, value] of [...Object.entries(values), ...species]) {
        const field = state.fields[name];
        if (field) field[cell] = value;
      }
    }
  }

  /** An engine may keep the step of the state that it made. */
  private limitStep(slices: readonly Slice[], state: SolverState): void {
    const { grid, scheme } = this.problem;
    const inverseWidths = finestInverseWidths(grid);
    for (const [k, { mean }] of slices.entries()) {
      const beside = slices.slice(Math.max(k - 1, 0), k + 2).map((slice) => slice.mean.p);
      const { rho, u, v, p, c } = mean;
      const signal = this.canRetake ? c : signalSpeed(rho, p, c, Math.max(...beside));
      const rate = (Math.abs(u) + signal) * inverseWidths[0] + (Math.abs(v) + signal) * inverseWidths[1];
      state.timeStep = Math.min(state.timeStep, scheme.cfl / rate);
    }
  }
}

function isUndisturbed(state: SolverState, cell: number, { rho, u, v, c }: FlowState): boolean {
  const [density, alongX, alongY] = ['rho', 'u', 'v'].map((name) => savedField(state, name)[cell]);
  return Math.abs(density - rho) < UNDISTURBED * rho && Math.hypot(alongX - u, alongY - v) < UNDISTURBED * c;
}
