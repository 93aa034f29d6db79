// The implicit scheme in double precision. `step` is the outer iteration of LA-13981, section 5.

import { MOST_DIFFUSION_ITERATIONS, RUNGS_AN_OCTAVE, SUBCYCLE_COURANT } from '../constants.js';
import {
  FINDINGS,
  LOWEST_RUNG,
  type Engine,
  type Finding,
  type HandedOn,
  type Outcome,
  type Plan,
} from '../engine.js';
import type { Model } from '../model.js';
import { Planner } from '../planner.js';
import { Diffusion } from './diffusion.js';
import { finish, settle } from './energy.js';
import { Pressure } from './pressure.js';
import { survey } from './properties.js';
import { Rezone } from './rezone.js';
import { diffuseSpecies } from './species.js';
import { poseFlow } from './temperature.js';
import { advanceEddies } from './turbulence.js';
import { Workspace } from './workspace.js';

export class CpuImplicit implements Engine {
  private readonly work: Workspace;
  /** Of u, v, the rate of rotation and T. Species and turbulence borrow the first. */
  private readonly problems: Diffusion[];
  private readonly pressure: Pressure;
  private readonly rezone: Rezone;
  private rung = LOWEST_RUNG;

  constructor(private readonly model: Model) {
    const work = (this.work = new Workspace(model, new Planner(model).start()));
    this.problems = [0, 1, 2, 3].map(() => new Diffusion(work));
    this.pressure = new Pressure(work);
    this.rezone = new Rezone(work);
  }

  get memory(): number {
    return this.work.memory;
  }

  run(plans: readonly Plan[]): Promise<Outcome[]> {
    const outcomes: Outcome[] = [];
    for (const plan of plans) {
      if (this.rung < plan.rungs[0] || this.rung > plan.rungs[1] || outcomes.at(-1)?.rejected) break;
      outcomes.push(this.take(plan));
    }
    return Promise.resolve(outcomes);
  }

  read(): Promise<Float64Array> {
    return Promise.resolve(this.work.now);
  }

  handedOn(): Promise<HandedOn> {
    const { mass, firstCapacity, p0, meanExcess } = this.work;
    return Promise.resolve({ mass, firstCapacity, p0, meanExcess, rung: this.rung });
  }

  restore(states: Float64Array, { rung, ...totals }: HandedOn): void {
    this.work.now.set(states);
    Object.assign(this.work, totals);
    this.rung = rung;
  }

  destroy(): void {
    // It holds nothing that must be freed.
  }

  private take(plan: Plan): Outcome {
    const { work } = this;
    const outcome: Outcome = {
      ...{
        rejected: true,
        findings: [],
        rung: this.rung,
        samples: [],
        totals: [],
        formation: 0,
        work: 0,
        wallHeat: 0,
      },
      ...{
        passes: 0,
        pressureIterations: 0,
        diffusionIterations: 0,
        subcycles: 0,
        imbalance: 0,
        pressureResidual: 0,
      },
      unconverged: false,
    };
    work.plan = plan;
    if (plan.dt > 0) this.step(outcome);
    if (work.isStopped()) return { ...outcome, findings: this.report(work.now) };
    const { totals, formation, capacity, p, excess } = settle(work);
    if (work.isStopped()) return { ...outcome, findings: this.report(work.next) };
    [work.mass, work.firstCapacity, work.p0, work.meanExcess] = [totals[0], capacity, p, excess];
    this.rung = outcome.rung;
    [work.now, work.next] = [work.next, work.now];
    const samples = work.plan.probes.map((cell) => this.stateOf(work.now, cell));
    return { ...outcome, rejected: false, findings: this.report(work.now), samples, totals, formation };
  }

  private step(outcome: Outcome): void {
    const { work, model, pressure, problems } = this;
    const { scheme, swept } = model;
    const { change } = work.plan;
    const count = (iterations: number): void => {
      outcome.diffusionIterations += iterations;
      outcome.unconverged ||= iterations > MOST_DIFFUSION_ITERATIONS;
    };

    // Phase A: sources at fixed volume.
    work.rise = (-swept * change) / work.firstCapacity;
    survey(work);
    if (model.transport && model.constituents > 1) count(diffuseSpecies(work, problems[0]));
    pressure.connect();

    // Phase B: the cells move with the gas.
    let goals = [0, 0, 0, 0];
    for (let isLast = false; !isLast;) {
      poseFlow(work, problems);
      if (work.isStopped()) return;
      if (model.transport) {
        // One component of the velocity may be all noise. And a later pass need only be as good as the first.
        const own = problems.map((problem, k) => problem.goal(work.values[k]));
        goals = goals.map((goal, k) => Math.max(goal, k < 2 ? (own[0] + own[1]) / 2 : own[k]));
        count(Math.max(...problems.map((problem, k) => problem.solve(work.values[k], goals[k]))));
      }
      outcome.imbalance = pressure.balance();
      if (work.isStopped()) return;
      pressure.soften(outcome.passes === 0);
      const { iterations, residual, isSolved } = pressure.solve();
      const isBalanced = outcome.imbalance < scheme.tolerance;
      isLast = ++outcome.passes === scheme.passes || isBalanced;
      outcome.unconverged ||= !isSolved || (isLast && !isBalanced);
      outcome.pressureIterations += iterations;
      outcome.pressureResidual = residual;
      pressure.correct(isLast);
    }
    // The trapezoid of eq. 23, with the end correction from the slopes of the isentrope.
    const bend = ((1 / pressure.capacity - 1 / work.firstCapacity) * swept * change) / 12;
    const { courant, rate, ...exchanged } = finish(work, problems, work.p0 + work.rise / 2 + bend);
    if (work.isStopped()) return;
    Object.assign(outcome, exchanged);
    outcome.rung = Math.ceil(RUNGS_AN_OCTAVE * Math.log2(rate));
    if (model.isTurbulent) count(advanceEddies(work, problems[0]));

    // Phase C: back to the mesh.
    outcome.subcycles = 2 * Math.max(Math.ceil(courant / (2 * SUBCYCLE_COURANT)), 1);
    this.rezone.run(outcome.subcycles);
  }

  private stateOf(states: Float64Array, cell: number): Float64Array {
    return states.slice(cell * this.model.stride, (cell + 1) * this.model.stride);
  }

  private report(states: Float64Array): Finding[] {
    const { work } = this;
    const findings = [...work.found].map(([k, cell]) => ({
      condition: FINDINGS[k],
      cell,
      state: this.stateOf(states, cell),
    }));
    for (const k of work.found.keys()) work.watch &= ~(1 << k) | this.model.stops;
    work.found.clear();
    return findings;
  }
}
