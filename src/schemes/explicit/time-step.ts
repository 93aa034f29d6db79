import { least } from 'd3-array';
import type { Case } from '../../case/case.js';
import { describeMistake } from '../../case/errors.js';
import type { Charge } from '../../case/resolve/initial/charge.js';
import type { ExplicitScheme } from '../../case/resolve/scheme.js';
import { round } from '../../format.js';
import { AXES } from '../../mesh/metrics.js';
import { densestEnergy } from '../../problem/charge.js';
import type { GasState } from '../../thermo/gas.js';
import type { FlowState } from '../../thermo/states.js';

/** A blast's typical step is at most this many of its first, so that the clock resolves both. */
const MOST_LENGTHENING = 1000;
/** The ball at the centre of a spherical mesh shortens the Godunov scheme's step by about this factor. */
const CENTRE_SLOWING = 1.7;

/**
 * The speed that limits the step. Beside sound it holds the speed that a pressure rise next door gives to the
 * gas within the step: without that, the first step of a strong shock tube empties a cell.
 */
export function signalSpeed(rho: number, p: number, c: number, highestPressure: number): number {
  return Math.sqrt(c * c + Math.max(highestPressure - p, 0) / (4 * rho));
}

/**
 * The speed of sound in a charge's gas half way through the run. That gas stays the hottest: it expands along its
 * isentrope while the pressure falls as in Sedov's solution, until it meets that of the gas around it.
 */
function fireballSound(input: Case, charge: Charge, around: FlowState): number {
  const { grid, end } = input;
  const { rho, p, cv, dpdT } = around;
  const gamma = 1 + dpdT / (rho * cv);
  const energy = densestEnergy(input, charge);
  const peak = p + (gamma - 1) * energy;
  const first = Math.sqrt((gamma * peak) / (rho + (energy * charge.mass) / charge.energy));
  const active = AXES.filter((axis) => grid.isActive(axis));
  const dimensions = grid.spherical ? 3 : active.length + Number(grid.axisymmetric && grid.isActive(1));
  const size = Math.max(charge.radius, ...active.map((axis) => grid.spacing[axis]));
  const crossings = end < Infinity ? (end * first) / (2 * size) : 0;
  const fall = Math.max((1 + crossings) ** ((-2 * dimensions) / (2 + dimensions)), p / peak);
  const expanded = first * Math.max(fall ** ((gamma - 1) / (2 * gamma)), 1 / MOST_LENGTHENING);
  // An explosive's products cool as they fly apart, and the air that they strike sets the step.
  return Math.max(expanded, Math.min(first, 2 * around.c));
}

/** The step that a case's own states would allow, were they all neighbours; with a charge, a mean step of its blast. */
export function typicalTimeStep(input: Case): number {
  const { grid, layers, initial, boundaries, scheme } = input;
  const inflows = boundaries.flatMap((boundary) => (boundary.kind === 'inflow' ? boundary.schedule : []));
  const states = [...layers.map(({ state }) => state), ...inflows];
  const highest = states.reduce((most, { p }) => Math.max(most, p), 0);
  const [perX, perY] = grid.inverseSpacing;
  const rate = states.reduce((most, { rho, u, v, p, c }) => {
    const a = signalSpeed(rho, p, c, highest);
    return Math.max(most, (Math.abs(u) + a) * perX + (Math.abs(v) + a) * perY);
  }, 0);
  // An earlier run's cells are neighbours already.
  const mapped = initial.mappings.map(({ run }) => run.fastest);
  const sounds = initial.charges.map((charge) => {
    const lightest = least([...layers.map(({ state }) => state), ...mapped], ({ rho }) => rho);
    return lightest ? fireballSound(input, charge, lightest) : 0;
  });
  const speeds = [...sounds, ...mapped.map(({ u, v, c }) => Math.hypot(u, v) + c)];
  const centre = grid.spherical && grid.bounds[0][0] === 0 && scheme.name === 'godunov' ? CENTRE_SLOWING : 1;
  return scheme.cfl / (centre * Math.max(rate, Math.max(0, ...speeds) * (perX + perY)));
}

/** The largest c dt / dx at which gas at rest is stable (FLIC eqs. 29 and 30). */
function courantLimit(B: number, gamma: number): number {
  return Math.min(1 / B, Math.sqrt((gamma * B) ** 2 + 4 * gamma) - gamma * B, (gamma * B) / (gamma - 1));
}

/** What stands for gamma in eq. 30: c^2 over dp/drho at constant energy, which is gamma for a perfect gas. */
function stabilityGamma({ rho, p, c, cv, dpdT }: GasState): number {
  return 1 / Math.max(1 - (dpdT * p) / (cv * (rho * c) ** 2), 0.01);
}

export function stabilityWarnings({ states, initial, source }: Case, scheme: ExplicitScheme): string[] {
  if (scheme.name === 'godunov') {
    const message = `a Courant number of ${round(scheme.cfl)} breaks the scheme's stability limit, which is 1. Lower cfl; the default is 0.8.`;
    return scheme.cfl > 1 ? [describeMistake(source.mistake(['solver', 'cfl'], message))] : [];
  }
  const { cfl, viscosity } = scheme;
  const gamma = Math.max(
    ...[...states.values(), ...initial.mappings.map(({ run }) => run.fastest)].map(stabilityGamma),
  );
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
