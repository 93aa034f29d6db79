import { describe, expect, test } from 'vitest';
import { riemann } from '../../src/index.js';
import { agrees, ALL_SOLVERS, ENGINES, holds, most, off, SOD, tube, using } from '../support/run.js';

const FULL = { p: 1e6, T: 300 };
const EMPTY = { p: '1 Pa', T: 300 };
const { solve, start } = using('godunov');

const burst = (rest = {}) => ({
  mesh: { x: [0, 1.25], cells: [500, 1] },
  states: { full: FULL, empty: EMPTY },
  initial: [{ state: 'empty' }, { state: 'full', box: { x: [0, 0.3] } }],
  time: { end: 3e-4 },
  ...rest,
});

function exactOf({ states }) {
  const [full, empty] = [...states.values()].map(({ gas, p, T }) => ({ gas, p, T }));
  return riemann(full, empty);
}

// The figures are those of Toro's exact solver for air.
test.each([...ALL_SOLVERS, ['implicit', 'cpu']])(
  'air bursts from 10 bar into 1 Pa: %s, %s',
  async (scheme, engine) => {
    const { solve, its } = using(scheme);
    const { fields, x, totals, first, warnings } = await solve(burst(), engine);
    const shock = fields.p.findLastIndex((p) => p > 14);
    agrees('travel', x[shock] + 0.00125 - 0.3, 0.507, 0.02);
    agrees('velocity behind', fields.u[shock - 5], 1349, 0.02);
    agrees('temperature behind', fields.T[shock - 5], 1663, its(0.07, 0.03));
    agrees('mass', totals.mass, first.totals.mass, 1e-6);
    agrees('energy', totals.energy, first.totals.energy, 1e-6);
    expect(warnings).toEqual([]);
  },
);

test('helium bursts both ways along y, from off the mesh lines, between cut walls', async () => {
  const simulation = await start(
    burst({
      mesh: { x: [0, 0.03], y: [0, 1], cells: [3, 100] },
      gas: { eos: 'peng-robinson', moles: 'air' },
      states: { full: { ...FULL, moles: 'He' }, empty: { p: '20 Pa', T: 300 } },
      initial: [{ state: 'empty' }, { state: 'full', box: { y: [0.353, 0.647] } }],
      bodies: [{ box: { x: [0.022, 1], y: [-1, 2] } }],
      time: { end: 8e-5 },
    }),
    'cpu',
  );
  await simulation.advance();
  const { fields, y } = await simulation.snapshot();
  const { star, waves } = exactOf(simulation.input);
  const row = y.findLastIndex((at) => at < 0.647 + waves.right.speed * 8e-5 - 0.005);
  for (const column of [0, 1, 2]) {
    agrees('upwards', fields.v[3 * row + column], star.u, 1e-6);
    agrees('downwards', -fields.v[3 * (99 - row) + column], star.u, 1e-6);
    agrees('ahead', fields.p[3 * (row + 2) + column], 20, 1e-6);
  }
  expect(simulation.warnings).toEqual([]);
});

describe.each(ENGINES)('during the exact start, on the %s', (engine) => {
  test('a frame and a probe are exact', async () => {
    const settings = burst({ time: { end: 3e-5 }, probes: { near: [0.346, 0.5] } });
    const { samples, fields } = await solve(settings, engine);
    const passed = samples.filter(({ time }) => time > 0.0475 / 1690);
    expect(passed.length).toBeGreaterThan(1);
    holds('probe', most(passed.map(({ readings }) => off(readings[0].T, 1663))), 1e-3);
    agrees('frame', fields.u[138], 1349, 1e-3);
  });

  test('a run resumes with the same bits', async () => {
    const settings = burst({ time: { steps: 12 } });
    const whole = await solve(settings, engine);
    const half = await start(settings, engine);
    await half.advance({ steps: 5 });
    const rest = await solve(settings, engine, { saved: await half.save() });
    half.destroy();
    expect([rest.steps, rest.time, rest.fields]).toEqual([12, whole.time, whole.fields]);
  });
});

test.each([
  ["Sod's tube", tube(...SOD, 0.1)],
  ['a blast of equal densities', tube({ rho: 1, p: 1000 }, { rho: 1, p: 0.01 }, 0.01)],
  ['gas behind a thin wall', burst({ bodies: [{ box: { x: [0.2999, 0.3001], y: [-1, 2] } }] })],
  [
    'a charge',
    burst({ initial: [{ state: 'empty' }, { charge: { energy: 1e4, center: [0.3, 0.5], radius: 0.01 } }] }),
  ],
])('%s is no burst', async (_name, settings) => {
  const { prepared, warnings } = await start(settings, 'cpu');
  expect([prepared.bursts, warnings]).toEqual([[], []]);
});

const square = { x: [0, 1], y: [0, 1], cells: [20, 20] };
const filled = (shape) => [{ state: 'empty' }, { state: 'full', ...shape }];

test.each([
  [
    'a circle',
    { mesh: square, initial: filled({ circle: { center: [0.5, 0.5], radius: 0.2 } }) },
    /straight tube/,
  ],
  [
    'a box with corners',
    { mesh: square, initial: filled({ box: { x: [0, 0.3], y: [0, 0.5] } }) },
    /straight tube/,
  ],
  ['a sphere', { geometry: 'spherical' }, /straight tube/],
  [
    'a driver of one cell',
    { initial: filled({ box: { x: [0, 0.0025] } }), time: { steps: 30 } },
    /Refine the mesh/,
  ],
  ['a run of equal steps', { solver: { scheme: 'implicit' }, time: { end: 1e-12, steps: 1 } }, /equal steps/],
])('%s cannot be started exactly, and says so', async (_name, rest, advice) => {
  const { warnings } = await solve(burst({ time: { steps: 1 }, ...rest }), 'cpu');
  expect(warnings).toEqual([expect.stringMatching(/pressure ratio of (1000000|1e\+?6).* about 41% too far/)]);
  expect(warnings[0]).toMatch(advice);
});
