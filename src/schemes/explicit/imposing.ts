// Puts known states into the cells of a saved state.

import type { Problem } from '../../problem/problem.js';
import { speciesFields } from '../saved-fields.js';
import type { Slice, SolverState } from '../solver.js';
import { finestInverseWidths, signalSpeed } from './time-step.js';

/** `canRetake` says whether the scheme takes a step again that was too long. */
export function impose(
  problem: Problem,
  canRetake: boolean,
  state: SolverState,
  slices: readonly Slice[],
): void {
  const names = speciesFields(problem);
  const inverseWidths = finestInverseWidths(problem.grid);
  for (const [k, { cells, mean }] of slices.entries()) {
    const { rho, u, v, e, p, c, T, grueneisen, fractions } = mean;
    const values = { rho, u, v, energy: e + (u * u + v * v) / 2, p, c, T, grueneisen };
    // After the fractions comes any energy that the contact cure has added, which goes with the state that it was in.
    const species = names.map((name, n) => [name, fractions.at(n) ?? 0] as const);
    for (const [name, value] of [...Object.entries(values), ...species]) {
      const field = state.fields[name];
      if (field) for (const cell of cells) field[cell] = value;
    }
    // An engine may keep the step of the state that it made.
    const beside = slices.slice(Math.max(k - 1, 0), k + 2).map((slice) => slice.mean.p);
    const signal = canRetake ? c : signalSpeed(rho, p, c, Math.max(...beside));
    const rate = (Math.abs(u) + signal) * inverseWidths[0] + (Math.abs(v) + signal) * inverseWidths[1];
    state.timeStep = Math.min(state.timeStep, problem.scheme.cfl / rate);
  }
}
