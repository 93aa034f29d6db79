import type { Case } from '../case/case.js';
import { checkOutlines } from '../problem/build.js';
import { schemeOf } from '../schemes/registry.js';
import type { Prepared } from '../schemes/scheme.js';
import { findBursts, type Burst } from './bursts/bursts.js';
import { checkCapacity } from './capacity.js';

/** All that can refuse a case, short of running it. Throws a CaseError. */
export function prepare(
  input: Case,
  device: GPUDevice | undefined,
  hostMemory?: number,
): Prepared & { bursts: Burst[] } {
  checkCapacity(input, device, hostMemory);
  checkOutlines(input);
  const prepared = schemeOf(input).prepare(input, input.scheme);
  const { bursts, warnings } = findBursts(input, prepared);
  return { ...prepared, bursts, warnings: [...input.warnings, ...prepared.warnings, ...warnings] };
}
