// The observed order and Richardson's extrapolation, from one figure on three meshes.

import { bisect } from '../../numerics/roots.js';

/** No scheme here can have an order outside these, so the meshes are too coarse for the error to be one power. */
const [LEAST_ORDER, MOST_ORDER] = [0.3, 3.5];

export const VERDICTS = {
  monotone: '',
  doubtful: 'doubtful: no scheme has this order, so refine further',
  oscillating: 'not monotone: it oscillates',
  diverging: 'not converging: its changes do not shrink',
  unchanged: 'the same on the two finest meshes, to rounding',
  incomplete: 'needs three meshes',
};

export interface Convergence {
  verdict: keyof typeof VERDICTS;
  order?: number;
  extrapolated?: number;
}

export interface Level {
  /** The cells along a side, to any scale. */
  factor: number;
  value: number;
}

/** Fits value = extrapolated + C / factor^order to the last three levels. Changes within `noise` count as none. */
export function extrapolate(levels: readonly Level[], noise: number): Convergence {
  if (levels.length < 3) return { verdict: 'incomplete' };
  const [coarse, middle, fine] = levels.slice(-3);
  const [first, second] = [middle.value - coarse.value, fine.value - middle.value];
  if (Math.abs(second) <= noise) return { verdict: 'unchanged', extrapolated: fine.value };
  if (Math.abs(first) <= noise) return { verdict: 'diverging' };
  if (first < 0 !== second < 0) return { verdict: 'oscillating' };
  const [a, b] = [Math.log(middle.factor / coarse.factor), Math.log(fine.factor / middle.factor)];
  // The ratio of the two changes rises with the order, from a / b at order 0.
  const excess = (order: number): number => Math.expm1(a * order) / -Math.expm1(-b * order) - first / second;
  const least = 1e-6;
  if (excess(least) >= 0) return { verdict: 'diverging' };
  const order = bisect(excess, least, Math.log1p(first / second) / a + 1);
  return {
    verdict: order >= LEAST_ORDER && order <= MOST_ORDER ? 'monotone' : 'doubtful',
    order,
    extrapolated: fine.value + second / Math.expm1(b * order),
  };
}
