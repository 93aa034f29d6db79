import type { Problem } from '../../problem/problem.js';
import type { Readings } from '../../schemes/solver.js';
import { PURE } from '../../thermo/conditions.js';
import { isTwoPhase } from '../../thermo/equilibrium/stability.js';

/** A cell is tested only if some constituent, this much denser and alone, would condense. */
const CAUTION = 4;
const MOST_REMEMBERED = 1e6;

/** Tests the cells in which gases have mixed for a second phase. The engines watch the unmixed ones themselves. */
export class MixtureWatch {
  /** Rounded states that were stable. Most cells have one that was seen before. */
  private readonly stable = new Set<string>();

  constructor(private readonly problem: Problem) {}

  /** The first cell that would split. */
  find({ rho, T, fractions }: Readings): number | undefined {
    const { medium, cut } = this.problem;
    const mayCondense = (cell: number, n: number): boolean =>
      medium.condensesAlone(n, CAUTION * rho[cell] * fractions[n][cell], T[cell]);
    if (this.stable.size > MOST_REMEMBERED) this.stable.clear();
    for (let cell = 0; cell < rho.length; cell++) {
      if (
        cut.open[cell] === 0 ||
        T[cell] >= medium.condensesBelow ||
        fractions.some((field) => field[cell] > PURE)
      )
        continue;
      if (!fractions.some((_, n) => mayCondense(cell, n))) continue;
      const shares = fractions.map((field) => field[cell]);
      const key = [
        100 * Math.log(rho[cell]),
        500 * Math.log(T[cell]),
        ...shares.map((share) => 100 * Math.sqrt(share)),
      ]
        .map(Math.round)
        .join();
      if (this.stable.has(key)) continue;
      const gas = medium.gasAt(shares);
      if (isTwoPhase(gas, gas.state(rho[cell], T[cell]))) return cell;
      this.stable.add(key);
    }
    return undefined;
  }
}
