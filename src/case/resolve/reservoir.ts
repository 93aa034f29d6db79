// The isentrope along which gas is drawn from a reservoir.

import { Isentrope } from '../../exact/isentrope.js';
import { withUnit } from '../../format.js';
import { bisect } from '../../numerics/roots.js';
import type { GasState } from '../../thermo/gas.js';
import type { FlowState } from '../../thermo/states.js';
import type { Locator, Path } from '../errors.js';

/** A reservoir's table has this many intervals, even in the square of the speed. */
export const ISENTROPE_INTERVALS = 32;

export interface Reservoir {
  kind: 'reservoir';
  /** The speed at which the flow chokes. */
  speed: number;
  /** From rest to that speed: rho, p, c and the total energy less the gas's `energyZero`, four to a row. */
  table: Float64Array;
}

/** Follows a reservoir's isentrope to where steady flow from it is sonic. */
export function readReservoir(tank: FlowState, path: Path, at: Locator): Reservoir {
  if (tank.u !== 0 || tank.v !== 0)
    throw at.error(
      path,
      'names a state that moves, but a reservoir is at rest. Remove its velocity, or use inflow.',
    );
  const isentrope = new Isentrope(tank.gas, tank);
  const stateAt = (rho: number): GasState => isentrope.at(rho, tank.T);
  const squareOf = ({ e, p, rho }: GasState): number => 2 * (tank.e - e + (tank.p / tank.rho - p / rho));
  let [state, before]: GasState[] = [tank, tank];
  while (squareOf(state) < state.c ** 2) {
    // A dense fluid loses its pressure within a small change of density.
    [before, state] = [
      state,
      stateAt(state.rho * (1 - Math.min(0.02, (0.1 * tank.p) / (state.rho * state.c ** 2)))),
    ];
    if (!(state.dpdrho > 0 && state.p > 0 && state.T > 0)) {
      throw at.error(
        path,
        `gas drawn from this state would boil or condense near ${withUnit(before.p, 'Pa')}, before it chokes. That is not modelled: warm the reservoir, or use inflow.`,
      );
    }
  }
  const throat = bisect((rho) => squareOf(stateAt(rho)) - stateAt(rho).c ** 2, state.rho, before.rho);
  const most = squareOf(stateAt(throat));
  const rows = Array.from({ length: ISENTROPE_INTERVALS + 1 }, (_, k) => {
    const square = (most * k) / ISENTROPE_INTERVALS;
    const { rho, p, c, e } =
      k === 0 ? tank : stateAt(bisect((trial) => squareOf(stateAt(trial)) - square, state.rho, tank.rho));
    return [rho, p, c, e - tank.gas.energyZero + square / 2];
  });
  return { kind: 'reservoir', speed: Math.sqrt(most), table: Float64Array.from(rows.flat()) };
}
