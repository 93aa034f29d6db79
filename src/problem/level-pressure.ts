// A cell that several states share holds the mean of their masses and energies. Unless rho e is linear in the masses
// at a fixed pressure, as it is for one perfect gas, that mean has another pressure than the states had, and a contact
// sheds sound from the start. So the cell is given the energy of their mean pressure (Abgrall, J. Comput. Phys. 125, 1996).

import type { Medium } from '../thermo/medium.js';
import { ENERGY, FIRST_FRACTION, TEMPERATURE } from './initial-fields.js';

/** What is averaged beside the conserved variables: p, its square, and the kinetic energy of a unit of volume. */
export function pressureMoments({ p, rho, u, v }: Record<'p' | 'rho' | 'u' | 'v', number>): number[] {
  return [p, p * p, (rho * (u * u + v * v)) / 2];
}

export const MOMENTS = 3;

/** A cell whose pressure is this near to what it should be is left with its energy, to the bit. */
const NEAR = 1e-9;

/**
 * Changes each cell's energy just enough to bring its pressure within one standard deviation of its parts' mean. So a
 * contact is level, and a diaphragm or a shock keeps its energy. `fields` has masses in the place of fractions.
 */
export function levelPressure(medium: Medium, fields: Float64Array, moments: Float64Array): void {
  const stride = (MOMENTS * fields.length) / moments.length;
  const fractions = new Float64Array(stride - FIRST_FRACTION);
  for (let at = 0, from = 0; at < fields.length; at += stride, from += MOMENTS) {
    const [rho, mean, kinetic] = [fields[at], moments[from], moments[from + 2]];
    for (let k = 0; k < fractions.length; k++) fractions[k] = fields[at + FIRST_FRACTION + k] / rho;
    const gas = medium.at(fractions);
    const energy = (fields[at + ENERGY] - kinetic) / rho + gas.energyZero;
    const { p } = gas.state(rho, gas.temperature(rho, energy, fields[at + TEMPERATURE]));
    if (Math.abs(p - mean) < NEAR * mean) continue;
    const reach = 1 + Math.sqrt(Math.max(moments[from + 1] / mean ** 2 - 1 - NEAR, 0));
    if (p > mean / reach && p < mean * reach) continue;
    const T = gas.temperatureAtPressure(
      rho,
      p > mean ? mean * reach : mean / reach,
      fields[at + TEMPERATURE],
    );
    if (!(T > 0)) continue;
    fields[at + ENERGY] += rho * (gas.state(rho, T).e - energy);
    fields[at + TEMPERATURE] = T;
  }
}
