import { caseOf, solve } from './run.js';

// These meshes are small: see src/node/adapter/threads.ts. The second driver in CI has threads.
process.env.LP_NUM_THREADS ??= '0';

export const AIR = { eos: 'peng-robinson', moles: 'air', kij: [] };
export const CHARGE = { p: 175e3, T: 620 };
export const EDDIES = { k: 2.5, epsilon: 150.1 };
export const CRANK = { stroke: 0.1, rod: 0.2, speed: '1500 rpm', from: -180, to: 0 };

export function implicit(settings, options = {}) {
  return caseOf({ ...settings, solver: { scheme: 'implicit', ...settings.solver } }, options);
}

/** A box full of one state. */
export function box(cells, state, rest = {}) {
  return {
    mesh: { x: [0, 1], y: [0, 1], cells },
    states: { gas: state },
    initial: [{ state: 'gas' }],
    ...rest,
  };
}

/** A flat piston in a bore of 0.1 m, which compresses by `ratio`. */
export function stroke({ cells = [16, 4], ratio = 15.1, state = CHARGE, ...rest } = {}) {
  return box(cells, state, {
    geometry: 'axisymmetric',
    mesh: { x: [0, (0.1 * ratio) / (ratio - 1)], y: [0, 0.05], cells },
    gas: AIR,
    piston: { crank: CRANK },
    time: { steps: 300 },
    ...rest,
  });
}

export function walls(wall) {
  return { xMin: { wall }, xMax: { wall }, yMax: { wall } };
}

/** As `solve`, with the report of each step. */
export async function march(input, engine = 'gpu', options = {}) {
  const reports = [];
  const result = await solve(input.grid ? input : implicit(input), engine, {
    onSteps: (more) => reports.push(...more),
    ...options,
  });
  return { ...result, reports, last: reports.at(-1) };
}

/** The worst drift of the mass, and of the energy net of work and heat as a share of p V / 0.4 at the start. */
export function drifts(reports) {
  const [first] = reports;
  const worst = (value) => reports.reduce((most, report) => Math.max(most, Math.abs(value(report))), 0);
  return {
    mass: worst(({ mass }) => mass / first.mass - 1),
    energy:
      worst(({ energy, work, heat }) => energy - first.energy - work - heat) / (2.5 * first.p * first.volume),
  };
}

/** The velocity across the two centre lines of a square cavity with an even number of cells. */
export function centreLines({ fields: { u, v }, x: { length: n } }) {
  const line = (value) => Array.from({ length: n }, (_, k) => value(k));
  const across = line((j) => (u[n / 2 - 1 + n * j] + u[n / 2 + n * j]) / 2);
  const up = line((i) => (v[i + n * (n / 2 - 1)] + v[i + (n * n) / 2]) / 2);
  return { across, up };
}

export function cavityExtremes(result) {
  const { across, up } = centreLines(result);
  return [Math.min(...across), Math.max(...up), Math.min(...up)];
}

/** At Reynolds number 100 and Mach 0.003, to 20 lid times. */
export function cavity(cells, rest = {}) {
  return box(
    [cells, cells],
    { rho: 1, p: 1e5 },
    {
      transport: { model: 'laminar', viscosity: 0.01 },
      boundaries: { yMax: { wall: { u: 1 } } },
      time: { end: 20, steps: 40 * cells },
      ...rest,
    },
  );
}
