import { describe, expect, test } from 'vitest';
import { againstLarger, AIR, behind, FLOWS, leavingShock, SHOCK_ALONG } from '../support/open-sides.js';
import {
  agrees,
  ALL_SOLVERS,
  ENGINES,
  holds,
  most,
  off,
  relativeL1,
  SCHEMES,
  some,
  using,
} from '../support/run.js';

/** The most that a cell's pressure differs from that of the bottom cell in its column. */
const bend = ({ fields: { p } }, columns) => most(p.map((value, cell) => off(value, p[cell % columns])));

describe.each(some(ALL_SOLVERS, 0, 3))('a plain outflow under %s on the %s', (scheme, engine) => {
  const { solve, start } = using(scheme);

  test.each(some([1.1, 1.5, 1.8, 3, 10], 1, 3))('lets a Mach %s shock leave with no echo', async (mach) => {
    const found = await againstLarger({ ...leavingShock(mach), beyond: { xMax: 100 } }, scheme, engine);
    holds('echo', found.most, 0.01);
  });

  test('and a subsonic inflow let the two halves of a pulse leave', async () => {
    const settings = {
      mesh: { x: [0, 1], y: [0, 1], cells: [100, 1] },
      states: { air: { ...AIR, u: 100 }, pulse: { p: 1.1e5, T: 308.3, u: 100 } },
      initial: [{ state: 'air' }, { state: 'pulse', box: { x: [0.2, 0.5] } }],
      boundaries: { xMin: { inflow: 'air' }, xMax: 'outflow' },
      time: { end: 1.7e-3 },
      beyond: { xMin: 50, xMax: 50 },
    };
    holds('echo, over the pulse', (await againstLarger(settings, scheme, engine)).most / 0.1, 0.02);
  });

  test('returns to the pressure of the air after a blast', async () => {
    const { geometry, states, initial, boundaries } = FLOWS['a spherical blast leaves, and draws air back'];
    const settings = { geometry, states, initial, boundaries, mesh: { x: [0, 3], cells: [40, 1] } };
    const { fields } = await solve({ ...settings, time: { end: 0.06 } }, engine);
    holds('pressure', most(fields.p.map((p) => off(p, AIR.p))), 1e-3);
  });

  test('holds a subsonic stream past a block', async () => {
    const settings = {
      mesh: { x: [0, 3], y: [0, 1], cells: [36, 12] },
      states: { stream: { ...AIR, mach: 0.3 } },
      initial: [{ state: 'stream' }],
      boundaries: { xMin: { inflow: 'stream' }, xMax: 'outflow', yMax: 'outflow' },
      bodies: [{ box: { x: [1, 1.25], y: [0, 0.25] } }],
      probes: { far: [2.9, 0.9] },
      time: { end: 0.2 },
    };
    const far = async (mesh) => (await solve({ ...settings, mesh }, engine)).samples.at(-1).readings[0];
    const { p, u } = await far(settings.mesh);
    agrees('pressure', p, AIR.p, 0.03);
    // FLIC's thick wake speeds up the gas above it, however far off the side is.
    const wanted = scheme === 'flic' ? (await far({ x: [0, 3], y: [0, 5], cells: [36, 60] })).u : 104.2;
    agrees('speed', u, wanted, 0.03);
  });

  test.each(some(['planar', 'axisymmetric'], 0))('keeps a %s shock along it plane', async (geometry) => {
    // In single precision the rings round differently, so the surroundings stop following them and take their own steps.
    const limit = engine === 'gpu' && geometry === 'axisymmetric' ? 1e-3 : 1e-4;
    for (const end of [2.5e-3, 6e-3])
      holds('bend', bend(await solve({ ...SHOCK_ALONG, geometry, time: { end } }, engine), 40), limit);
  });

  test('keeps a burst into near vacuum plane, which starts from its exact solution', async () => {
    const settings = {
      mesh: { x: [0, 1], y: [0, 0.1], cells: [80, 8] },
      states: { tank: { p: 1e6, T: 300 }, thin: { p: 1, T: 300 } },
      initial: [{ state: 'thin' }, { state: 'tank', box: { x: [0, 0.3] } }],
      boundaries: { yMax: 'outflow' },
      time: { end: 3e-4 },
    };
    holds('bend', bend(await solve(settings, engine), 80), 1e-4);
  });

  test('leaves a stream along a slanted wall as it is', async () => {
    const wall = [
      [-1, -0.19],
      [9, 2.81],
      [9, -9],
      [-1, -9],
    ];
    const settings = {
      ...SHOCK_ALONG,
      states: { air: { ...AIR, u: 100, v: 30 } },
      bodies: [{ polygon: wall }],
      boundaries: { xMin: 'outflow', xMax: 'outflow', yMax: 'outflow' },
    };
    const { fields } = await solve(settings, engine);
    holds('pressure', most(fields.p.filter((_, k) => fields.open[k] > 0).map((p) => off(p, AIR.p))), 1e-5);
  });

  test('goes on from a saved state to the same bits, and from one that has no surroundings', async () => {
    const blocked = FLOWS['a shock along the top passes a block'];
    const run = async (settings, change) => {
      const first = await start(settings, engine);
      await first.advance({ steps: 41 });
      const saved = await first.save();
      await first.advance();
      const second = await start(settings, engine, {
        saved: { ...saved, solver: { ...saved.solver, ...change } },
      });
      await second.advance();
      const results = [await first.snapshot(), await second.snapshot()];
      for (const simulation of [first, second]) simulation.destroy();
      return results;
    };
    const [whole, resumed] = await run({ ...SHOCK_ALONG, bodies: blocked.bodies }, {});
    expect(resumed.fields.p).toEqual(whole.fields.p);
    holds('bend', bend((await run(SHOCK_ALONG, { surroundings: undefined }))[1], 40), 1e-4);
  });
});

test('gas that flows back is that of the surroundings, at their pressure', async () => {
  const settings = {
    gas: { eos: 'ideal', moles: 'N2' },
    mesh: { x: [0, 1], cells: [50, 1] },
    states: { air: AIR, thin: { p: 0.7e5, T: 300, moles: 'He' } },
    initial: [{ state: 'air' }, { state: 'thin', box: { x: [0, 0.96] } }],
    boundaries: { xMax: 'outflow' },
    time: { end: 0.03 },
  };
  for (const engine of some(ENGINES, 1)) {
    const { fields } = await using('godunov').solve(settings, engine);
    holds('pressure', most(fields.p.map((p) => off(p, AIR.p))), 2e-3);
    agrees('density at the side', fields.rho[49], 1.123, 0.01);
  }
});

test.each(some(ENGINES, 0))(
  'on the %s, open sides near a wing leave it the lift that it has in a larger domain',
  async (engine) => {
    const lift = async (reach) => {
      const settings = {
        mesh: { x: [-2, 2.5], y: [-reach, reach], cells: [45, 20 * reach] },
        states: { wind: { ...AIR, mach: 0.4 } },
        initial: [{ state: 'wind' }],
        boundaries: { xMin: { inflow: 'wind' }, xMax: 'outflow', yMin: 'outflow', yMax: 'outflow' },
        bodies: [
          {
            polygon: [
              [-0.5, 0.034],
              [0.5, -0.036],
              [0.5, -0.034],
              [-0.5, 0.036],
            ],
          },
        ],
        time: { end: 0.12 },
      };
      let last;
      await using('godunov').solve(settings, engine, { onMeasures: (rows) => (last = rows.at(-1) ?? last) });
      return last.forces[0].fy;
    };
    agrees('lift', await lift(2), await lift(5), 0.08);
  },
);

test('a spherical blast does not feel the side', async () => {
  const found = await againstLarger(FLOWS['a spherical blast leaves, and draws air back'], 'godunov', 'cpu');
  holds('most', found.most, 0.01);
});

test.each(some(SCHEMES, 1))(
  'under %s the engines agree at open sides, and in what crosses them',
  async (scheme) => {
    const settings = {
      ...SHOCK_ALONG,
      bodies: [
        { circle: { center: [1.93, 0.2], radius: 0.13 } },
        { circle: { center: [0.6, 0.1], radius: 0.2 } },
      ],
      sections: { inlet: { x: 0 }, exit: { x: 2 }, top: { y: 0.6 } },
      time: { steps: 200 },
    };
    const [found, wanted] = await Promise.all(
      ENGINES.map(async (engine) => {
        const rows = [];
        const result = await using(scheme).solve(settings, engine, {
          onMeasures: (more) => rows.push(...more),
        });
        const net = rows.map(
          ({ sections: [inlet, exit, top] }) => inlet.massFlow - exit.massFlow - top.massFlow,
        );
        const gained = net.reduce(
          (sum, flow, k) => sum + (k > 0 ? flow * (rows[k].time - rows[k - 1].time) : 0),
          0,
        );
        agrees('mass gained', gained, result.totals.mass - result.first.totals.mass, 1e-4);
        return result.fields;
      }),
    );
    for (const name of ['rho', 'u', 'p']) holds(name, relativeL1(found[name], wanted[name]), 1e-4);
  },
);

test('an open side between two walls hears of a blast no sooner than sound does', async () => {
  const settings = {
    mesh: { x: [0, 4], y: [0, 0.5], cells: [64, 8] },
    states: { air: AIR, burst: { p: 3e5, T: 300 } },
    initial: [{ state: 'air' }, { state: 'burst', circle: { center: [0.3, 0.2], radius: 0.15 } }],
    boundaries: { yMax: 'outflow' },
    time: { end: 3e-3 },
  };
  const { p } = (await using('godunov').solve(settings, 'cpu')).fields;
  holds('pressure far ahead', most(p.filter((_, k) => k % 64 > 40).map((one) => off(one, AIR.p))), 1e-6);
});

test('extrapolate copies the last cell, and so echoes', async () => {
  const boundaries = { xMin: { inflow: 'shocked' }, xMax: 'extrapolate' };
  const { fields } = await using('godunov').solve(leavingShock(1.5, { boundaries }), 'cpu');
  holds('echo', most(fields.p.map((p) => off(p, 245833))), 0.03, 0.01);
});

test.each(SCHEMES)('under %s a far field may meet gas with almost no pressure', async (scheme) => {
  const settings = {
    ...SHOCK_ALONG,
    states: { air: { rho: 1, p: 1e-6 }, shocked: behind(800) },
    boundaries: { ...SHOCK_ALONG.boundaries, yMax: { farfield: 'shocked' } },
    time: { steps: 30 },
  };
  expect((await using(scheme).solve(settings, 'cpu')).steps).toBe(30);
});
