// The applications in the FLIC paper (Gentry, Martin and Daly, 1966), against its findings and exact values.

import { expect, test } from 'vitest';
import { reflectedPressure } from '../support/exact.js';
import {
  agrees,
  builtIn,
  holds,
  least,
  mean,
  most,
  notes,
  paints,
  plots,
  solve,
  THOROUGH,
} from '../support/run.js';

/** One probe's pressure between two times, as `scale` sees it. */
function history(samples, probe, scale) {
  const all = samples.map(({ time, readings }) => ({ time, p: scale(readings[probe].p) }));
  const between = (from, to) => all.filter(({ time }) => time >= from && time <= to).map(({ p }) => p);
  plots(
    `probe ${probe}`,
    all.map(({ time }) => time),
    all.map(({ p }) => p),
  );
  return { between, when: (found) => all.find(({ p }) => found(p)).time };
}

test('the Z tunnel', async () => {
  const { samples, cells } = await solve(builtIn('z-tunnel'));
  const [corner, door] = [0, 1].map((probe) => history(samples, probe, (p) => p / 101325 - 1));
  expect(cells).toBe(1270);
  expect(reflectedPressure(1.4511) - 1).toBeCloseTo(3.784, 2);
  const peak = most(corner.between(0, 120e-6));
  holds('peak at point 1, atm', peak, 3.784, 3);
  holds('least of the level that follows', least(corner.between(120e-6, 400e-6)), 2.15, 1.85);
  holds('most of that level', most(corner.between(120e-6, 400e-6)), 2.15, 1.85);
  holds('point 2 passes 1 atm, us', 1e6 * door.when((p) => p > 1), 366, 346);
  notes('peak at point 2, atm', most(door.between(0, 1)));
  holds('peak at point 2 over that at point 1', most(door.between(0, 1)) / peak, 1.2, 1);
  holds('least at point 2 from 380 us on', least(door.between(380e-6, 1)), 3.784, 2.6);
});

test('shock on shock', async () => {
  const input = builtIn('shock-on-shock');
  const { rho, u, p, c } = input.states.get('shocked');
  expect([rho, u, p].map((value) => value.toFixed(5))).toEqual(['3.98961', '5.51045', '8.14970']);
  expect(u / c).toBeCloseTo(3.26, 2);
  const nose = history((await solve(input)).samples, 0, (pressure) => 1.4 * pressure);
  const arrival = nose.when((ratio) => ratio > 100);
  const dip = least(nose.between(arrival + 1 / 6.3, 11));
  agrees('pitot pressure before', mean(nose.between(7.9, 8)), 13.247, 0.03);
  agrees('peak', most(nose.between(8, 11)), 300.7, 0.08);
  holds('undershoot', dip, 140, 115);
  holds('scaled time of the undershoot', 6.3 * (nose.when((ratio) => ratio === dip) - arrival), 3.5, 2.4);
  agrees('pitot pressure after', mean(nose.between(10.9, 11)), 161.35, 0.03);
});

test.each([
  [1, 0.03],
  [2, 0.02],
])("the cone, on %s times the paper's mesh", async (times, limit) => {
  const input = builtIn('cone', `mesh.cells=[${52 * times}, ${48 * times}]`);
  const result = await solve(input);
  const { fields, x } = result;
  paints('Pressure round the cone', input, result, 'pressure');
  const midway = (k) => Math.abs(x[k % x.length] / Math.sqrt(3) - 0.5) < 1 / 8;
  agrees(
    'surface pressure',
    mean(fields.p.filter((_, k) => fields.open[k] > 0 && fields.open[k] < 1 && midway(k))),
    2.2144,
    limit,
  );
});

test.runIf(THOROUGH)(
  'figure 5: viscosity widens the bow shock and heats the face, but leaves its pressure',
  async () => {
    const input = builtIn('blunt-cylinder');
    const [without, withIt] = [
      await solve(builtIn('blunt-cylinder', 'solver.viscosity.B=0')),
      await solve(input),
    ];
    paints('Pressure with B = 0', input, without, 'pressure');
    paints('Pressure with B = 0.5', input, withIt, 'pressure');
    expect(without.warnings.join()).toMatch(/stability limit/);
    expect(withIt.warnings).toEqual([]);
    const nose = ({ samples }) => samples.at(-1).readings[0];
    const steepest = ({ fields: { p } }) => most(p.slice(1, 50).map((value, i) => value - p[i]));
    agrees('pitot pressure, B = 0', 1.4 * nose(without).p, 13.247, 0.03);
    agrees('pitot pressure, B = 0.5', 1.4 * nose(withIt).p, 13.247, 0.03);
    expect(steepest(withIt)).toBeLessThan(0.8 * steepest(without));
    expect(nose(withIt).e).toBeGreaterThan(nose(without).e);
  },
);
