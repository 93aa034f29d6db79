import type { Condition } from '../thermo/conditions.js';

export const READING_NAMES = ['rho', 'u', 'v', 'p', 'T', 'e', 'c'] as const;
export type ReadingName = (typeof READING_NAMES)[number];

/** One cell as an engine has it: `e` lacks the gas's `energyZero`, and `fractions` are the constituents'. */
export type CellReading = Record<ReadingName, number> & { fractions: number[] };

/** Every cell, in the same terms. Solid cells hold values without meaning. */
export type Readings = Record<ReadingName, Float64Array> & {
  /** None unless they are transported. */
  fractions: Float64Array[];
  /** With the contact cure: the energy that it has added to a unit of each cell's volume. */
  added?: Float64Array;
};

export function blankReadings(
  cells: number,
  { carried, cured }: { carried: number; cured: boolean },
): Readings {
  const blank = (): Float64Array => new Float64Array(cells);
  const fields = Object.fromEntries(READING_NAMES.map((name) => [name, blank()])) as Record<
    ReadingName,
    Float64Array
  >;
  return { ...fields, fractions: Array.from({ length: carried }, blank), added: cured ? blank() : undefined };
}

export function readingOf(readings: Readings, cell: number): CellReading {
  const values = Object.fromEntries(READING_NAMES.map((name) => [name, readings[name][cell]])) as Record<
    ReadingName,
    number
  >;
  return { ...values, fractions: readings.fractions.map((field) => field[cell]) };
}

/** The first cell in which a condition arose. */
export interface Alert {
  condition: Condition;
  step: number;
  time: number;
  cell: number;
  reading: CellReading;
}

/** What happened in some steps. */
export interface Batch {
  /** Of the last good state. */
  time: number;
  steps: number;
  /** The longest step that the last good state allows. */
  timeStep: number;
  /** After each step, a reading for each probe. */
  samples: { time: number; readings: CellReading[] }[];
  /** Each condition is told once. After one of the problem's `stops`, the solver keeps its last good state. */
  alerts: Alert[];
}

/** The most steps in one call to `advance`. */
export const MOST_STEPS = 256;

/** A scheme on an engine. No result depends on how the steps are divided among calls. */
export interface Solver {
  /** Evaluates the initial state, as step 0. */
  start(): Promise<Batch>;
  /** Takes up to `steps` steps. If it reaches `until`, it stops exactly there. */
  advance(until: number, steps: number): Promise<Batch>;
  read(): Promise<Readings>;
  /** The bytes that the engine holds. */
  readonly memory: number;
  destroy(): void;
}
