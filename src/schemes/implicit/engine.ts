// What the two engines of the implicit scheme have in common. Masses, volumes and energies are in the chamber's unit.

import type { Knot } from '../../case/resolve/inflow.js';
import { CONDITIONS } from '../../thermo/conditions.js';
import type { Iterations } from '../solver.js';

/** What a cell's state holds, in order. It is `State` of shaders/implicit/layouts.wgsl. */
export const [MASS, MOMENTUM, ENERGY, SPIN, EDDIES, VOLUME, TEMPERATURE, EXCESS, MASSES] = [
  0, 1, 3, 4, 5, 7, 8, 9, 10,
];

/** The same by name, as a saved state has them. */
export function stateNames(constituents: number): string[] {
  const masses = Array.from({ length: constituents }, (_, n) => `mass${n}`);
  return [
    'mass',
    'momentumX',
    'momentumY',
    'energy',
    'spin',
    'k',
    'epsilon',
    'volume',
    'T',
    'excess',
    ...masses,
  ];
}

/** What one step hands to the next, beside the states. `Control` in layouts.wgsl says what each means. */
export const HANDED_ON = ['mass', 'firstCapacity', 'p0', 'meanExcess', 'rung'] as const;
export type HandedOn = Record<(typeof HANDED_ON)[number], number>;

export function stateStride(constituents: number): number {
  return 4 * Math.ceil((MASSES + constituents) / 4);
}

/** The last means that the step was too long for the flow in a cell. */
export const FINDINGS = [...CONDITIONS, 'OVERSTEPPED'] as const;
export const OVERSTEPPED = 1 << CONDITIONS.length;

/** The most plans in one call to `run`. */
export const MOST_PLANS = 16;
/** The rung of a flow that sets no limit on the step. */
export const LOWEST_RUNG = -400;

/** A step, as the host works it out in double precision. One with no `dt` evaluates the initial state. */
export interface Plan {
  dt: number;
  /** Of the mesh, at the start and at the end, and the difference. */
  stretch: number;
  nextStretch: number;
  change: number;
  /** The piston's mean speed in the step, and how much that exceeds the last step's. */
  pistonSpeed: number;
  pistonKick: number;
  /** What is released. */
  heat: number;
  /** The plan holds only if the last step's rung lies from one to the other. */
  rungs: [number, number];
  /** By side. */
  inflows: (Knot | undefined)[];
  /** The cells whose states are wanted. */
  probes: number[];
}

export interface Finding {
  condition: (typeof FINDINGS)[number];
  cell: number;
  state: ArrayLike<number>;
}

/** What came of a plan. */
export interface Outcome extends Iterations {
  /** If so, the state is as it was, and only `findings` has a meaning. */
  rejected: boolean;
  /** Each condition that does not stop a run is told once. */
  findings: Finding[];
  /** The flow allows a next step of 2^(-rung / RUNGS_AN_OCTAVE) seconds. */
  rung: number;
  samples: ArrayLike<number>[];
  /** Mass, energy, p V and M T. */
  totals: number[];
  /** What the constituents' zeros of energy add to that of the first. */
  formation: number;
  /** Done on the gas, and given to it, in the step. */
  work: number;
  wallHeat: number;
  unconverged: boolean;
}

export interface Engine {
  /** Takes the plans in turn, up to one that is rejected or no longer holds. Their stretches must be of one class. */
  run(plans: readonly Plan[]): Promise<Outcome[]>;
  /** The states of all the cells. */
  read(): Promise<Float32Array | Float64Array>;
  handedOn(): Promise<HandedOn>;
  /** Puts these in place of the last good step's. */
  restore(states: Float64Array, handedOn: HandedOn): void;
  exportFields?(chosen: string | undefined): Promise<GPUBuffer>;
  readonly memory: number;
  destroy(): void;
}
