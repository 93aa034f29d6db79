// The k-epsilon model, with KIVA's terms for dilatation. The twin is shaders/implicit/turbulence.wgsl.

import { EPSILON_PRANDTL } from '../constants.js';
import { EDDIES, MASS, VOLUME } from '../engine.js';
import type { Diffusion } from './diffusion.js';
import { mean, type Workspace } from './workspace.js';

/** It gives the most iterations that a solve took. */
export function advanceEddies(work: Workspace, problem: Diffusion): number {
  const { model, cells, fields, eddies, pinned, next } = work;
  const { c1, c2, c3 } = model.scheme.transport;
  const { dt } = work.plan;
  const laws = [
    { power: 2 / 3, sink: 1, prandtl: 1 },
    { power: (2 / 3) * c1 - c3, sink: c2, prandtl: EPSILON_PRANDTL },
  ];
  let most = 0;
  for (const [n, { power, sink, prandtl }] of laws.entries()) {
    const values = eddies[n].slice();
    const sources = new Float64Array(values.length);
    for (const cell of cells) {
      const [mass, volume] = [work.state(cell, MASS), work.state(cell, VOLUME)];
      const rate = eddies[1][cell] / eddies[0][cell];
      // Dilatation is exact, as a power of the compression. The sinks are implicit.
      const squeezed = values[cell] * (volume / next[cell * model.stride + VOLUME]) ** power;
      sources[cell] = mass * squeezed + dt * fields.production[cell] * volume * (n === 0 ? 1 : c1 * rate);
      problem.diagonal[cell] = mass * (1 + dt * rate * sink);
      problem.residual[cell] = sources[cell] - problem.diagonal[cell] * values[cell];
    }
    for (const [index, face] of work.faces.entries()) {
      const conductance = (face.reach * mean(fields.viscosity, face)) / prandtl;
      problem.link(index, conductance, conductance * (values[face.high] - values[face.low]));
    }
    for (const cell of cells) if (n === 1 && pinned[cell]) problem.diagonal[cell] = 0;
    most = Math.max(most, problem.solve(values));
    for (const cell of cells) {
      const [mass, at] = [work.state(cell, MASS), cell * model.stride + EDDIES];
      // The exact answer is no less than if the neighbours held none. So what the solve left cannot make it negative.
      next[at + n] =
        problem.diagonal[cell] > 0
          ? mass * Math.max(values[cell], sources[cell] / problem.diagonal[cell])
          : mass * values[cell] * (next[at] / mass / eddies[0][cell]) ** 1.5;
    }
  }
  return most;
}
