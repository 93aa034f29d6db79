import type { Case } from '../case/case.js';
import { buildProblem, checkOutlines, type Problem } from '../problem/problem.js';
import { count, round } from '../format.js';
import { CpuExplicit } from '../schemes/explicit/cpu/solver.js';
import { flicShaders } from '../schemes/flic/gpu/passes.js';
import { stabilityWarnings, typicalTimeStep } from '../schemes/explicit/time-step.js';
import { godunovShaders } from '../schemes/godunov/gpu/passes.js';
import { createGpuExplicit } from '../schemes/explicit/gpu/passes.js';
import { CpuImplicit } from '../schemes/implicit/cpu/engine.js';
import { GpuImplicit } from '../schemes/implicit/gpu/engine.js';
import type { KernelShape } from '../schemes/implicit/gpu/buffers.js';
import { Model } from '../schemes/implicit/model.js';
import { Planner } from '../schemes/implicit/planner.js';
import { ImplicitSolver } from '../schemes/implicit/solver.js';
import type { ExtraName, Solver } from '../schemes/solver.js';
import { NO_TALLIES, type Tallies } from '../schemes/reductions.js';
import { CLOCK_RANGE, Ticks } from '../schemes/explicit/gpu/ticks.js';
import type { TileShape } from '../schemes/explicit/gpu/tiles.js';
import { checkCapacity } from './capacity.js';

/** In place of the shapes of kernel that suit the adapter. */
export interface Shapes {
  tileShape?: TileShape;
  kernelShape?: KernelShape;
}

/** A case that has passed every check. */
export interface Prepared {
  problem: Problem;
  typicalStep: number;
  /** A step as short as this means that the run will never end. */
  stalledStep: number;
  estimatedSteps: number;
  extras: readonly ExtraName[];
  warnings: string[];
  /** On the device, or without one on the CPU engine. */
  createSolver(shapes: Shapes, tallies?: Tallies): Promise<Solver>;
}

const STALL = 1e-6;

function refuseEndless({ source }: Case, steps: number, typicalStep: number, most = CLOCK_RANGE): void {
  if (steps <= most) return;
  const message = `would take about ${round(steps, 2)} steps of ${round(typicalStep, 2)} s, and a run has at most ${count(most)}. Check the units of time and mesh.`;
  throw source.error(['time'], message);
}

/** All that can refuse a case, short of running it. Throws a CaseError. */
export function prepare(input: Case, device: GPUDevice | undefined, hostMemory?: number): Prepared {
  const { scheme, end, settings } = input;
  checkCapacity(input, device, hostMemory);
  checkOutlines(input);
  if (scheme.name === 'implicit') {
    const problem = buildProblem(input);
    const model = new Model(input, problem, scheme);
    const planner = new Planner(model);
    const estimatedSteps = planner.estimate();
    const typicalStep = end / estimatedSteps;
    refuseEndless(input, estimatedSteps, typicalStep);
    return {
      problem,
      typicalStep,
      stalledStep: STALL * Math.min(typicalStep, planner.first.allowed),
      estimatedSteps,
      extras: model.extras,
      warnings: [...input.warnings, ...problem.warnings, ...model.warnings],
      createSolver: async ({ kernelShape }) =>
        new ImplicitSolver(
          model,
          device ? await GpuImplicit.create(device, model, kernelShape) : new CpuImplicit(model),
        ),
    };
  }
  const typicalStep = typicalTimeStep(input);
  const estimatedSteps = Math.min(Math.ceil(end / typicalStep), settings.time.steps ?? Infinity);
  // The tick must not depend on the end, which a resumed run may move.
  const earlyStep = Math.min(typicalTimeStep({ ...input, end: Infinity }), typicalStep);
  refuseEndless(input, estimatedSteps, typicalStep, Math.floor((CLOCK_RANGE * earlyStep) / typicalStep));
  const problem = { ...buildProblem(input), scheme };
  const shaders = scheme.name === 'flic' ? flicShaders : godunovShaders;
  return {
    problem,
    typicalStep,
    stalledStep: STALL * typicalStep,
    estimatedSteps,
    extras: [],
    warnings: [...input.warnings, ...problem.warnings, ...stabilityWarnings(input, scheme)],
    createSolver: async ({ tileShape }, tallies = NO_TALLIES) =>
      device
        ? createGpuExplicit(device, problem, new Ticks(earlyStep), tallies, shaders, tileShape)
        : new CpuExplicit(problem, tallies),
  };
}
