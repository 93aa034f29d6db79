// When a state is said to lie where its model is poor. The reference figures are CoolProp's.

import { expect, test } from 'vitest';
import { loadCase, loadGas, properties } from '../../src/index.js';

const warningsOf = (gas, state) =>
  loadCase({
    mesh: { x: [0, 1], cells: [2, 1] },
    gas,
    states: { one: state, other: state },
    initial: [{ state: 'one' }],
    time: { steps: 1 },
  }).warnings;

test.each([
  ['CO2', 305, 75e5, 39],
  ['CO2', 310, 90e5, 17],
  ['N2', 130, 40e5, 19],
  ['decane', 630, 25e5, 26],
])(
  '%s at %d K and %d Pa is near its critical point, and the warning covers its %d%%',
  (moles, T, p, error) => {
    const warnings = warningsOf({ eos: 'peng-robinson', moles }, { T: `${T} K`, p });
    expect(warnings).toHaveLength(1);
    const [least, most] = /sound speed to be off by (\d+) to (\d+)%/.exec(warnings[0]).slice(1).map(Number);
    expect([least <= error, error <= most]).toEqual([true, true]);
  },
);

test('so is a mixture, but not a gas that is hot, thin or ideal', () => {
  const near = { T: 300, p: 72e5 };
  expect(warningsOf({ eos: 'soave-redlich-kwong', moles: { CO2: 97, N2: 3 } }, near)).toEqual([
    expect.stringMatching(/critical point .*as one fluid/),
  ]);
  expect(warningsOf({ eos: 'ideal', moles: 'CO2' }, near)).toEqual([]);
  for (const state of [
    { T: 400, p: 75e5 },
    { T: 305, p: 40e5 },
  ])
    expect(warningsOf({ eos: 'peng-robinson', moles: 'CO2' }, state)).toEqual([]);
});

test.each([
  ['H2', 20, 2.5],
  ['H2', 75, 2.5665],
  ['H2', 100, 2.7147],
  ['H2', 150, 3.053],
  ['N2', 70, 3.5003],
  ['air', 70, 3.5 - 0.0092],
  ['He', 3, 2.5],
])('%s at %d K has its true heat capacity, and no warning', (moles, T, cp) => {
  const gas = loadGas({ eos: 'ideal', moles });
  expect(Math.abs(properties(gas, { T, p: 1e3 }).cp / gas.gasConstant / cp - 1)).toBeLessThan(0.015);
  expect(warningsOf({ eos: 'ideal', moles }, { T: `${T} K`, p: 1e4 })).toEqual([]);
});

test.each([
  ['CO2', 150],
  ['O2', 60],
])('%s at %d K does not', (moles, T) => {
  expect(warningsOf({ eos: 'ideal', moles }, { T: `${T} K`, p: 1e4 })[0]).toMatch(/are extrapolated/);
});

test('hydrogen counts its energy from where the checkpoints of the first release do', () => {
  const { energyZero, gasConstant } = loadGas({ eos: 'ideal', moles: 'H2' });
  expect(energyZero / gasConstant).toBeCloseTo(-919.4840875, 6);
});
