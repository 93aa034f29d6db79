// Probes at a wall, behind a shock that has reflected from it.

import { describe, expect, test } from 'vitest';
import { loadGas, normalShock } from '../../src/index.js';
import { agrees, ENGINES, SCHEMES, some, using } from '../support/run.js';

const ARGON = { gamma: 5 / 3, molarMass: '39.95 g/mol' };
const STILL = { p: 1e4, T: 300 };
/** Behind the reflection of a Mach 3 shock in that gas, by the relations of NACA Report 1135. */
const REFLECTED = 2166.7;

const endWall = (cells, rest = {}) => ({
  mesh: { x: [0, 1], cells: [cells, 1] },
  gas: ARGON,
  states: { still: STILL, shocked: { behindShock: { into: 'still', mach: 3 } } },
  initial: [{ state: 'still' }, { state: 'shocked', box: { x: [0, 0.5] } }],
  boundaries: { xMin: { inflow: 'shocked' } },
  probes: { wall: [1, 0.5] },
  time: { end: 9e-4 },
  ...rest,
});

const lastOf = ({ samples }) => samples.at(-1).readings;
const { solve, start } = using('godunov');

const solvers = [...SCHEMES, 'implicit'].flatMap((scheme) => ENGINES.map((engine) => [scheme, engine]));
test.each(some(solvers, 1, 2, 5))(
  'a probe at an end wall has the exact temperature: %s, %s',
  async (scheme, engine) => {
    const probes = { wall: [1, 0.5], beside: [0.996, 0.5] };
    const last = await using(scheme).solve(endWall(400, { probes }), engine);
    expect(lastOf(last)).toHaveLength(2);
    for (const { p, rho, T } of lastOf(last)) {
      agrees('temperature', T, REFLECTED, 0.005);
      agrees('density', rho, (p * 0.03995) / (8.314462618 * T), 1e-6);
    }
    expect(lastOf(last)[0].p).toBe(last.fields.p[399]);
  },
);

test('so it has in a dense gas', async () => {
  const [gas, still] = [
    { eos: 'peng-robinson', moles: 'N2' },
    { p: 1e7, T: 250 },
  ];
  const { behind } = normalShock(loadGas(gas), still, { mach: 3 }).reflected;
  const states = { ...endWall(100).states, still };
  const [found] = lastOf(await solve(endWall(100, { gas, states, time: { end: 7e-4 } }), 'cpu'));
  for (const name of ['T', 'rho', 'c']) agrees(name, found[name], behind[name], 0.005);
});

describe('gas that is stopped by', () => {
  // The gas behind that shock, with no incident shock left to run.
  const speed = 645.1;
  const stream = (angle) => ({ p: 1.1e5, T: 1100, u: speed * Math.cos(angle), v: speed * Math.sin(angle) });
  const open = { inflow: 'stream' };

  test.each([
    [
      'the low end of y, in a corner',
      -Math.PI / 2,
      {
        mesh: { x: [0, 0.03], y: [0, 0.4], cells: [3, 40] },
        boundaries: { yMax: open },
        probes: { wall: [0, 0] },
      },
    ],
    [
      'a plate that divides a cell',
      0,
      {
        mesh: { x: [0, 0.5], cells: [50, 1] },
        boundaries: { xMin: open },
        bodies: [{ box: { x: [0.407, 0.408] } }],
        probes: { wall: [0.407, 0.5] },
      },
    ],
    [
      'a slanted wall',
      Math.atan(0.5),
      {
        mesh: { x: [-0.4, 0.3], y: [-0.4, 0.4], cells: [70, 80] },
        boundaries: { xMin: open, xMax: open, yMin: open, yMax: open },
        bodies: [
          {
            polygon: [
              [-0.5, 1],
              [0.5, -1],
              [1, 1],
            ],
          },
        ],
        probes: { wall: [-0.0015, 0.003] },
      },
    ],
  ])('%s has it too', async (_name, angle, rest) => {
    const settings = { gas: ARGON, states: { stream: stream(angle) }, initial: [{ state: 'stream' }] };
    const last = await solve({ ...settings, time: { end: 2.5e-4 }, ...rest }, 'cpu');
    agrees('temperature', lastOf(last)[0].T, REFLECTED, 0.005);
  });
});

describe('a probe reads its own cell', () => {
  const layered = (layer, from) =>
    endWall(100, {
      states: { ...endWall(100).states, layer: { ...STILL, ...layer } },
      initial: [...endWall(100).initial, { state: 'layer', box: { x: [from, 1] } }],
    });

  test.each([
    ['in a thin layer of hot gas', 'godunov', layered({ T: 600 }, 0.98)],
    ['in warm gas that the shock packs into two cells', 'godunov', layered({ T: 315 }, 0.88)],
    ['in cool gas', 'godunov', layered({ T: 285 }, 0.88)],
    [
      'at a wall that has a temperature',
      'implicit',
      endWall(100, {
        gas: {},
        transport: 'laminar',
        boundaries: { xMin: { inflow: 'shocked' }, xMax: { wall: { T: 300 } } },
      }),
    ],
  ])('%s', async (_name, scheme, settings) => {
    const last = await using(scheme).solve(settings, 'cpu');
    expect(last.fields.p[99]).toBeGreaterThan(4e5);
    expect(lastOf(last)[0].T).toBe(last.fields.T[99]);
  });
});

test('a run that resumes during the reflection has the same readings', async () => {
  const whole = await solve(endWall(100), 'cpu');
  const steps = whole.samples.findIndex(({ readings }) => readings[0].p > 4e5);
  const half = await start(endWall(100), 'cpu');
  await half.advance({ steps });
  const saved = await half.save();
  saved.heatings = JSON.parse(JSON.stringify(saved.heatings));
  const rest = await solve(endWall(100), 'cpu', { saved });
  expect(rest.samples).toEqual(whole.samples.slice(steps + 1));
});
