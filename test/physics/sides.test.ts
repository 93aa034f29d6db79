import { describe, expect, test } from 'vitest';
import { isentrope, nozzle } from '../../src/index.js';
import {
  agrees,
  caseOf,
  holds,
  most,
  off,
  relativeL1,
  SCHEMES,
  SOLVERS,
  some,
  THOROUGH,
  tube,
  using,
} from '../support/run.js';

const TANK = { p: 1e6, T: 300 };
const HYDROGEN = { eos: 'peng-robinson', moles: 'H2' };

/** A smooth duct whose ends have twice the area of its throat, which is 1. */
function duct(tank, back, cells, rest = {}) {
  const wall = Array.from({ length: 201 }, (_, k) => [
    k / 100 - 1,
    1.5 - Math.cos(Math.PI * (k / 100 - 1)) / 2,
  ]);
  return {
    mesh: { x: [-1, 1], y: [0, 2], cells: [cells, 1] },
    states: { tank },
    initial: [{ state: 'tank' }],
    boundaries: { xMin: { reservoir: 'tank' }, xMax: { outflow: { p: back } } },
    bodies: [{ polygon: [...wall, [1, 3], [-1, 3]] }],
    sections: { inlet: { x: -1 }, throat: { x: 0 }, exit: { x: 1 } },
    time: { steady: 2e-4 },
    ...rest,
  };
}

describe.each(some(SOLVERS, 0, 1))('%s, %s', (scheme, engine) => {
  const { solve, its } = using(scheme);
  const steady = async (settings) => {
    let last;
    const result = await solve(settings, engine, { onMeasures: (rows) => (last = rows.at(-1)) });
    const { gas, p, T } = caseOf(settings).states.get('tank');
    const exact = nozzle(gas, { p, T }, { areaRatio: 2, backPressure: settings.boundaries.xMax.outflow.p });
    expect(result.warnings.join()).not.toMatch(/not steady/);
    return { ...result, exact, sections: last.sections };
  };
  // FLIC is first order, and needs the finer mesh.
  const [cells, limit] = [its(1600, 100), 0.005];

  test.runIf(scheme === 'godunov' || (THOROUGH && engine === 'gpu')).each([
    ['a perfect gas', TANK, {}],
    ['hydrogen at 700 bar', { p: 7e7, T: 500 }, { gas: HYDROGEN }],
  ])('a nozzle chokes with the flow and the thrust of theory, for %s', async (_name, tank, rest) => {
    const { sections, exact } = await steady(duct(tank, 0.01 * tank.p, cells, rest));
    holds('mass flow', most(sections.map(({ massFlow }) => off(massFlow, exact.massFlux))), limit);
    agrees('inlet against exit', sections[0].massFlow, sections[2].massFlow, 1e-3);
    agrees('thrust', sections[2].thrust, exact.vacuumThrust, limit);
  });

  test.runIf(THOROUGH || scheme === 'godunov')('a back pressure puts a shock in the bell', async () => {
    const { fields, exact, x } = await steady(duct(TANK, 7.5e5, 200, { time: { steady: 1e-3 } }));
    const place = Math.acos(3 - 2 * exact.shock.areaRatio) / Math.PI;
    agrees('exit pressure', fields.p[199], 7.5e5, 1e-3);
    holds('place of the shock', Math.abs(x[fields.u.findLastIndex((u, k) => u > fields.c[k])] - place), 0.03);
  });

  test('a pipe from a reservoir chokes at the mass flux of its isentrope', async () => {
    const tank = { p: 7e7, T: 400 };
    const settings = {
      ...tube(tank, { p: 1e5, T: 300 }, 2e-3, { at: 0.5, cells: 50, gas: HYDROGEN }),
      initial: [{ state: 'right' }],
      boundaries: { xMin: { reservoir: 'left' }, xMax: { outflow: { p: 1e5 } } },
      time: { end: 0.02 },
    };
    const { fields } = await solve(settings, engine);
    const { throat } = isentrope(caseOf(settings).states.get('left').gas, tank);
    agrees('mass flux', fields.rho[25] * fields.u[25], throat.massFlux, 0.01);
  });

  test('a tank empties to the back pressure, and gas flows back into a reservoir', async () => {
    const run = (xMax) =>
      solve(
        {
          ...tube(TANK, { p: 5e5, T: 300 }, 1, { cells: 6 }),
          initial: [{ state: 'left' }],
          boundaries: { xMax },
        },
        engine,
      );
    for (const side of [{ outflow: { p: 5e5 } }, { reservoir: 'right' }])
      holds('pressure', most((await run(side)).fields.p.map((p) => off(p, 5e5))), 0.02);
  });

  test.each([
    ['sound', 1.01, 0.01],
    ['a shock', 4, 0.06],
  ])('a far field lets %s leave', async (_name, p, limit) => {
    const still = { rho: 1, p: 1 };
    const { fields } = await solve(
      {
        ...tube({ rho: p ** (1 / 1.4), p }, still, 1.5, { cells: 200 }),
        initial: [{ state: 'right' }, { state: 'left', box: { x: [0.4, 0.6] } }],
        boundaries: { xMin: { farfield: 'right' }, xMax: { farfield: 'right' } },
      },
      engine,
    );
    holds(
      'what is left, over the pulse',
      most(fields.p.map((value) => Math.abs(value - 1))) / (p - 1),
      limit,
    );
  });
});

test.each(SCHEMES)(
  'under %s the engines agree at every characteristic boundary, with all that is measured',
  async (scheme) => {
    const settings = {
      geometry: 'planar',
      mesh: { x: [0, 1], y: [0, 0.7], cells: [37, 29] },
      gas: { eos: 'peng-robinson' },
      states: {
        air: { p: 2e6, T: 500, moles: 'N2', u: 60, v: -20 },
        tank: { p: 5e6, T: 600, moles: 'CO2' },
        hot: { p: 9e6, T: 900, moles: 'N2' },
      },
      initial: [{ state: 'air' }, { state: 'hot', circle: { center: [0.7, 0.4], radius: 0.15 } }],
      boundaries: {
        xMin: { reservoir: 'tank' },
        xMax: { outflow: { p: 1.5e6 } },
        yMin: { farfield: 'air' },
        yMax: { farfield: 'air' },
      },
      bodies: [{ circle: { center: [0.1, 0.05], radius: 0.17 } }],
      sections: { across: { x: 0.51 }, along: { y: 0.7, x: [0.2, 0.9] } },
      lines: { slant: { from: [0, 0], to: [1, 0.7] } },
      output: { peaks: true },
      time: { steps: 101 },
    };
    const [found, wanted] = await Promise.all(
      ['gpu', 'cpu'].map(async (engine) => {
        const rows = [];
        const { fields } = await using(scheme).solve(settings, engine, {
          onMeasures: (more) => rows.push(...more),
        });
        return {
          ...fields,
          times: rows.map(({ time }) => time),
          forces: rows.flatMap(({ forces: [{ fx, fy }] }) => [fx, fy]),
          flows: rows.flatMap(({ sections }) => sections.map(({ massFlow }) => massFlow)),
          thrusts: rows.flatMap(({ sections }) => sections.map(({ thrust }) => thrust)),
          line: rows.at(-1).lines[0].values,
        };
      }),
    );
    expect(found.times).toHaveLength(102);
    for (const name of [
      'rho',
      'u',
      'v',
      'p',
      'peakPressure',
      'impulse',
      'times',
      'forces',
      'flows',
      'thrusts',
      'line',
    ])
      holds(name, relativeL1(found[name], wanted[name]), 1e-4);
  },
);
