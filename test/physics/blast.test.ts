import { range, zip } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { prepare } from '../../src/run/prepare.js';
import { meetsKingeryBulmash, mirroredCharge, shockRadius } from '../support/blast.js';
import {
  agrees,
  caseOf,
  holds,
  mean,
  most,
  relativeL1,
  SCHEMES,
  solve,
  SOLVERS,
  sum,
  using,
} from '../support/run.js';

const AIR = { p: 101325, T: 288.15 };

/** Kamm and Timmes's energies and radii at t = 1. The planar energy is that of one side, as against a wall. */
const SEDOV = {
  planar: [0.0673185, 0.5, { mesh: { x: [0, 0.6], cells: [120, 1] } }],
  cylindrical: [
    0.311357,
    0.75,
    { geometry: 'axisymmetric', mesh: { x: [0, 1], y: [0, 0.9], cells: [1, 120] } },
  ],
  spherical: [0.851072, 1, { geometry: 'spherical', mesh: { x: [0, 1.2], cells: [120, 1] } }],
};

function sedov(name, radius) {
  const [energy, , mesh] = SEDOV[name];
  const initial = [{ state: 'cold' }, { charge: { energy, center: [0, 0], radius } }];
  return { ...mesh, states: { cold: { rho: 1, p: 1e-6 } }, initial, time: { end: 1 } };
}

describe.each(SOLVERS)('%s on the %s', (scheme, engine) => {
  test.each(engine === 'cpu' ? Object.keys(SEDOV) : ['spherical'])("meets Sedov's %s blast", async (name) => {
    const { x, y, fields, first, totals } = await using(scheme).solve(
      sedov(name, name === 'planar' ? 0.005 : 0.03),
      engine,
    );
    agrees('shock radius', shockRadius(x.length > 1 ? x : y, fields.p), SEDOV[name][1], 0.02);
    agrees('energy', totals.energy, SEDOV[name][0], 1e-4);
    agrees('mass', totals.mass, first.totals.mass, 1e-5);
  });
});

test.each(SCHEMES)(
  '%s takes a charge far below one cell, in about the steps that it foretells',
  async (scheme) => {
    const input = caseOf({
      ...sedov('spherical', 1e-9),
      mesh: { x: [0, 1.2], cells: [90, 1] },
      solver: { scheme },
    });
    const { x, fields, steps } = await solve(input, 'cpu');
    agrees('shock radius', shockRadius(x, fields.p), 1, 0.02);
    holds('steps over their estimate', steps / prepare(input, undefined).estimatedSteps, 3, 1 / 3);
  },
);

test.each(SCHEMES)('%s keeps a sphere of gas at rest, and counts all of it', async (scheme) => {
  const mesh = { x: [0, 2], cells: [16, 1] };
  const settings = { geometry: 'spherical', mesh, states: { air: AIR }, initial: [{ state: 'air' }] };
  const { fields, totals } = await using(scheme).solve({ ...settings, time: { steps: 200 } }, 'cpu');
  holds('speed', most(fields.u.map(Math.abs)), 1e-9);
  agrees('volume', totals.volume, (32 * Math.PI) / 3, 1e-14);
  expect([...new Set(fields.open)]).toEqual([1]);
});

test("godunov is second order for a sphere's lowest note, even at a Courant number of 1", async () => {
  const [k, size, end] = [4.493409457909064, 1e-6, 0.7];
  const error = async (n) => {
    const shape = range(n).map((i) => {
      const radii = range(40).map((part) => (i + (part + 0.5) / 40) / n);
      return sum(radii.map((r) => (r * Math.sin(k * r)) / k)) / sum(radii.map((r) => r * r));
    });
    const { fields } = await solve(
      {
        geometry: 'spherical',
        mesh: { x: [0, 1], cells: [n, 1] },
        states: Object.fromEntries(shape.map((s, i) => [i, { rho: 1.4 + size * s, p: 1 + size * s }])),
        initial: range(n).map((i) => ({ state: i, box: { x: [i / n, (i + 1) / n] } })),
        solver: { scheme: 'godunov', cfl: 1 },
        time: { end },
      },
      'cpu',
    );
    return mean(zip(fields.p, shape).map(([p, s]) => Math.abs((p - 1) / size - s * Math.cos(k * end))));
  };
  holds('order', Math.log2((await error(40)) / (await error(160))) / 2, 2.3, 1.8);
});

test('both engines meet Kingery and Bulmash, with the ground as a mirror', async () => {
  const input = mirroredCharge(400);
  const [onDevice, onHost] = [await solve(input, 'gpu'), await solve(input, 'cpu')];
  meetsKingeryBulmash(onDevice.samples);
  holds('between the engines', relativeL1(onDevice.fields.p, onHost.fields.p), 1e-3);
});

test('a charge in a real gas starts from its own temperature on the device', async () => {
  const settings = {
    geometry: 'spherical',
    mesh: { x: [0, 1], cells: [20, 1] },
    gas: { eos: 'peng-robinson', moles: 'N2' },
    states: { air: AIR },
    initial: [{ state: 'air' }, { charge: { energy: '1 MJ', radius: '2 mm' } }],
    time: { steps: 50 },
  };
  const [onDevice, onHost] = [await solve(settings, 'gpu'), await solve(settings, 'cpu')];
  agrees('first temperature', onDevice.first.fields.T[0], onHost.first.fields.T[0], 1e-4);
  holds('last pressures', relativeL1(onDevice.fields.p, onHost.fields.p), 1e-3);
});
