/** What an engine finds in a cell. The shaders get these names as constants, numbered in this order. */
export const CONDITIONS = [
  'SOUND',
  'FLOORED',
  'UNSTABLE',
  'NO_DENSITY',
  'NO_VOLUME',
  'NO_TEMPERATURE',
] as const;
export type Condition = (typeof CONDITIONS)[number];

/** From this one on, a condition stops the run. */
export const FIRST_FAULT = CONDITIONS.indexOf('NO_DENSITY');

export function isFault(condition: Condition): boolean {
  return CONDITIONS.indexOf(condition) >= FIRST_FAULT;
}

export const READING_NAMES = ['rho', 'u', 'v', 'p', 'T', 'e', 'c'] as const;

/** The state of one cell, in SI. */
export type Reading = Record<(typeof READING_NAMES)[number], number>;

/** The state of every cell. Solid cells hold values without meaning. */
export type Readings = Record<keyof Reading, Float64Array>;

export function blankReadings(cells: number): Readings {
  return Object.fromEntries(READING_NAMES.map((name) => [name, new Float64Array(cells)])) as Readings;
}

/** The first cell in which a condition arose. */
export interface Alert {
  condition: Exclude<Condition, 'SOUND'>;
  step: number;
  time: number;
  cell: number;
  reading: Reading;
}

export interface Sample {
  time: number;
  /** One for each probe. */
  readings: Reading[];
}

/** What happened in some steps. */
export interface Batch {
  /** Of the last good state. */
  time: number;
  steps: number;
  /** The longest step that the last good state allows. */
  timeStep: number;
  samples: Sample[];
  /** Each condition is told once. After a fault the solver keeps its last good state and goes no further. */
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
