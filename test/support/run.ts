import { expect } from 'vitest';
import { builtInCases, loadCase, Simulation } from '../../src/index.js';
import { requestDevice } from '../../src/node/index.js';
import { keeps, THOROUGH } from './checks.js';

export { agrees, holds, nears, notes, off, paints, plots, THOROUGH } from './checks.js';

export const ENGINES = ['gpu', 'cpu'];
export const SCHEMES = ['flic', 'godunov'];
/** The whole of a list for `npm run validate`, and only the entries at these places for `npm test`. */
export const some = (list, ...places) => list.filter((_, k) => THOROUGH || places.includes(k));
export const ALL_SOLVERS = SCHEMES.flatMap((scheme) => ENGINES.map((engine) => [scheme, engine]));
/** For the long runs. The CPU engine is also held to the GPU's answers, in engines.test.ts. */
export const SOLVERS = ALL_SOLVERS.filter(
  ([scheme, engine]) => THOROUGH || scheme === 'godunov' || engine === 'gpu',
);
export const NITROGEN = { eos: 'peng-robinson', moles: 'N2' };

let shared;

/** Rejects if there is no adapter, so a GPU test fails rather than falls back. */
export function gpu() {
  return (shared ??= requestDevice());
}

/** A case from an object, with FLIC as its scheme. */
export function caseOf(settings, options = {}) {
  return loadCase({ ...settings, solver: { scheme: 'flic', ...settings.solver } }, options);
}

export function builtIn(name, ...set) {
  return loadCase(builtInCases.get(name), { file: name, set });
}

export async function start(input, engine = 'gpu', options = {}) {
  const device = engine === 'gpu' ? await gpu() : undefined;
  const simulation = await Simulation.create(input.grid ? input : caseOf(input), { device, ...options });
  expect(simulation.engine).toBe(engine);
  if (device) keeps('adapter', { adapter: simulation.adapter });
  return simulation;
}

/** Runs a case to its end: the last snapshot, with the first one, the probes' samples and the warnings. */
export async function solve(input, engine = 'gpu', options = {}) {
  const samples = [];
  const simulation = await start(input, engine, { onSamples: (more) => samples.push(...more), ...options });
  try {
    const first = await simulation.snapshot();
    await simulation.advance();
    return {
      ...(await simulation.snapshot()),
      first,
      samples,
      warnings: simulation.warnings,
      cells: simulation.cells,
    };
  } finally {
    simulation.destroy();
  }
}

/** `start` and `solve` for settings that name no scheme, with this one. */
export function using(scheme) {
  const named = (input) => (input.grid ? input : { ...input, solver: { scheme, ...input.solver } });
  return {
    start: (input, ...rest) => start(named(input), ...rest),
    solve: (input, ...rest) => solve(named(input), ...rest),
    /** Of two figures, that of this scheme. */
    its: (flic, godunov) => (scheme === 'flic' ? flic : godunov),
  };
}

/** A tube on [0, 1] with open ends. */
export function tube(left, right, end, { at = 0.5, cells = 400, ...rest } = {}) {
  return {
    mesh: { x: [0, 1], cells: [cells, 1] },
    states: { left, right },
    initial: [{ state: 'right' }, { state: 'left', box: { x: [0, at] } }],
    boundaries: { xMin: 'outflow', xMax: 'outflow' },
    time: { end },
    ...rest,
  };
}

export const SOD = [
  { rho: 1, p: 1 },
  { rho: 0.125, p: 0.1 },
];

export const sum = (values) => Array.from(values).reduce((a, b) => a + b, 0);
export const mean = (values) => sum(values) / values.length;
export const most = (values) => Array.from(values).reduce((a, b) => Math.max(a, b));
export const least = (values) => Array.from(values).reduce((a, b) => Math.min(a, b));

/** The sum of the errors over the sum of the expected values. */
export function relativeL1(found, expected) {
  expect(found.length).toBe(expected.length);
  return (
    sum(Array.from(found, (value, k) => Math.abs(value - expected[k]))) / sum(Array.from(expected, Math.abs))
  );
}
