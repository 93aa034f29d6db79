import type { Case } from '../../case/case.js';
import type { Prepared } from '../../schemes/scheme.js';
import { readingOf, type Alert, type Batch, type Solver } from '../../schemes/solver.js';
import { BIT, CONDITIONS } from '../../thermo/conditions.js';
import { describeIncident, describeUnconverged, incidentOf, RunError } from '../errors.js';
import { MixtureWatch } from './mixture-watch.js';

/** A step this much shorter than any that was expected means that the run will never end. */
const STALL = 1e-6;

/** Mixed cells are tested after this many steps, and wherever a run pauses. */
const WATCH_INTERVAL = 64;

/** What has been found in a run, and the warnings that it gave. */
export interface MonitorState {
  told: (Alert['condition'] | 'UNCONVERGED')[];
  warnings: string[];
}

/** Turns what a solver finds into warnings, or into a RunError. */
export class Monitor {
  /** Set once gases mix where one of them might condense. */
  private watch: MixtureWatch | undefined;
  private readonly told = new Set<MonitorState['told'][number]>();
  private readonly warnings: string[] = [];

  constructor(
    private readonly input: Case,
    private readonly prepared: Prepared,
    private readonly solver: Solver,
    private readonly onWarning: (warning: string) => void,
  ) {}

  save(): MonitorState {
    return { told: [...this.told], warnings: [...this.warnings] };
  }

  restore({ told, warnings }: MonitorState): void {
    for (const condition of told) this.told.add(condition);
    if (this.told.has('COLD_MIXTURE')) this.watch = new MixtureWatch(this.prepared.problem);
    for (const warning of warnings) this.warn(warning);
  }

  /** The most steps that the next batch may have, so that what is tested does not depend on the batching. */
  room(steps: number): number {
    const { medium } = this.prepared.problem;
    return medium.transported && medium.isReal ? WATCH_INTERVAL - (steps % WATCH_INTERVAL) : Infinity;
  }

  async review({ alerts, steps: step, time, timeStep, reports }: Batch, pausing: boolean): Promise<void> {
    const unconverged = reports?.find(({ converged }) => !converged);
    if (unconverged && this.isNews('UNCONVERGED')) this.warn(describeUnconverged(unconverged));
    // Within a step the gravest comes first, so that what a fault brings with it is not told.
    const gravity = ({ condition }: Alert): number =>
      condition === 'OVERSTEPPED' ? CONDITIONS.length : CONDITIONS.indexOf(condition);
    for (const alert of alerts.toSorted((a, b) => a.step - b.step || gravity(b) - gravity(a)))
      this.tell(alert);
    if (!(timeStep > STALL * this.prepared.shortestStep)) throw await this.stalled(step, time);
    if (!this.watch || this.told.has('TWO_PHASE') || !(pausing || step % WATCH_INTERVAL === 0)) return;
    const readings = await this.solver.read();
    const cell = this.watch.find(readings);
    if (cell !== undefined)
      this.tell({ condition: 'TWO_PHASE', step, time, cell, reading: readingOf(readings, cell) });
  }

  private warn(warning: string): void {
    this.warnings.push(warning);
    this.onWarning(warning);
  }

  private isNews(condition: MonitorState['told'][number]): boolean {
    return this.told.size < this.told.add(condition).size;
  }

  private tell({ condition, ...alert }: Alert): void {
    const { problem } = this.prepared;
    const stops = condition === 'OVERSTEPPED' || (BIT[condition] & problem.stops) !== 0;
    if (!stops && !this.isNews(condition)) return;
    if (condition === 'COLD_MIXTURE') {
      this.watch = new MixtureWatch(problem);
      return;
    }
    // The case has already warned of its own states.
    if (condition === 'EXTRAPOLATED' && alert.step === 0) return;
    const incident = incidentOf(this.input, problem, alert);
    const message = describeIncident(condition, incident, this.input);
    if (stops) throw new RunError(message, incident);
    this.warn(message);
  }

  /** Names the fastest cell. */
  private async stalled(step: number, time: number): Promise<RunError> {
    const { problem } = this.prepared;
    const readings = await this.solver.read();
    const { u, v, c } = readings;
    const speeds = c.map((sound, k) => (problem.cut.open[k] > 0 ? sound + Math.hypot(u[k], v[k]) : 0));
    const cell = speeds.reduce((best, speed, k) => (speed > speeds[best] ? k : best), 0);
    const incident = incidentOf(this.input, problem, {
      step,
      time,
      cell,
      reading: readingOf(readings, cell),
    });
    return new RunError(describeIncident('STALLED', incident, this.input), incident);
  }
}
