// A stability test in every cell would cost too much, so the boundary of the two-phase region is tabulated for each
// composition, as a temperature at each density. Its twin is `isInsideDome` in shaders/thermo/mixture.wgsl.

import { narrow } from '../../numerics/roots.js';
import { SATURATION_NODES } from '../conditions.js';
import type { Gas } from '../gas.js';
import { isTwoPhase } from './stability.js';

/** The temperatures are lowered by more than the table's error, so that a saturated vapour counts as one phase. */
const MARGIN = 0.9995;
/** The search goes down to this share of the highest critical temperature. */
const COLDEST = 0.15;

export class SaturationTable {
  readonly temperatures: number[];

  constructor(private readonly gas: Gas) {
    const hottest = gas.condensesBelow;
    this.temperatures = Array.from({ length: SATURATION_NODES.count }, (_, n) => {
      const rho = gas.maxDensity / (1 + Math.exp(-SATURATION_NODES.first - n * SATURATION_NODES.step));
      return (
        MARGIN * narrow((T) => isTwoPhase(gas, gas.state(rho, T)), COLDEST * hottest, hottest, 1e-4).inside
      );
    });
  }

  isInsideDome(rho: number, T: number): boolean {
    const position =
      (Math.log(rho / (this.gas.maxDensity - rho)) - SATURATION_NODES.first) / SATURATION_NODES.step;
    const n = Math.floor(position);
    if (!(n >= 0 && n < SATURATION_NODES.count - 1)) return false;
    return T < this.temperatures[n] + (position - n) * (this.temperatures[n + 1] - this.temperatures[n]);
  }
}
