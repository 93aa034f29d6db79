// The constants of the Godunov scheme, which both engines share.

import type { ExplicitScheme } from '../../case/resolve/scheme.js';
import type { Medium } from '../../thermo/medium.js';

/** How many amounts are reconstructed beside u, v and p: see `Primitive` in primitive.wgsl. */
export function loadsOf({ constituents, iterative }: Medium): number {
  return constituents.length + Number(iterative);
}

/**
 * For each attempt at a step, the most that a face may stray from its cell, as a share of the cell's state. A step
 * that leaves a cell with no state is taken again at half the length: flat at sharp fronts, and then everywhere.
 */
const LEEWAYS = [0.9, 0.05, 0, 0];

/** FLIC has one attempt. */
export function leewaysOf({ name }: ExplicitScheme): number[] {
  return name === 'godunov' ? LEEWAYS : [0];
}

export const FITTED = {
  /** A fitted slope must stay in its neighbours' range for this share of the way to each. */
  FIT_REACH: 0.6,
  /**
   * It may pass that range by the lesser of these shares: of the range, and of the node's own value. Without them,
   * smooth flow along a wall would be clipped to first order.
   */
  RANGE_SLACK: 0.1,
  VALUE_SLACK: 0.01,
  /** Sound may cross the depth of a shallow node this much later than a step: see `nodeRate`. */
  SHALLOW_SOUND: 0.96,
};
