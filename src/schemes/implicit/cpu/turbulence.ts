// The k-epsilon model, with KIVA's terms for dilatation. It follows the outer iteration.
//
//     rho Dk/Dt   = -2/3 rho k div u + G - rho eps + div(mu grad k)
//     rho Deps/Dt = -(2/3 c1 - c3) rho eps div u + (c1 G - c2 rho eps) eps / k + div(mu / Pr_eps grad eps)
//
// The twin is shaders/implicit/kernels/turbulence.wgsl.

import { EPSILON_PRANDTL } from '../constants.js';
import { MASS, TURBULENCE, VOLUME } from '../state.js';
import type { Diffusion } from './diffusion.js';
import { mean, type Workspace } from './workspace.js';

/** Returns the most iterations that a solve took. */
export function advanceTurbulence(work: Workspace, system: Diffusion): number {
  const { model, cells, fields, turbulence, hasFixedEpsilon, next } = work;
  const { c1, c2, c3 } = model.scheme.transport;
  const { dt } = work.plan;
  const equations = [
    { power: 2 / 3, sink: 1, prandtl: 1 },
    { power: (2 / 3) * c1 - c3, sink: c2, prandtl: EPSILON_PRANDTL },
  ];
  let most = 0;
  for (const [n, { power, sink, prandtl }] of equations.entries()) {
    const values = turbulence[n].slice();
    const sources = new Float64Array(values.length);
    for (const cell of cells) {
      const [mass, volume] = [work.state(cell, MASS), work.state(cell, VOLUME)];
      const rate = turbulence[1][cell] / turbulence[0][cell];
      // Dilatation is exact, as a power of the compression. The sinks are implicit.
      const compressed = values[cell] * (volume / next[cell * model.stride + VOLUME]) ** power;
      sources[cell] = mass * compressed + dt * fields.production[cell] * volume * (n === 0 ? 1 : c1 * rate);
      system.diagonal[cell] = mass * (1 + dt * rate * sink);
      system.residual[cell] = sources[cell] - system.diagonal[cell] * values[cell];
    }
    for (const [index, face] of work.faces.entries()) {
      const conductance = (face.diffusionFactor * mean(fields.viscosity, face)) / prandtl;
      system.addFace(index, conductance, conductance * (values[face.high] - values[face.low]));
    }
    for (const cell of cells) if (n === 1 && hasFixedEpsilon[cell]) system.diagonal[cell] = 0;
    most = Math.max(most, system.solve(values));
    for (const cell of cells) {
      const [mass, at] = [work.state(cell, MASS), cell * model.stride + TURBULENCE];
      // The exact answer is no less than it would be if the neighbours held none, and that bound keeps it positive.
      // Where a wall fixes epsilon, it follows k^(3/2).
      next[at + n] =
        system.diagonal[cell] > 0
          ? mass * Math.max(values[cell], sources[cell] / system.diagonal[cell])
          : mass * values[cell] * (next[at] / mass / turbulence[0][cell]) ** 1.5;
    }
  }
  return most;
}
