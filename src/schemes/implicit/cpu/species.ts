// The diffusion of species, and the enthalpy that they carry. The twin is shaders/implicit/species.wgsl.

import { MASS, MASSES } from '../engine.js';
import type { Diffusion } from './diffusion.js';
import { mean, type Workspace } from './workspace.js';

/** It gives the most iterations that a solve took. */
export function diffuseSpecies(work: Workspace, problem: Diffusion): number {
  const { cells, faces, fields, enthalpies, next, model } = work;
  let most = 0;
  const solved = enthalpies.map((_, k) => {
    const fractions = new Float64Array(model.chamber.grid.count);
    for (const cell of cells) {
      fractions[cell] = work.state(cell, MASSES + k) / work.state(cell, MASS);
      problem.diagonal[cell] = work.state(cell, MASS);
      problem.residual[cell] = 0;
    }
    for (const [index, face] of faces.entries()) {
      const conductance = face.reach * mean(fields.diffusion, face);
      problem.link(index, conductance, conductance * (fractions[face.high] - fractions[face.low]));
    }
    most = Math.max(most, problem.solve(fractions));
    return fractions;
  });
  // The masses change by fluxes, so they are conserved however far the solves went.
  for (const face of faces) {
    const { low, high } = face;
    const conductance = face.reach * mean(fields.diffusion, face);
    // What the solves left would carry a net mass.
    let [net, whole] = [0, 0];
    for (const fractions of solved) {
      net += fractions[high] - fractions[low];
      whole += mean(fractions, face);
    }
    for (const [k, fractions] of solved.entries()) {
      const gain = conductance * (fractions[high] - fractions[low] - (mean(fractions, face) * net) / whole);
      next[low * model.stride + MASSES + k] += gain;
      next[high * model.stride + MASSES + k] -= gain;
      fields.added[low] += (gain * mean(enthalpies[k], face)) / work.state(low, MASS);
      fields.added[high] -= (gain * mean(enthalpies[k], face)) / work.state(high, MASS);
    }
  }
  for (const cell of cells) {
    const mass = work.state(cell, MASS);
    const whole = solved.reduce((sum, fractions) => sum + fractions[cell], 0);
    for (const [k, fractions] of solved.entries()) {
      const at = cell * model.stride + MASSES + k;
      const change = problem.stiffness(cell, mass) * ((mass * fractions[cell]) / whole - next[at]);
      next[at] += change;
      fields.added[cell] += (change * enthalpies[k][cell]) / mass;
    }
  }
  return most;
}
