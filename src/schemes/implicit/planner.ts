// The length of each step, and all else about it that is known beforehand.

import { bisectRight } from 'd3-array';
import { inflowAt } from '../../case/resolve/inflow.js';
import { crankOf } from '../../case/resolve/piston.js';
import { roundTo15Digits } from '../../format.js';
import { AXES } from '../../mesh/metrics.js';
import { RUNGS_AN_OCTAVE } from './constants.js';
import { LOWEST_RUNG, MASS, MOMENTUM, type Plan } from './engine.js';
import type { Model } from './model.js';

/** The most that a step may change ln V, and turn the crank in degrees. */
const MOST_STRAIN = 0.01;
const MOST_CRANK = 2;
/** The most heat in a step, as a share of cv T. */
const MOST_HEAT = 0.01;
const GROWTH = 1.2;
/** As a share of a step. */
const SLIVER = 0.05;
const FEWEST_STEPS = 200;
const HIGHEST_RUNG = 2 ** 30;

/** All that the next plan depends on. */
export interface Moment {
  time: number;
  steps: number;
  /** The longest that the next step may be, so that steps grow gently. */
  allowed: number;
  rung: number;
  pistonSpeed: number;
}

export class Planner {
  readonly first: Moment;
  private readonly thermalEnergy: number;
  /** Set if the case fixes the number of steps. */
  readonly equalSteps: number | undefined;

  constructor(private readonly model: Model) {
    const { input, problem, chamber, initial, stride } = model;
    const { grid } = problem;
    this.equalSteps = input.settings.time.steps;
    const states = input.layers.map(({ state }) => state);
    const fastest = states.reduce((most, { u, v, c }) => Math.max(most, c + Math.hypot(u, v)), 0);
    const finest = Math.min(...AXES.filter((axis) => grid.isActive(axis)).map((axis) => grid.spacing[axis]));
    const sum = (slot: number, weight: (cell: number) => number): number =>
      chamber.pistonWeight.reduce(
        (total, _, cell) => total + weight(cell) * initial[cell * stride + slot],
        0,
      );
    const atCrown = (slot: number): number => sum(slot, (cell) => chamber.pistonWeight[cell]);
    this.thermalEnergy =
      chamber.unit *
      sum(MASS, () => 1) *
      states.reduce((least, { cv, T }) => Math.min(least, cv * T), Infinity);
    // Nothing is known of the flow yet, so the first step resolves sound. The piston starts from the gas's speed.
    this.first = {
      time: 0,
      steps: 0,
      allowed: finest / fastest / 2,
      rung: LOWEST_RUNG,
      pistonSpeed: atCrown(MOMENTUM) / atCrown(MASS) || 0,
    };
  }

  stretchAt(time: number): number {
    return this.model.problem.stroke?.at(time) ?? 1;
  }

  /** The steps that the whole run would take if the flow set no limit; past `most`, a guess. */
  estimate(most = 20_000): number {
    const { end } = this.model.input;
    if (this.equalSteps) return this.equalSteps;
    let { time, allowed } = this.first;
    let steps = 0;
    for (; time < end && steps < most; steps++) {
      const dt = this.longest(time, allowed);
      [time, allowed] = [time + dt, GROWTH * dt];
    }
    return time < end ? Math.ceil((steps * end) / time) : steps;
  }

  /** The step after a moment, and the moment after that step. An automatic step stops exactly at `until`. */
  next(from: Moment, until: number): { plan: Plan; to: Moment } {
    const { end } = this.model.input;
    const steps = from.steps + 1;
    if (this.equalSteps) {
      // Fifteen digits drop the rounding, which would differ once a run is extended.
      const time = steps === this.equalSteps ? end : roundTo15Digits((end * steps) / this.equalSteps);
      return this.step(from, time, end / this.equalSteps, [LOWEST_RUNG, HIGHEST_RUNG]);
    }
    const longest = this.longest(from.time, from.allowed);
    const free = Math.floor(-RUNGS_AN_OCTAVE * Math.log2(longest));
    const isLimited = from.rung > free;
    const dt = isLimited ? 2 ** (-from.rung / RUNGS_AN_OCTAVE) : longest;
    // A step ends where the chamber is smallest, so that the history has the peak; but no sliver is cut for that.
    const tightest = this.model.input.piston?.tightest ?? Infinity;
    const stop = Math.min(tightest - from.time, until - tightest) > SLIVER * dt ? tightest : until;
    const left = stop - from.time;
    // Two halves in place of a whole step and a sliver.
    const time = left <= dt * (1 + 1e-9) ? stop : from.time + Math.min(dt, left / 2);
    return this.step(from, time, GROWTH * dt, isLimited ? [from.rung, from.rung] : [LOWEST_RUNG, free]);
  }

  /** The plan that evaluates the initial state. */
  start(): Plan {
    return {
      ...this.step(this.first, 0, 0, [LOWEST_RUNG, HIGHEST_RUNG]).plan,
      pistonSpeed: 0,
      pistonKick: 0,
    };
  }

  private step(
    from: Moment,
    time: number,
    allowed: number,
    rungs: [number, number],
  ): { plan: Plan; to: Moment } {
    const { model } = this;
    const { release, boundaries } = model.input;
    const dt = time - from.time;
    const [stretch, nextStretch] = [this.stretchAt(from.time), this.stretchAt(time)];
    const pistonSpeed = (model.chamber.mesh.length * (nextStretch - stretch)) / dt;
    const plan: Plan = {
      dt,
      stretch,
      nextStretch,
      change: nextStretch - stretch,
      pistonSpeed,
      pistonKick: pistonSpeed - from.pistonSpeed,
      heat: release ? (release.energy(time) - release.energy(from.time)) / model.chamber.unit : 0,
      rungs,
      inflows: boundaries.map((side) =>
        side.kind === 'inflow' ? inflowAt(side.schedule, from.time + dt / 2) : undefined,
      ),
      probes: model.probeCells(nextStretch),
    };
    return { plan, to: { ...from, time, steps: from.steps + 1, allowed, pistonSpeed } };
  }

  /** The longest step that the piston and the heat allow. */
  private longest(time: number, allowed: number): number {
    const { end, release, piston } = this.model.input;
    const { stroke } = this.model.problem;
    const crank = crankOf(piston);
    /** How far a quantity moves to and fro in a step. It is looked at on every knot, or a short pulse might be missed. */
    const travel = (value: (at: number) => number, dt: number, knots: readonly number[] = []): number => {
      const inside = knots.slice(bisectRight(knots, time), bisectRight(knots, Math.min(time + dt, end)));
      const values = [time, ...inside, Math.min(time + dt, end)].map(value);
      return values.reduce((sum, each, k) => (k > 0 ? sum + Math.abs(each - values[k - 1]) : 0), 0);
    };
    let dt = Math.min(
      allowed,
      end / FEWEST_STEPS,
      crank ? crank.timeAt(MOST_CRANK) - crank.timeAt(0) : Infinity,
    );
    for (;;) {
      const strain = stroke
        ? travel((at) => Math.log(stroke.volume(at)), dt, piston?.knots) / MOST_STRAIN
        : 0;
      const heat = release
        ? travel((at) => release.energy(at), dt, release.knots) /
          (MOST_HEAT * (this.thermalEnergy + Math.max(release.energy(time), 0)))
        : 0;
      if (Math.max(strain, heat) <= 1 || dt < 1e-13 * end) return dt;
      dt *= Math.max(0.97 / Math.max(strain, heat), 0.25);
    }
  }
}
