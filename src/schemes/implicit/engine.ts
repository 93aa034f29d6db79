// What the solver asks of either engine. Masses, volumes and energies are in the chamber's unit.

import type { Knot } from '../../case/resolve/inflow.js';
import { CONDITIONS } from '../../thermo/conditions.js';
import type { Iterations } from '../solver.js';
import type { ChamberState } from './state.js';

/** What a step may flag in a cell: a condition of its gas, or that the step was too long for its flow. */
export const FLAGS = [...CONDITIONS, 'OVERSTEPPED'] as const;
export const OVERSTEPPED = 1 << CONDITIONS.length;
export const ALL_FLAGS = 2 ** FLAGS.length - 1;

/** The most plans in one call to `run`. */
export const MOST_PLANS = 16;

/** A step, as the host works it out in double precision. One with no `dt` evaluates the initial state. */
export interface Plan {
  dt: number;
  /** The stretch of the mesh at the start and at the end, and their difference. */
  stretch: number;
  nextStretch: number;
  stretchChange: number;
  /** The piston's mean speed in the step, and how much that exceeds the last step's. */
  pistonSpeed: number;
  pistonSpeedChange: number;
  /** The heat that is released in the step. */
  heat: number;
  /** The plan holds only if the last step's level lies in this range. */
  stepLevels: [lowest: number, highest: number];
  /** By side. */
  inflows: (Knot | undefined)[];
  /** The cells whose states are wanted. */
  probes: number[];
}

/** The first cell in which a step found some condition. */
export interface FlaggedCell {
  condition: (typeof FLAGS)[number];
  cell: number;
  state: ArrayLike<number>;
}

/** What came of a plan. */
export interface Outcome extends Iterations {
  /** If so, the state is as it was, and only `flagged` has a meaning. */
  rejected: boolean;
  /** A condition that does not stop a run is reported only once. */
  flagged: FlaggedCell[];
  /** The flow's limit on the next step. */
  stepLevel: number;
  samples: ArrayLike<number>[];
  /** The sums of mass, energy, p V and M T. */
  totals: number[];
  /** That energy counts from the first constituent's zero. This is what the others' own zeros add to it. */
  formation: number;
  /** The work that was done on the gas in the step, and the heat that the walls gave it. */
  work: number;
  wallHeat: number;
  unconverged: boolean;
}

export interface Engine {
  /** Takes the plans in turn, up to one that is rejected or no longer holds. Their stretches must be of one class. */
  run(plans: readonly Plan[]): Promise<Outcome[]>;
  /** The states of all the cells. */
  read(): Promise<Float32Array | Float64Array>;
  readChamber(): Promise<ChamberState>;
  /** Puts these in place of the last good step's. */
  restore(states: Float64Array, chamber: ChamberState): void;
  exportFields?(chosen: string | undefined): Promise<GPUBuffer>;
  readonly memory: number;
  destroy(): void;
}
