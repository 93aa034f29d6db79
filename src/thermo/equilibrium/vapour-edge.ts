// A stability test in every cell is too dear, so the edge of the two-phase region is tabulated for each
// composition: as a temperature at each density. Its twin is `isPastEdge` in shaders/thermo/mixture.wgsl.

import { narrow } from '../../numerics/roots.js';
import type { Mixture } from '../eos/mixture.js';
import { isTwoPhase } from './stability.js';

/** The nodes are evenly spaced in ln(rho / (maxDensity - rho)): from a pascal or so to a cold liquid. */
export const EDGE = { nodes: 128, first: -18, step: 0.165 };
/** More than the table's error, so that a saturated vapour does not count as past it. */
const MARGIN = 0.9995;
const COLDEST = 0.15;

export class VapourEdge {
  readonly temperatures: number[];

  constructor(private readonly gas: Mixture) {
    const hottest = gas.condensesBelow;
    this.temperatures = Array.from({ length: EDGE.nodes }, (_, n) => {
      const rho = gas.maxDensity / (1 + Math.exp(-EDGE.first - n * EDGE.step));
      return (
        MARGIN * narrow((T) => isTwoPhase(gas, gas.state(rho, T)), COLDEST * hottest, hottest, 1e-4).inside
      );
    });
  }

  isPassedBy(rho: number, T: number): boolean {
    const position = (Math.log(rho / (this.gas.maxDensity - rho)) - EDGE.first) / EDGE.step;
    const n = Math.floor(position);
    if (!(n >= 0 && n < EDGE.nodes - 1)) return false;
    return T < this.temperatures[n] + (position - n) * (this.temperatures[n + 1] - this.temperatures[n]);
  }
}
