// A contact that drifts with a uniform stream is an exact solution: its pressure and velocity stay as they were.

import { describe, expect, test } from 'vitest';
import { loadCase } from '../../src/index.js';
import { readInput } from '../../src/node/case-file.js';
import { runCase } from '../../src/node/index.js';
import { scratch } from '../support/folders.js';
import { agrees, ALL_SOLVERS, holds, most, NITROGEN, off, SCHEMES, using } from '../support/run.js';

const PERIODIC = { xMin: 'periodic', xMax: 'periodic' };

const drifting = (gas, stream, around, within, rest = {}) => ({
  mesh: { x: [0, 1], cells: [150, 1] },
  gas,
  states: { around: { ...stream, ...around }, within: { ...stream, ...within } },
  initial: [{ state: 'around' }, { state: 'within', box: { x: [0.25, 0.75] } }],
  boundaries: PERIODIC,
  time: { end: 4e-3 },
  ...rest,
});

const transcritical = (rest) => drifting(NITROGEN, { p: 5e6, u: 100 }, { T: 300 }, { T: '100 K' }, rest);

const unevenness = ({ fields }, name, value) =>
  most(fields[name].map((found, k) => (fields.open[k] > 0 ? off(found, value) : 0)));

test.each(ALL_SOLVERS)(
  'a transcritical contact within a cell stays level: %s, %s',
  async (scheme, engine) => {
    const last = await using(scheme).solve(transcritical(), engine);
    holds('pressure at the start', unevenness(last.first, 'p', 5e6), 1e-4);
    holds('pressure', unevenness(last, 'p', 5e6), 5e-3);
    holds('velocity', unevenness(last, 'u', 100), 5e-3);
    agrees('energy added', last.totals.energyAdded, last.totals.energy - last.first.totals.energy, 1e-3);
    expect(last.warnings).toEqual([expect.stringMatching(/is a liquid/)]);
  },
);

describe.each(SCHEMES)('%s', (scheme) => {
  const { solve } = using(scheme);

  test('a slow contact of one ideal gas stays level', async () => {
    const rest = { mesh: { x: [0, 1], cells: [50, 1] }, time: { end: 0.02 } };
    const air = { eos: 'ideal', moles: 'air' };
    const last = await solve(drifting(air, { p: 1e5, u: 10 }, { T: 300 }, { T: 2500 }, rest), 'cpu');
    holds('pressure', unevenness(last, 'p', 1e5), 2e-3);
  });

  test('a round contact stays level beside cut and merged cells', async () => {
    const settings = drifting(
      { eos: 'ideal' },
      { p: 1e5, v: 100 },
      { moles: 'N2', T: 900 },
      { moles: 'He', T: 300 },
      {
        mesh: { x: [0, 0.4], y: [0, 1], cells: [8, 20] },
        bodies: [{ box: { x: [-1, 0.094], y: [-1, 2] } }],
        initial: [{ state: 'around' }, { state: 'within', circle: { center: [0.1, 0.5], radius: 0.21 } }],
        boundaries: { yMin: 'periodic', yMax: 'periodic' },
        time: { end: 1e-3 },
      },
    );
    const last = await solve(settings, 'cpu');
    holds('pressure at the start', unevenness(last.first, 'p', 1e5), 2e-4);
    holds('pressure', unevenness(last, 'p', 1e5), 2e-3);
    expect(last.warnings).toEqual([]);
  });
});

test('a contact is level when it is laid on another mesh', async () => {
  const out = scratch();
  const earlier = transcritical({ time: { steps: 4 }, output: { frames: 0 } });
  await runCase(loadCase(earlier), { out, engine: 'cpu' });
  const settings = { ...earlier, mesh: { x: [0, 1], cells: [37, 1] }, initial: [{ from: out }] };
  const { first } = await using('godunov').solve(loadCase(settings, { readFile: readInput }), 'cpu');
  holds('pressure', unevenness(first, 'p', 5e6), 1e-3);
});

test('a diaphragm within a cell keeps its energy', async () => {
  const energy = async (cells) => {
    const rest = { mesh: { x: [0, 1], cells: [cells, 1] }, time: { steps: 1 } };
    const settings = drifting(
      { eos: 'ideal', moles: 'air' },
      {},
      { p: 1e5, T: 300 },
      { p: 1e7, T: 3000 },
      rest,
    );
    return (await using('godunov').solve(settings, 'cpu')).first.totals.energy;
  };
  agrees('energy', await energy(10), await energy(12), 1e-12);
});
