// What the definitions of the explicit schemes share.

import type { Case } from '../../case/case.js';
import type { ExplicitScheme } from '../../case/resolve/scheme.js';
import { mergeSmallCells } from '../../mesh/merging/groups.js';
import { buildProblem } from '../../problem/build.js';
import { stateLayoutOf } from '../../problem/problem.js';
import { refuseEndless, type EngineName, type Needs, type Prepared } from '../scheme.js';
import { cpuBytesPerCell, CpuExplicit } from './cpu/solver.js';
import { createGpuExplicit, type Shaders } from './gpu/passes.js';
import { PLANE_BYTES, thermoPlanes, type GpuState } from './gpu/state.js';
import { CLOCK_RANGE, Ticks } from './gpu/ticks.js';
import { isNarrow } from './gpu/tiles.js';
import { stabilityWarnings, typicalTimeStep } from './time-step.js';

export const EXPLICIT_TRAITS = {
  reportsSteps: false,
  plansSteps: false,
  measuresLoads: true,
  isLowSpeed: false,
};

export function describeExplicit({ name, cfl }: ExplicitScheme): string {
  return `${name}, Courant number ${cfl}`;
}

/** `irregular` has the bytes that an irregular cell takes in each of the scheme's own buffers. */
export function explicitNeeds(
  input: Case,
  engine: EngineName,
  scheme: ExplicitScheme,
  irregular: number[],
): Needs {
  const { grid, medium } = input;
  const layout = stateLayoutOf(input);
  if (engine === 'cpu')
    return { device: 0, host: cpuBytesPerCell({ ...layout, medium, scheme }), largestBuffer: 0 };
  const thermo = medium.iterative ? PLANE_BYTES * thermoPlanes(layout) : 0;
  const own = isNarrow(grid) ? irregular : [];
  return {
    device: own.reduce((sum, bytes) => sum + bytes, 2 * (PLANE_BYTES + thermo)),
    host: 0,
    largestBuffer: Math.max(PLANE_BYTES, thermo, ...own),
  };
}

export function prepareExplicit(
  input: Case,
  scheme: ExplicitScheme,
  shaders: (state: GpuState) => Shaders,
): Prepared {
  const typicalStep = typicalTimeStep(input);
  const estimatedSteps = Math.min(Math.ceil(input.end / typicalStep), input.settings.time.steps ?? Infinity);
  // The tick must not depend on the end, which a resumed run may move.
  const earlyStep = Math.min(typicalTimeStep({ ...input, end: Infinity }), typicalStep);
  refuseEndless(input, estimatedSteps, typicalStep, Math.floor((CLOCK_RANGE * earlyStep) / typicalStep));
  const problem = { ...buildProblem(input, { merge: mergeSmallCells }), scheme };
  return {
    problem,
    typicalStep,
    shortestStep: typicalStep,
    estimatedSteps,
    extras: [],
    warnings: [...problem.warnings, ...stabilityWarnings(input, scheme)],
    createSolver: async (device, reductions, { tileShape }) =>
      device
        ? createGpuExplicit(device, problem, new Ticks(earlyStep), reductions, shaders, tileShape)
        : new CpuExplicit(problem, reductions),
  };
}
