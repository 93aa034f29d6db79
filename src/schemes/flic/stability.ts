// The limits of FLIC: those of its stability (eqs. 28 to 30), and that of slow flow.

import type { Case } from '../../case/case.js';
import { describeMistake } from '../../case/errors.js';
import type { FlicScheme } from '../../case/resolve/scheme.js';
import { round } from '../../format.js';
import { expectedMach, hasSlowStream } from '../../problem/expected-mach.js';
import type { GasState } from '../../thermo/gas.js';

/** The largest c dt / dx at which gas at rest is stable (FLIC eqs. 29 and 30). */
function courantLimit(B: number, gamma: number): number {
  return Math.min(1 / B, Math.sqrt((gamma * B) ** 2 + 4 * gamma) - gamma * B, (gamma * B) / (gamma - 1));
}

/** What stands for gamma in eq. 30: c^2 over dp/drho at constant energy, which is gamma for a perfect gas. */
function stabilityGamma({ rho, p, c, cv, dpdT }: GasState): number {
  return 1 / Math.max(1 - (dpdT * p) / (cv * (rho * c) ** 2), 0.01);
}

export function stabilityWarnings({ states, initial, source }: Case, scheme: FlicScheme): string[] {
  const { cfl, viscosity } = scheme;
  const gamma = Math.max(
    ...[...states.values(), ...initial.mappings.map(({ run }) => run.fastest)].map(stabilityGamma),
  );
  const limit = courantLimit(viscosity.B, gamma);
  if (cfl <= limit * (1 + 1e-9) && cfl <= 1) return [];
  const enough = (cfl * (gamma - 1)) / gamma;
  const tooWeak = viscosity.B < enough && cfl <= 1;
  const remedy = tooWeak
    ? `Raise B to ${round(enough * 1.005, 3)} or more.`
    : 'Lower cfl; the default is 0.5.';
  const cause =
    cfl > limit
      ? `B = ${round(viscosity.B)} and a Courant number of ${round(cfl)} break FLIC's stability limit, which at this B is ${round(limit, 3)}. Noise may grow where the gas is slow.`
      : `a Courant number of ${round(cfl)} breaks the stability limit of donor-cell transport, which is 1.`;
  return [
    describeMistake(
      source.mistake(tooWeak ? ['solver', 'viscosity', 'B'] : ['solver', 'cfl'], `${cause} ${remedy}`),
    ),
  ];
}

/** The artificial viscosity is B rho c du, and the scheme is unstable without it. A slow flow's own pressure is rho u du. */
export function slowFlowWarnings(input: Case): string[] {
  if (!hasSlowStream(input)) return [];
  const message = `at Mach ${round(expectedMach(input), 2)} FLIC's artificial viscosity outweighs the pressure that the stream makes on a body, so that pressure will be wrong. Set solver.scheme to godunov.`;
  return [describeMistake(input.source.mistake(['solver', 'scheme'], message))];
}
