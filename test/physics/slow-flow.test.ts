import { expect, test } from 'vitest';
import { expectedMach } from '../../src/problem/expected-mach.js';
import { caseOf, ENGINES, holds, most, nears, using } from '../support/run.js';
import { coefficients, slowCylinder } from '../support/slow-flow.js';

const AIR = { p: 1e5, T: 300 };

test('a slow stream stagnates on a cylinder, on both engines, with a warning about its drag', async () => {
  const found = [];
  for (const engine of ENGINES) found.push(await coefficients(slowCylinder(0.05, 8, 0.07, 4), engine));
  for (const { nose, lowest, warnings } of found) {
    nears('Cp at the nose', nose, 1, 0.15);
    nears('least Cp', lowest, -3, 0.4);
    expect(warnings.join()).toMatch(/bodies: at Mach 0.05 the drag is uncertain/);
  }
  nears('least Cp of the two engines', found[0].lowest, found[1].lowest, 0.01);
});

test('FLIC names the scheme for a slow stream', async () => {
  const { warnings } = await using('flic').solve({ ...slowCylinder(0.02, 2, 1), time: { steps: 1 } }, 'cpu');
  expect(warnings.join()).toMatch(/at Mach 0.02 .* Set solver.scheme to godunov/);
});

test('the expected Mach number comes from the states in use, and from differences in pressure', () => {
  const stream = slowCylinder(0.02, 2, 1);
  const spare = { ...stream.states, spare: { p: 1e7, T: 300, mach: 3 } };
  expect(expectedMach(caseOf({ ...stream, states: spare }))).toBeCloseTo(0.02, 9);
  const boundaries = { xMin: { reservoir: 'stream' }, xMax: { outflow: { p: 1e5 - 70 } } };
  const driven = { ...stream, states: { stream: AIR }, boundaries, reference: undefined };
  expect(expectedMach(caseOf(driven))).toBeCloseTo(Math.sqrt(1e-3), 9);
});

test.each([
  [14, 14],
  [40, 5],
])('faint sound dies away among crevices, on %s by %s cells', async (...cells) => {
  const settings = {
    geometry: 'axisymmetric',
    mesh: { x: [0, 1], y: [0, 1], cells },
    states: { air: AIR, pulse: { p: 1e5 + 0.1, T: 300 } },
    initial: [{ state: 'air' }, { state: 'pulse', circle: { center: [0.2, 0.25], radius: 0.25 } }],
    bodies: [
      { circle: { center: [0.5, 0.13], radius: 0.2 } },
      {
        polygon: [
          [0.46, 0.72],
          [0.22, 0.38],
          [0.68, 0.83],
        ],
      },
      {
        polygon: [
          [1.23, 0.38],
          [0.82, 0.83],
          [0.33, 0.05],
        ],
      },
    ],
    time: { steps: 2000 },
  };
  const { u, v, open } = (await using('godunov').solve(settings, 'cpu')).fields;
  const speeds = u.map((_, cell) => (open[cell] > 0 ? Math.hypot(u[cell], v[cell]) : 0));
  holds("speed, over the pulse's", most(speeds) / (0.1 / 403), 0.1);
});
