import { range } from 'd3-array';
import { describe, test } from 'vitest';
import { againstLarger, AIR, FLOWS } from '../support/open-sides.js';
import { ALL_SOLVERS, ENGINES, holds, most, notes, off, SCHEMES, using } from '../support/run.js';

describe.each(ALL_SOLVERS.filter(([scheme, engine]) => scheme === 'godunov' || engine === 'gpu'))(
  'against a larger domain, under %s on the %s',
  (scheme, engine) => {
    test.each(Object.keys(FLOWS))('%s', async (name) => {
      const found = await againstLarger(FLOWS[name], scheme, engine);
      holds('mean difference in pressure', found.mean, 0.01);
      notes('largest difference in pressure', found.most);
    });
  },
);

describe.each(ENGINES)('the shock from a wedge leaves through the top, on the %s', (engine) => {
  test.each(['outflow', { farfield: 'stream' }])('which is %j', async (yMax) => {
    const settings = {
      mesh: { x: [-0.1, 1.9], y: [0, 0.5], cells: [160, 40] },
      states: { stream: { ...AIR, mach: 2 } },
      initial: [{ state: 'stream' }],
      bodies: [
        {
          polygon: [
            [0, 0],
            [2, 2 * Math.tan(Math.PI / 18)],
            [2, 0],
          ],
        },
      ],
      boundaries: { xMin: { inflow: 'stream' }, xMax: 'outflow', yMax },
      time: { end: 9e-3 },
    };
    const { p, open } = (await using('godunov').solve(settings, engine)).fields;
    const onWall = range(48, 160).map((i) => p[range(i, p.length, 160).find((cell) => open[cell] > 0)]);
    holds('pressure on the wall', most(onWall.map((found) => off(found, 1.7066 * AIR.p))), 0.01);
  });
});

test.each(SCHEMES)('under %s sound dies away along the axis between two open sides', async (scheme) => {
  const settings = {
    geometry: 'axisymmetric',
    mesh: { x: [0, 1], y: [0, 3], cells: [16, 16] },
    states: { air: AIR, pulse: { p: 1.03e5, T: 300 } },
    initial: [{ state: 'air' }, { state: 'pulse', circle: { center: [0.4, 1.2], radius: 0.25 } }],
    boundaries: { xMin: 'outflow', xMax: 'outflow', yMax: 'outflow' },
    time: { steps: 20_000 },
  };
  const { p } = (await using(scheme).solve(settings, 'cpu')).fields;
  holds('pressure, over the pulse', most(p.map((one) => Math.abs(one - AIR.p))) / 3000, 1e-3);
});
