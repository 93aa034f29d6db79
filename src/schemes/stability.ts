import type { Case } from '../case/case.js';
import { describeMistake } from '../case/errors.js';
import type { ExplicitScheme } from '../case/scheme.js';
import { round } from '../format.js';
import type { GasState } from '../thermo/gas.js';

/**
 * The speed that limits the step. Beside sound it holds the speed that a pressure rise next door gives to the
 * gas within the step: without that, the first step of a strong shock tube empties a cell.
 */
export function signalSpeed(rho: number, p: number, c: number, highestPressure: number): number {
  return Math.sqrt(c * c + Math.max(highestPressure - p, 0) / (4 * rho));
}

/** The step that a case's own states would allow, were they all neighbours. */
export function typicalTimeStep({ grid, layers, boundaries, scheme }: Case): number {
  const inflows = boundaries.flatMap((boundary) => (boundary.kind === 'inflow' ? boundary.schedule : []));
  const states = [...layers.map(({ state }) => state), ...inflows];
  const highest = states.reduce((most, { p }) => Math.max(most, p), 0);
  const [perX, perY] = grid.inverseSpacing;
  const rate = states.reduce((most, { rho, u, v, p, c }) => {
    const a = signalSpeed(rho, p, c, highest);
    return Math.max(most, (Math.abs(u) + a) * perX + (Math.abs(v) + a) * perY);
  }, 0);
  return scheme.cfl / rate;
}

/** The largest c dt / dx at which gas at rest is stable (FLIC eqs. 29 and 30). */
export function courantLimit(B: number, gamma: number): number {
  return Math.min(1 / B, Math.sqrt((gamma * B) ** 2 + 4 * gamma) - gamma * B, (gamma * B) / (gamma - 1));
}

/** What stands for gamma in eq. 30: c^2 over dp/drho at constant energy, which is gamma for a perfect gas. */
function stabilityGamma({ rho, p, c, cv, dpdT }: GasState): number {
  return 1 / Math.max(1 - (dpdT * p) / (cv * (rho * c) ** 2), 0.01);
}

export function stabilityWarnings({ states, source }: Case, scheme: ExplicitScheme): string[] {
  if (scheme.name === 'godunov') {
    const message = `a Courant number of ${round(scheme.cfl)} breaks the scheme's stability limit, which is 1. Lower cfl; the default is 0.8.`;
    return scheme.cfl > 1 ? [describeMistake(source.mistake(['solver', 'cfl'], message))] : [];
  }
  const { cfl, viscosity } = scheme;
  const gamma = Math.max(...[...states.values()].map(stabilityGamma));
  const limit = courantLimit(viscosity.B, gamma);
  if (cfl <= limit * (1 + 1e-9) && cfl <= 1) return [];
  const enough = (cfl * (gamma - 1)) / gamma;
  const tooWeak = viscosity.B < enough && cfl <= 1;
  const cure = tooWeak ? `Raise B to ${round(enough * 1.005, 3)} or more.` : 'Lower cfl; the default is 0.5.';
  const cause =
    cfl > limit
      ? `B = ${round(viscosity.B)} and a Courant number of ${round(cfl)} break FLIC's stability limit, which at this B is ${round(limit, 3)}. Noise may grow where the gas is slow.`
      : `a Courant number of ${round(cfl)} breaks the stability limit of donor-cell transport, which is 1.`;
  return [
    describeMistake(
      source.mistake(tooWeak ? ['solver', 'viscosity', 'B'] : ['solver', 'cfl'], `${cause} ${cure}`),
    ),
  ];
}
