import type { Problem } from '../../problem/problem.js';
import type { Readings } from '../../schemes/solver.js';
import { PURE } from '../../thermo/conditions.js';
import { isTwoPhase } from '../../thermo/equilibrium/stability.js';

/** A cell is tested only if some constituent, this much denser and alone, would condense. */
const CAUTION = 4;
const MOST_REMEMBERED = 1e6;

/** Tests the cells in which gases have mixed for a second phase. The engines watch the unmixed ones themselves. */
export class MixtureWatch {
  /** Whether each rounded state split. Most cells have one that was seen before. */
  private readonly known = new Map<string, boolean>();

  constructor(private readonly problem: Problem) {}

  /** The first mixed cell that would split. */
  find(readings: Readings): number | undefined {
    const { medium, cut } = this.problem;
    const { T, fractions } = readings;
    for (let cell = 0; cell < T.length; cell++) {
      if (cut.open[cell] === 0 || T[cell] >= medium.condensesBelow) continue;
      if (!fractions.some((field) => field[cell] > PURE) && this.splits(readings, cell)) return cell;
    }
    return undefined;
  }

  splits({ rho, T, fractions }: Readings, cell: number): boolean {
    const { medium } = this.problem;
    const shares = fractions.map((field) => field[cell]);
    if (!shares.some((share, n) => medium.condensesAlone(n, CAUTION * rho[cell] * share, T[cell])))
      return false;
    const key = [
      100 * Math.log(rho[cell]),
      500 * Math.log(T[cell]),
      ...shares.map((share) => 100 * Math.sqrt(share)),
    ]
      .map(Math.round)
      .join();
    const known = this.known.get(key);
    if (known !== undefined) return known;
    const gas = medium.gasAt(shares);
    const splits = isTwoPhase(gas, gas.state(rho[cell], T[cell]));
    if (this.known.size > MOST_REMEMBERED) this.known.clear();
    this.known.set(key, splits);
    return splits;
  }
}
