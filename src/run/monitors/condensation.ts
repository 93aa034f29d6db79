// Tells gas that would condense from the false states of a smeared contact.
//
// Without transport, two gases never mix and hot gas never heats cold. The states between the two sides of a contact
// are then the scheme's own, and some may lie in the two-phase region though neither side does. So a cell counts only
// if its composition is that of the cells around it, and the gas at the foot of its entropy gradient would also split
// if it were brought to the cell's pressure without loss.

import { Isentrope } from '../../exact/isentrope.js';
import type { Problem } from '../../problem/problem.js';
import type { Readings } from '../../schemes/solver.js';
import { CONDENSED, PURE } from '../../thermo/conditions.js';
import type { Gas } from '../../thermo/gas.js';
import { MixtureWatch } from './mixture-watch.js';

/** Two cells have one composition if each fraction differs by less than this share of itself, plus a trace. */
const [SAME_SHARE, TRACE] = [0.005, 5e-5];
/** In units of the gas constant. A smaller fall in entropy from one cell to the next is no contact. */
const LEAST_FALL = 0.01;
/** Each takes some milliseconds. */
const MOST_ISENTROPES = 16;
/** A mixed cell is worth a warning only if no constituent has more than this share of its mass. */
const WELL_MIXED = 0.9;

/** A region is wide if it holds every cell within this many of one. A scheme's own undershoot is narrower. */
const WIDE = 3;

/** A cell that would split: only within a `contact`, in a `narrow` part of the gas itself, or in a `wide` one. */
export interface Finding {
  where: 'contact' | 'narrow' | 'wide';
  cell: number;
}

export class CondensationWatch {
  private readonly mixtures: MixtureWatch;

  /** With `isMixingReal`, the scheme has transport, and every state counts. */
  constructor(
    private readonly problem: Problem,
    private readonly isMixingReal: boolean,
  ) {
    this.mixtures = new MixtureWatch(problem);
  }

  find(readings: Readings): Finding | undefined {
    const { cut } = this.problem;
    const isentropes = new Map<number, Isentrope>();
    const feet = new Map<number, number>();
    let found: Finding | undefined;
    for (let cell = 0; cell < cut.count; cell++) {
      if (cut.open[cell] === 0 || !this.splits(readings, cell)) continue;
      const isUnmixed = cut
        .openings(cell)
        .every(({ across }) => across < 0 || isOneGas(readings, cell, across));
      if (isUnmixed || this.isMixingReal) {
        const isWide = this.splitsAround(readings, cell);
        if (!isWide && found?.where === 'narrow') continue;
        if (this.isMixingReal || this.splitsUnheated(readings, cell, feet, isentropes)) {
          found = { where: isWide ? 'wide' : 'narrow', cell };
          if (isWide) break;
        }
      }
      if (isUnmixed || readings.fractions.every((field) => field[cell] < WELL_MIXED))
        found ??= { where: 'contact', cell };
    }
    return found;
  }

  private splitsAround(readings: Readings, middle: number): boolean {
    const distances = new Map([[middle, 0]]);
    for (const [cell, distance] of distances) {
      if (!this.splits(readings, cell)) return false;
      for (const { across } of distance < WIDE ? this.problem.cut.openings(cell) : [])
        if (across >= 0 && !distances.has(across)) distances.set(across, distance + 1);
    }
    return true;
  }

  private splits(readings: Readings, cell: number): boolean {
    const { medium } = this.problem;
    const { rho, T, fractions } = readings;
    if (T[cell] >= medium.condensesBelow) return false;
    if (fractions.length > 0 && !fractions.some((field) => field[cell] > PURE))
      return this.mixtures.splits(readings, cell);
    const shares = sharesOf(readings, cell);
    return (medium.conditions(medium.at(shares).state(rho[cell], T[cell]), shares) & CONDENSED) !== 0;
  }

  /** Whether the gas on the dense side of any contact that a cell lies in would split at the cell's pressure. */
  private splitsUnheated(
    readings: Readings,
    cell: number,
    feet: Map<number, number>,
    isentropes: Map<number, Isentrope>,
  ): boolean {
    const { rho, T, p } = readings;
    const gas = this.problem.medium.gasAt(sharesOf(readings, cell));
    const foot = this.footOf(readings, gas, cell, feet);
    if (this.splits(readings, foot)) return true;
    if (p[foot] <= p[cell]) return false;
    const path = isentropes.get(foot) ?? new Isentrope(gas, gas.state(rho[foot], T[foot]));
    if (!isentropes.has(foot) && isentropes.size === MOST_ISENTROPES) return false;
    isentropes.set(foot, path);
    return !path.first((state) => state.p <= p[cell]) && path.end === 'saturation';
  }

  /** Where the steepest descent of entropy from a cell ends. `feet` remembers that for each cell on the way. */
  private footOf(readings: Readings, gas: Gas, from: number, feet: Map<number, number>): number {
    const entropy = (cell: number): number => gas.entropy(readings.rho[cell], readings.T[cell]);
    const passed: number[] = [];
    let cell = from;
    while (!feet.has(cell)) {
      passed.push(cell);
      let [next, lowest] = [cell, entropy(cell) - LEAST_FALL * gas.gasConstant];
      for (const { across } of this.problem.cut.openings(cell))
        if (across >= 0 && isOneGas(readings, cell, across) && entropy(across) < lowest)
          [next, lowest] = [across, entropy(across)];
      if (next === cell) feet.set(cell, cell);
      cell = next;
    }
    const foot = feet.get(cell) ?? cell;
    for (const one of passed) feet.set(one, foot);
    return foot;
  }
}

function sharesOf({ fractions }: Readings, cell: number): number[] {
  return fractions.length > 0 ? fractions.map((field) => field[cell]) : [1];
}

function isOneGas({ fractions }: Readings, one: number, other: number): boolean {
  return fractions.every((field) => Math.abs(field[one] - field[other]) < SAME_SHARE * field[one] + TRACE);
}
