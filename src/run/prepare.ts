import type { Case } from '../case/case.js';
import { buildProblem, type Problem } from '../case/problem.js';
import { count, round } from '../format.js';
import { stabilityWarnings, typicalTimeStep } from '../schemes/flic/stability.js';
import { CLOCK_RANGE } from '../schemes/ticks.js';
import { checkCapacity } from './capacity.js';

/** A case that has passed every check. */
export interface Prepared {
  problem: Problem;
  typicalStep: number;
  estimatedSteps: number;
  warnings: string[];
}

/** All that can refuse a case, short of running it. Throws a CaseError. */
export function prepare(input: Case, device: GPUDevice | undefined, hostMemory?: number): Prepared {
  checkCapacity(input, device, hostMemory);
  const typicalStep = typicalTimeStep(input);
  const { end = Infinity, steps = Infinity } = input.settings.time;
  const estimatedSteps = Math.min(Math.ceil(end / typicalStep), steps);
  if (estimatedSteps > CLOCK_RANGE) {
    const message = `would take about ${round(estimatedSteps, 2)} steps of ${round(typicalStep, 2)} s, and a run has at most ${count(CLOCK_RANGE)}. Check the units of time and mesh.`;
    throw input.source.error(['time'], message);
  }
  const problem = buildProblem(input);
  return {
    problem,
    typicalStep,
    estimatedSteps,
    warnings: [...input.warnings, ...problem.warnings, ...stabilityWarnings(input)],
  };
}
