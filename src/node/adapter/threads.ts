import type { Case } from '../../case/case.js';

/** Below this many cells, handing each dispatch to lavapipe's threads takes longer than the work in it. */
const FEW_CELLS = { flic: 2 ** 12, implicit: 2 ** 14 };

/**
 * Tells lavapipe to work without threads if a case is small, unless the user has chosen their number. Other drivers
 * take no notice. It must come before the first device is asked for, and holds for the whole process.
 */
export function suitThreads({ grid, scheme }: Case): void {
  if (grid.count < FEW_CELLS[scheme.name]) process.env.LP_NUM_THREADS ??= '0';
}
