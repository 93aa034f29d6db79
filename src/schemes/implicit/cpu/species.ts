// Phase A: the diffusion of species, and the enthalpy that they carry (LA-13981 eq. S2).
// The twin is shaders/implicit/kernels/species.wgsl.

import { MASS, MASSES } from '../state.js';
import type { Diffusion } from './diffusion.js';
import { mean, type Workspace } from './workspace.js';

/** All share one diffusivity, so that their fluxes -rho D grad Y sum to zero. Returns the most iterations that a solve took. */
export function diffuseSpecies(work: Workspace, system: Diffusion): number {
  const { cells, faces, fields, enthalpies, next, model } = work;
  let most = 0;
  const solved = enthalpies.map((_, k) => {
    const fractions = new Float64Array(model.chamber.count);
    for (const cell of cells) {
      fractions[cell] = work.state(cell, MASSES + k) / work.state(cell, MASS);
      system.diagonal[cell] = work.state(cell, MASS);
      system.residual[cell] = 0;
    }
    for (const [index, face] of faces.entries()) {
      const conductance = face.diffusionFactor * mean(fields.diffusion, face);
      system.addFace(index, conductance, conductance * (fractions[face.high] - fractions[face.low]));
    }
    most = Math.max(most, system.solve(fractions));
    return fractions;
  });
  // The masses change by fluxes, so they are conserved however far the solves went.
  for (const face of faces) {
    const { low, high } = face;
    const conductance = face.diffusionFactor * mean(fields.diffusion, face);
    // The errors of the solves would carry a net mass, so that is taken out.
    let [net, whole] = [0, 0];
    for (const fractions of solved) {
      net += fractions[high] - fractions[low];
      whole += mean(fractions, face);
    }
    for (const [k, fractions] of solved.entries()) {
      const gain = conductance * (fractions[high] - fractions[low] - (mean(fractions, face) * net) / whole);
      next[low * model.stride + MASSES + k] += gain;
      next[high * model.stride + MASSES + k] -= gain;
      fields.sourceEnergy[low] += (gain * mean(enthalpies[k], face)) / work.state(low, MASS);
      fields.sourceEnergy[high] -= (gain * mean(enthalpies[k], face)) / work.state(high, MASS);
    }
  }
  // Where diffusion is stiff, they follow the solved fractions instead.
  for (const cell of cells) {
    const mass = work.state(cell, MASS);
    const whole = solved.reduce((sum, fractions) => sum + fractions[cell], 0);
    for (const [k, fractions] of solved.entries()) {
      const at = cell * model.stride + MASSES + k;
      const change = system.solvedShare(cell, mass) * ((mass * fractions[cell]) / whole - next[at]);
      next[at] += change;
      fields.sourceEnergy[cell] += (change * enthalpies[k][cell]) / mass;
    }
  }
  return most;
}
