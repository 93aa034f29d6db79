import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadCase, loadGas, properties, statesFromEnergy } from '../../src/index.js';
import { gpu, most, off, relativeL1, solve, tube } from '../support/run.js';
import { gasFrom, molar, NASA9, nasaCard, SHOMATE } from '../support/species.js';

const R = 8.31446261815324;

/** T, and Cantera 3.2.0's cp, h and s for a mole. */
const NITROGEN = [
  [250, 29.109997151, -1401.9439439, 186.48025416],
  [700, 30.753649312, 11936.478913, 216.86487543],
  [3000, 37.027082613, 92712.462272, 266.88945514],
  [12000, 55.575816106, 473675.06284, 323.25866152],
];
const DIOXIDE = [
  [300, 37.217621149, -393456.54865, 214.01758225],
  [1000, 54.304689, -360123.39192, 269.30215633],
  [3000, 62.228433111, -240674.00933, 334.16751129],
];

const entry = (name, composition, model, { ranges, data }) =>
  `- ${JSON.stringify({ name, composition, thermo: { model, 'reference-pressure': '1 bar', 'temperature-ranges': ranges, data } })}\n`;
const CANTERA = `species:\n${entry('A', { N: 2 }, 'NASA9', NASA9)}${entry('B', { C: 1, O: 2 }, 'Shomate', SHOMATE)}`;
const inline = (fits) => loadGas({ eos: 'ideal', species: { A: { molarMass: 0.028, ...fits } }, moles: 'A' });

function misfit(gas, table) {
  return most(
    table.flatMap(([T, ...wanted]) =>
      molar(gas, T).map((value, k) => Math.abs(value - wanted[k]) / (wanted[0] * (k === 1 ? T : 1))),
    ),
  );
}

test.each([
  ['Cantera YAML', () => gasFrom(CANTERA, { moles: 'A' })],
  ['a THERMO NASA9 section', () => gasFrom(`THERMO NASA9\n${nasaCard('A')}END\n`, { moles: 'A' })],
  [
    "NASA's thermo.inp, among its reactants",
    () =>
      gasFrom(
        `thermo\n    200.00   1000.00   6000.00  20000.     9/09/04\n${nasaCard('B(L)', NASA9, 1)}END PRODUCTS\n${nasaCard('A,linear')}END REACTANTS\n`,
        { moles: 'A,linear' },
      ),
  ],
  ['the case itself', () => inline({ nasa9: NASA9 })],
])('a NASA9 fit from %s agrees with Cantera', (_source, gas) => {
  expect(misfit(gas(), NITROGEN)).toBeLessThan(1e-6);
});

test.each([
  ['Cantera YAML', () => gasFrom(CANTERA, { moles: 'B' })],
  ['the case itself', () => inline({ shomate: SHOMATE })],
])('a Shomate fit from %s agrees with Cantera', (_source, gas) => {
  expect(misfit(gas(), DIOXIDE.slice(0, 2))).toBeLessThan(1e-8);
  // The two fits miss each other by 3 J/mol, which joining them takes out.
  expect(misfit(gas(), DIOXIDE)).toBeLessThan(1e-4);
});

test('constant-cp agrees with Cantera, in the units of its file', () => {
  const gas = gasFrom(
    `units: {energy: cal, quantity: mol, mass: g, length: cm}
species:
- name: A
  composition: {Ar: 1}
  thermo: {model: constant-cp, T0: 1000, h0: 9.22 kcal/mol, s0: -3.02, cp0: 5.95, reference-pressure: 2e5}`,
    { moles: 'A' },
  );
  expect(misfit(gas, [[400, 24.8948, 23639.6, -35.446554512 + R * Math.LN2]])).toBeLessThan(1e-9);
});

test('below its range a fit with inverse terms keeps its last heat capacity', () => {
  const gas = inline({ nasa9: NASA9 });
  expect(molar(gas, 20)[0]).toBeCloseTo(molar(gas, 200.000001)[0], 6);
});

test('cv is the slope of the energy, which gives T back, alone or mixed with NASA7 species', () => {
  const amounts = fc.record({ A: fc.nat(3), B: fc.integer({ min: 1, max: 3 }), H2O: fc.nat(3) });
  fc.assert(
    fc.property(amounts, fc.integer({ min: 30, max: 25000 }), (moles, whole) => {
      const [gas, T] = [gasFrom(CANTERA, { moles }), whole + 0.5];
      const { e, cv } = gas.state(1, T);
      expect(off((gas.state(1, T + 0.1).e - gas.state(1, T - 0.1).e) / 0.2, cv)).toBeLessThan(1e-6);
      expect(off(properties(gas, { rho: 1, e }).T, T)).toBeLessThan(1e-8);
    }),
    { seed: 9, numRuns: 50 },
  );
});

test.each(['A', 'B'])('the shader finds T and c of %s from 50 to 24,000 K', async (moles) => {
  const gas = gasFrom(CANTERA, { moles });
  const states = Array.from({ length: 300 }, (_, k) => gas.state(1, 50 * 480 ** (k / 299)));
  const [rho, e] = ['rho', 'e'].map((name) => states.map((state) => state[name]));
  const found = await statesFromEnergy(gas, rho, e, { device: await gpu() });
  expect(most(states.flatMap(({ T, c }, k) => [off(found.T[k], T), off(found.c[k], c)]))).toBeLessThan(3e-5);
});

test('only a gas with inverse terms has them in its shader', () => {
  const has = (gas) => gas.shader().constants.INVERSE_TERMS;
  const linear = inline({ nasa9: { ranges: [200, 6000], data: [[0, 0, 3, 1e-3, 0, 0, 0, 0, 0]] } });
  expect([gasFrom(CANTERA, { moles: 'air' }), linear, inline({ nasa9: NASA9 })].map(has)).toEqual([
    false,
    false,
    true,
  ]);
});

describe('in a run', () => {
  const caseFor = (scheme) =>
    loadCase(
      tube({ p: 3e5, T: 12000, moles: 'A' }, { p: 1e5, T: 1000, moles: 'B' }, 2e-5, {
        cells: 60,
        gas: { eos: 'ideal', speciesFile: 'gas.yaml' },
        solver: { scheme },
        boundaries: {},
      }),
      { readFile: () => CANTERA },
    );
  const sound = ([T, cp], molarMass) => Math.sqrt((cp * R * T) / (cp - R) / molarMass);

  test.each(['godunov', 'flic', 'implicit'])(
    '%s has the sound speeds of Cantera on both engines',
    async (scheme) => {
      const runs = [await solve(caseFor(scheme), 'cpu'), await solve(caseFor(scheme), 'gpu')];
      for (const { fields } of runs) {
        expect(off(fields.c[0], sound(NITROGEN[3], 0.028014))).toBeLessThan(1e-4);
        expect(off(fields.c[59], sound(DIOXIDE[1], 0.044009))).toBeLessThan(1e-4);
      }
      for (const name of ['p', 'T'])
        expect(relativeL1(runs[1].fields[name], runs[0].fields[name])).toBeLessThan(1e-4);
    },
  );

  test('the resolved case needs no file, and keeps every bit', () => {
    const input = caseFor('godunov');
    const again = loadCase(JSON.stringify(input.settings));
    expect(again.settings).toEqual(input.settings);
    expect(again.medium.parts).toEqual(input.medium.parts);
  });
});
