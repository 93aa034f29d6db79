// A cell that several states share holds the mean of their masses and energies. Unless rho e is linear in the masses
// at a fixed pressure, as it is for one perfect gas, that mean has another pressure than the states had, and a contact
// sheds sound from the start. So the cell is given the energy of their mean pressure (Abgrall, J. Comput. Phys. 125, 1996).

import { isUnstable, type EquationOfState, type GasState } from '../thermo/gas.js';
import type { Medium } from '../thermo/medium.js';
import { ENERGY, FIRST_FRACTION, TEMPERATURE } from './initial-fields.js';

/** What is averaged beside the conserved variables: p, its square, and the kinetic energy of a unit of volume. */
export function pressureMoments({ p, rho, u, v }: Record<'p' | 'rho' | 'u' | 'v', number>): number[] {
  return [p, p * p, (rho * (u * u + v * v)) / 2];
}

export const MOMENTS = 3;

/** A cell whose pressure is this near to what it should be keeps its energy, to the bit. */
const NEAR = 1e-4;
/** A smaller variance of the pressure, over its square, is the error of the sums. */
const ROUNDING = 1e-12;

/** The gas of a cell of the initial fields, and its state once `kinetic` is taken from its energy. */
function gasIn(
  medium: Medium,
  cell: Float64Array,
  kinetic: number,
): { gas: EquationOfState; state: GasState; e: number } {
  const [rho] = cell;
  const gas = medium.at(cell.subarray(FIRST_FRACTION).map((mass) => mass / rho));
  const e = (cell[ENERGY] - kinetic) / rho + gas.energyZero;
  return { gas, e, state: gas.state(rho, gas.temperature(rho, e, cell[TEMPERATURE])) };
}

/** The moments of cells that each hold one state. */
export function momentsOf(medium: Medium, fields: Float64Array, stride: number): Float64Array {
  const moments = new Float64Array((fields.length / stride) * MOMENTS);
  for (let at = 0, to = 0; at < fields.length && medium.iterative; at += stride, to += MOMENTS) {
    const cell = fields.subarray(at, at + stride);
    const [rho, u, v] = [cell[0], cell[1] / cell[0], cell[2] / cell[0]];
    const { p } = gasIn(medium, cell, (rho * (u * u + v * v)) / 2).state;
    moments.set(pressureMoments({ p, rho, u, v }), to);
  }
  return moments;
}

/**
 * Changes each cell's energy just enough to bring its pressure within one standard deviation of its parts' mean. So a
 * contact is level, and a diaphragm or a shock keeps its energy. `fields` has masses in the place of fractions.
 */
export function levelPressure(medium: Medium, fields: Float64Array, moments: Float64Array): void {
  const stride = (MOMENTS * fields.length) / moments.length;
  let isLevel = false;
  for (let at = 0, from = 0; at < fields.length; at += stride, from += MOMENTS) {
    // Most cells are like the one before.
    if (isLevel && fields[at] === fields[at - stride] && fields[at + ENERGY] === fields[at + ENERGY - stride])
      continue;
    const cell = fields.subarray(at, at + stride);
    const { gas, state, e } = gasIn(medium, cell, moments[from + 2]);
    const [{ rho, p }, mean] = [state, moments[from]];
    const reach = 1 + Math.sqrt(Math.max(moments[from + 1] / mean ** 2 - 1 - ROUNDING, 0));
    isLevel =
      Math.abs(p - mean) < NEAR * mean || (p > mean / reach && p < mean * reach && !isUnstable(state));
    if (isLevel) continue;
    // The mean of a dense fluid and a thin one may be mechanically unstable, and a higher pressure is then the way out.
    const T = [p > mean ? mean * reach : mean / reach, mean, mean * reach]
      .map((wanted) => gas.temperatureAtPressure(rho, wanted, cell[TEMPERATURE]))
      .find((found, k) => found > 0 && (k === 2 || !isUnstable(gas.state(rho, found))));
    if (T === undefined) continue;
    cell[ENERGY] += rho * (gas.state(rho, T).e - e);
    cell[TEMPERATURE] = T;
  }
}
