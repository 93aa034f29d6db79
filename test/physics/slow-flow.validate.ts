import { test } from 'vitest';
import { agrees, nears, using } from '../support/run.js';
import { coefficients, slowCylinder } from '../support/slow-flow.js';

test.each([
  [0.02, 'gpu', 0.36, 0.1],
  [0.02, 'cpu', 0.36, 0.1],
  [0.01, 'gpu', 0.5, 0.15],
  [0.05, 'gpu', 0.144, 0.15],
])(
  'a cylinder at Mach %s has the pressure of potential flow, on the %s',
  async (mach, engine, end, limit) => {
    const { nose, lowest, cd } = await coefficients(slowCylinder(mach, 10, end), engine);
    nears('Cp at the nose', nose, 1, limit);
    nears('least Cp', lowest, -3, 0.4);
    nears('cd', cd, 0, 0.2);
  },
);

test("20 Pa drive Bernoulli's flow through a contraction, from rest", async () => {
  const wall = Array.from({ length: 41 }, (_, k) => [k / 40, 0.3 + 0.1 * Math.cos((Math.PI * k) / 40)]);
  const settings = {
    mesh: { x: [-0.3, 1.3], y: [0, 0.4], cells: [48, 12] },
    states: { tank: { p: 1e5 + 20, T: 300 }, air: { p: 1e5, T: 300 } },
    initial: [{ state: 'air' }],
    bodies: [{ polygon: [...wall, [2, 0.2], [2, 1], [0, 1]] }],
    boundaries: { xMin: { reservoir: 'tank' }, xMax: { outflow: { p: 1e5 } } },
    sections: { exit: { x: 1.2 } },
    time: { end: 1.2 },
  };
  let last;
  await using('godunov').solve(settings, 'gpu', { onMeasures: (rows) => (last = rows.at(-1)) });
  agrees('mass flow', last.sections[0].massFlow, 0.2 * Math.sqrt(2 * 20 * 1.1612), 0.01);
});
