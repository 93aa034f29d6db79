// The dispatches of a step, in order. See shaders/implicit/kernels/control.wgsl for how the device follows them.

import type { Model } from '../model.js';

/** The host starts each schedule at the first. */
export const PHASES = [
  'READY',
  'HALTED',
  'SURVEY',
  'SPECIES',
  'KEEP_SPECIES',
  'CONNECT',
  'FLOW',
  'DIFFUSION_SEARCH',
  'DIFFUSION_STEP',
  'BALANCE',
  'SEED',
  'CYCLE',
  'PRESSURE_SEARCH',
  'PRESSURE_STEP',
  'CORRECT',
  'FINISH',
  'EDDIES',
  'KEEP_EDDIES',
  'REZONE',
  'SETTLE',
] as const;
export type Phase = (typeof PHASES)[number];

/** What a profile calls the parts of a step. */
export type Part =
  'properties' | 'species' | 'velocity and temperature' | 'pressure' | 'energy' | 'turbulence' | 'rezone';

export interface Cue {
  part: Part;
  kernel: string;
  /** The level, the sweep or, for `steer`, the phase. */
  stage: number;
  /** Without it, one workgroup runs. */
  cells?: number;
}

/** How many iterations to encode for each loop of a step. */
export interface Budget {
  species: number;
  /** One for each pass. */
  passes: { diffusion: number; pressure: number }[];
  eddies: number;
  subcycles: number;
}

export function steerCue(part: Part, phase: Phase): Cue {
  return { part, kernel: 'steer', stage: PHASES.indexOf(phase) };
}

/** `levels` has the cells of each large level of the multigrid, and then of the first small one. */
export function stepScript(model: Model, levels: readonly number[], budget: Budget): Cue[] {
  const cues: Cue[] = [];
  let part: Part = 'properties';
  const run = (kernel: string, stage = 0, cells: number | undefined = levels[0]): void => {
    cues.push({ part, kernel, stage, cells });
  };
  const phase = (name: Phase, kernel?: string): void => {
    if (kernel) run(kernel);
    cues.push(steerCue(part, name));
  };
  const diffuse = (iterations: number): void => {
    for (let n = 0; n < iterations; n++) {
      phase('DIFFUSION_SEARCH', 'diffusionSearch');
      phase('DIFFUSION_STEP', 'diffusionStep');
    }
  };
  const small = levels.length - 1;
  const cycle = (): void => {
    for (let n = 0; n < small; n++) {
      run('smoothLevel', n, levels[n]);
      run('gather', n + 1, levels[n + 1]);
    }
    cues.push({ part, kernel: 'cycleSmall', stage: 0 });
    for (let n = small - 1; n >= 0; n--) for (const kernel of ['spread', 'polish']) run(kernel, n, levels[n]);
  };

  phase('SURVEY', 'survey');
  if (model.transport && model.constituents > 1) {
    part = 'species';
    for (let first = 0; first < model.constituents; first += 4) {
      phase('SPECIES', 'poseSpecies');
      diffuse(budget.species);
      phase('KEEP_SPECIES', 'keepSpecies');
    }
    run('mingle');
  }
  part = 'pressure';
  run('connect');
  for (let n = 1; n <= small; n++) run('coarsen', n, levels[n]);
  cues.push({ part, kernel: 'coarsenSmall', stage: 0 });
  phase('CONNECT');
  for (const { diffusion, pressure } of budget.passes) {
    part = 'velocity and temperature';
    phase('FLOW', 'poseFlow');
    if (model.transport) diffuse(diffusion);
    part = 'pressure';
    phase('BALANCE', 'balance');
    phase('SEED', 'seedPressure');
    for (let n = 0; n < pressure; n++) {
      cycle();
      phase('CYCLE', 'measurePressure');
      phase('PRESSURE_SEARCH', 'pressureSearch');
      phase('PRESSURE_STEP', 'pressureStep');
    }
    phase('CORRECT', 'correct');
  }
  part = 'energy';
  phase('FINISH', 'finish');
  if (model.isTurbulent) {
    part = 'turbulence';
    phase('EDDIES', 'poseEddies');
    diffuse(budget.eddies);
    phase('KEEP_EDDIES', 'keepEddies');
  }
  part = 'rezone';
  for (let n = 0; n < budget.subcycles; n++) {
    for (const sweep of [0, 1]) run('rezone', sweep);
    phase('REZONE');
  }
  part = 'energy';
  phase('SETTLE', 'settle');
  return cues;
}
