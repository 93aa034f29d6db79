import type { Case } from '../../case/case.js';
import { schemeOf } from '../../schemes/registry.js';

/** Below this many cells, handing each dispatch to lavapipe's threads takes longer than the work in it. */
const FEW_CELLS = 2 ** 14;

/**
 * Tells lavapipe to work without threads if a case is small, unless the user has chosen their number. Other drivers
 * take no notice. It must come before the first device is asked for, and holds for the whole process.
 */
export function suitThreads(input: Case): void {
  const { grid, bodies } = input;
  // Bodies double the dispatches of an explicit step.
  const few = FEW_CELLS * (bodies.length > 0 && !schemeOf(input).traits.reportsSteps ? 2 : 1);
  if (grid.count < few) process.env.LP_NUM_THREADS ??= '0';
}
