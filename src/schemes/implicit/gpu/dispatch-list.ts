// The dispatches of a step, in order. See shaders/implicit/kernels/control.wgsl for how the device follows them.

import type { Model } from '../model.js';

/** What the device may be due to do next. The host starts each schedule at the first. */
export const PHASES = [
  'READY',
  'HALTED',
  'PROPERTIES',
  'SPECIES',
  'STORE_SPECIES',
  'PRESSURE_MATRIX',
  'FLOW',
  'DIFFUSION_SEARCH',
  'DIFFUSION_STEP',
  'IMBALANCE',
  'PRESSURE_START',
  'CYCLE',
  'PRESSURE_SEARCH',
  'PRESSURE_STEP',
  'CORRECT',
  'ENERGY',
  'TURBULENCE',
  'STORE_TURBULENCE',
  'NOTE_PRESSURES',
  'REZONE',
  'RESTORE_PRESSURES',
  'UPDATE_CELLS',
] as const;
export type Phase = (typeof PHASES)[number];

/** What a profile calls the parts of a step. */
export type Part =
  'properties' | 'species' | 'velocity and temperature' | 'pressure' | 'energy' | 'turbulence' | 'rezone';

export interface DispatchItem {
  part: Part;
  kernel: string;
  /** The level of the multigrid, the sweep of the rezone or, for `controlStep`, the phase that it ends. */
  stage: number;
  /** Without it, one workgroup runs. */
  cells?: number;
}

/** How many iterations to encode for each loop of a step. */
export interface Budget {
  species: number;
  /** One for each pass. */
  passes: { diffusion: number; pressure: number }[];
  turbulence: number;
  subcycles: number;
}

export function controlItem(part: Part, phase: Phase): DispatchItem {
  return { part, kernel: 'controlStep', stage: PHASES.indexOf(phase) };
}

/** `levels` has the cells of each large level of the multigrid, and then of the first small one. */
export function dispatchList(model: Model, levels: readonly number[], budget: Budget): DispatchItem[] {
  const items: DispatchItem[] = [];
  let part: Part = 'properties';
  const run = (kernel: string, stage = 0, cells: number | undefined = levels[0]): void => {
    items.push({ part, kernel, stage, cells });
  };
  const phase = (name: Phase, kernel?: string): void => {
    if (kernel) run(kernel);
    items.push(controlItem(part, name));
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
      run('preSmooth', n, levels[n]);
      run('restrictResidual', n + 1, levels[n + 1]);
    }
    items.push({ part, kernel: 'cycleSmall', stage: 0 });
    for (let n = small - 1; n >= 0; n--)
      for (const kernel of ['prolongate', 'postSmooth']) run(kernel, n, levels[n]);
  };

  // Phase A, and step 1.
  run('properties');
  if (model.keepsProfiles) items.push({ part, kernel: 'keepProfiles', stage: 0 });
  phase('PROPERTIES');
  if (model.transport && model.constituents > 1) {
    part = 'species';
    for (let first = 0; first < model.constituents; first += 4) {
      phase('SPECIES', 'assembleSpecies');
      diffuse(budget.species);
      phase('STORE_SPECIES', 'storeSpecies');
    }
    run('applySpeciesFluxes');
  }

  // Phase B.
  part = 'pressure';
  run('assemblePressure');
  for (let n = 1; n <= small; n++) run('coarsen', n, levels[n]);
  items.push({ part, kernel: 'coarsenSmall', stage: 0 });
  phase('PRESSURE_MATRIX');
  for (const { diffusion, pressure } of budget.passes) {
    // Steps 2 and 3.
    part = 'velocity and temperature';
    phase('FLOW', 'assembleFlow');
    if (model.transport) diffuse(diffusion);
    // Steps 4 to 6.
    part = 'pressure';
    phase('IMBALANCE', 'findImbalance');
    phase('PRESSURE_START', 'startPressure');
    for (let n = 0; n < pressure; n++) {
      cycle();
      phase('CYCLE', 'measurePressure');
      phase('PRESSURE_SEARCH', 'pressureSearch');
      phase('PRESSURE_STEP', 'pressureStep');
    }
    phase('CORRECT', 'correct');
  }
  part = 'energy';
  phase('ENERGY', 'updateEnergy');
  if (model.isTurbulent) {
    part = 'turbulence';
    phase('TURBULENCE', 'assembleTurbulence');
    diffuse(budget.turbulence);
    phase('STORE_TURBULENCE', 'storeTurbulence');
  }

  // Phase C.
  part = 'rezone';
  if (model.curesContacts) phase('NOTE_PRESSURES', 'notePressures');
  for (let n = 0; n < budget.subcycles; n++) {
    for (const sweep of [0, 1]) run('rezone', sweep);
    phase('REZONE');
  }
  if (model.curesContacts) phase('RESTORE_PRESSURES', 'restorePressures');
  part = 'energy';
  phase('UPDATE_CELLS', 'updateCells');
  return items;
}
