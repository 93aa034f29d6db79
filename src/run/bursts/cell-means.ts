// The mean of a burst's exact solution over a cell. The solution depends only on s = x / t, so that the integral of a
// conserved U over s is s U - F(U), across shocks and contacts too. A mean so takes only the states at the cell's edges.

import { axisOf, highSide } from '../../mesh/metrics.js';
import type { Slice } from '../../schemes/solver.js';
import { blankState } from '../../thermo/gas.js';
import type { Medium } from '../../thermo/medium.js';
import type { Burst } from './bursts.js';

export type CellMean = Slice['mean'];

/** s U - F for the mass from each side, the momentum along the tube, and the energy. */
function integralsTo({ solution, high, low, side }: Burst, speed: number): number[] {
  const { rho, u, p, e, gas } = solution.sample(speed);
  const isHigh = speed < solution.waves.contact;
  const origin = isHigh ? high : low;
  const across = [origin.v, origin.u][axisOf(side)];
  const mass = rho * (speed - u);
  const energy = e - gas.energyZero + (u * u + across * across) / 2;
  return [isHigh ? mass : 0, isHigh ? 0 : mass, mass * u - p, mass * energy - p * u];
}

/** The means between each two of some rising values of x / t. Undefined if the gas has no state for one of them. */
export function cellMeans(burst: Burst, medium: Medium, speeds: readonly number[]): CellMean[] | undefined {
  const { high, low, side } = burst;
  const axis = axisOf(side);
  const integrals = speeds.map((speed) => integralsTo(burst, speed));
  const [ofHigh, ofLow] = [high, low].map(({ gas }) => medium.fractionsOf(gas));
  const means: CellMean[] = [];
  for (let k = 1; k < speeds.length; k++) {
    const [fromHigh, fromLow, momentum, energy] = integrals[k].map(
      (integral, n) => (integral - integrals[k - 1][n]) / (speeds[k] - speeds[k - 1]),
    );
    const rho = fromHigh + fromLow;
    const mix = (one: number, other: number): number => (fromHigh * one + fromLow * other) / rho;
    const velocity = [mix(high.u, low.u), mix(high.v, low.v)];
    velocity[axis] = ((side === highSide(axis) ? 1 : -1) * momentum) / rho;
    const [u, v] = velocity;
    const fractions = ofHigh.map((share, n) => mix(share, ofLow[n]));
    const gas = medium.at(fractions);
    const e = energy / rho - (u * u + v * v) / 2;
    const state = { ...blankState(), rho, e: e + gas.energyZero, T: mix(high.T, low.T) };
    if (!gas.complete(state, 'e') || !(state.p > 0)) return undefined;
    const { p, T, c, dpdT, cv } = state;
    const carried = medium.transported ? fractions : [];
    means.push({ rho, u, v, p, T, e, c, fractions: carried, grueneisen: dpdT / (rho * cv) });
  }
  return means;
}
