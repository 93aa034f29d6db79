import { describe, expect, test } from 'vitest';
import { loadCase, loadGas, properties } from '../../src/index.js';
import { card } from '../support/species.js';
import { caseOf, off, tube } from '../support/run.js';

const R = 8.31446261815324;

const CHEMKIN = `THERMO ALL\n 300.0 1000.0 5000.0\n! made up\n${card('AR', 'AR  1', 2.6)}${card('NO', 'N   1O   1', 3.6)}${card('CH2(S)', 'C   1H   2', 4.1, 1478)}${card('C(GR)', 'C   1', 3, 1000, 'S')}END\n`;

const CANTERA = `units: {length: cm, quantity: mol}
phases:
- {name: any, thermo: Peng-Robinson}
species:
- name: XY
  composition: {C: 1, O: 2}
  thermo:
    model: NASA7
    temperature-ranges: [200.0, 3000.0]
    data:
    - [4.5, 0, 0, 0, 0, -1.0e+04, 1]
  equation-of-state:
  - {model: Peng-Robinson, a: 4.0E+11, b: 27, acentric-factor: 0.2}
  - {model: Redlich-Kwong, a: 6.5e7 bar*cm^6/mol^2*K^0.5, b: 0.03 m^3/kmol}
- name: N2
  critical-parameters: {critical-temperature: 128, critical-pressure: 3.5e6, acentric-factor: 0.04}
- name: Z9
  composition: {Ar: 1}
  thermo: {model: piecewise-Gibbs}
reactions:
- equation: XY <=> XY
`;

const load = (content, gas, file = 'therm.dat') =>
  loadGas({ eos: 'ideal', speciesFile: file, ...gas }, { readFile: () => content });
const molarCp = (gas, T) => properties(gas, { T, p: 1e5 }).cp * gas.molarMass;

describe('a CHEMKIN file', () => {
  test.each([
    ['as it is', CHEMKIN],
    ['with CRLF and a byte-order mark', `\uFEFF${CHEMKIN.replaceAll('\n', '\r\n')}`],
    ['inside a mechanism', `ELEMENTS\nC H\nEND\nSPECIES\nAR\nEND\n${CHEMKIN}REACTIONS\nEND\n`],
    [
      'without its header or line numbers',
      CHEMKIN.split('\n')
        .slice(3)
        .map((line) => line.slice(0, 79))
        .join('\n'),
    ],
    ['indented, as from a page', CHEMKIN.replace(/^/gm, '    ')],
    ['under a title', `Thermodynamic data of 2024\n${CHEMKIN.replace('THERMO ALL\n', '')}`],
    ['with Fortran doubles', CHEMKIN.replace(/E([-+])/g, 'D$1')],
  ])('%s', (_name, content) => {
    const gas = load(content, { moles: 'ch2(s)' });
    expect(gas.molarMass).toBeCloseTo(0.014027, 9);
    expect([molarCp(gas, 1400) / R, molarCp(gas, 1578) / R]).toEqual([
      expect.closeTo(4.1, 8),
      expect.closeTo(4.2, 8),
    ]);
  });

  test('lies over the built-in species, which keep their names and critical points', () => {
    const gas = load(CHEMKIN, { eos: 'peng-robinson', moles: { argon: 1 } });
    expect([
      gas.species,
      gas.criticalPoint().T,
      (properties(gas, { T: 300, p: 1 }).cp * gas.molarMass) / R,
    ]).toEqual([['Ar'], expect.closeTo(150.687, 8), expect.closeTo(2.6, 5)]);
    expect(load(CHEMKIN, { moles: { NO: 0.01, N2: 0.99 } }).species).toEqual(['NO', 'N2']);
  });

  test.each([
    [
      CHEMKIN,
      { eos: 'peng-robinson', moles: 'CH2(S)' },
      /^gas.moles: CH2\(S\) has no critical data, which Peng-Robinson needs/,
    ],
    [CHEMKIN, { moles: 'C(GR)' }, /^therm.dat:16: C\(GR\) is a liquid or a solid/],
    [CHEMKIN, { moles: 'CH2(T)' }, /not a known species. Supply .* Your own are CH2\(S\), C\(GR\)/],
    [
      CHEMKIN.replace('2.60000000E+00', '2.6OOOOOOOE+00'),
      { moles: 'Ar' },
      /^therm.dat:6: columns 31 to 45 should hold a coefficient of AR/,
    ],
    [
      CHEMKIN.replace('2.60000000E+00', '3.60000000E+00'),
      { moles: 'Ar' },
      /^therm.dat:4: AR has polynomials that do not meet at 1000 K/,
    ],
    [
      CHEMKIN.split('\n').toSpliced(4, 1).join('\n'),
      { moles: 'Ar' },
      /^therm.dat:5: is marked "3" in column 80/,
    ],
    [
      CHEMKIN.split('\n').slice(0, 9).join('\n'),
      { moles: 'NO' },
      /^therm.dat:8: "NO" has only 2 of its 4 lines/,
    ],
    ['', { moles: 'N2' }, /^therm.dat:1: holds no species/],
  ])('refusal %#', (content, gas, message) => {
    expect(() => load(content, gas)).toThrow(message);
  });
});

describe('a Cantera file', () => {
  const read = (gas, content = CANTERA) => load(content, gas, 'gas.yaml');

  test("gives each cubic its own a and b, in the file's units", () => {
    const pressure = (gas, T, v) => properties(gas, { T, rho: gas.molarMass / v }).p;
    const real = read({ eos: 'peng-robinson', moles: 'xy' });
    const { T } = real.criticalPoint();
    expect(
      off(
        pressure(real, 1.000001 * T, 5e-4),
        (R * T) / (5e-4 - 27e-6) - 0.4 / (25e-8 + 2 * 27e-6 * 5e-4 - 27e-6 ** 2),
      ),
    ).toBeLessThan(1e-5);
    expect(
      off(
        pressure(read({ eos: 'redlich-kwong', moles: 'XY' }), 400, 5e-4),
        (R * 400) / 47e-5 - 6.5 / 20 / (5e-4 * 53e-5),
      ),
    ).toBeLessThan(1e-12);
  });

  test('may give critical data alone', () => {
    const gas = read({ eos: 'soave-redlich-kwong', moles: 'nitrogen' });
    expect(gas.criticalPoint()).toMatchObject({ T: expect.closeTo(128, 8), p: expect.closeTo(3.5e6, 3) });
  });

  test.each([
    ['', '', 'Z9', /^gas.yaml:17: species.2: Z9 has the thermo model "piecewise-Gibbs"/],
    ['4.5, 0,', '4.5,', 'XY', /^gas.yaml:11: species.0.thermo.data.0: must hold seven/],
    ['4.5,', '4.x,', 'XY', /^gas.yaml:11: species.0.thermo.data.0.0: must be a number/],
    [
      'b: 27',
      'b: 27 bar',
      'XY',
      /^gas.yaml:13: species.0.equation-of-state.0.b: "bar" is not of the right kind/,
    ],
    ['[200.0, 3000.0]', '[3000.0, 200.0]', 'XY', /^gas.yaml:5: .*must rise/],
    ['{C: 1, O: 2}', '{C: 1, O: 2', 'N2', /^gas.yaml:7: not valid YAML/],
  ])('%j as %j is refused', (from, to, moles, message) => {
    expect(() => read({ eos: 'peng-robinson', moles }, CANTERA.replace(from, to))).toThrow(message);
  });

  test('goes into the resolved case, which then needs no file', () => {
    const state = { p: 5e6, T: 400 };
    const input = caseOf(
      tube(state, { ...state, moles: 'N2' }, 1, {
        gas: { eos: 'peng-robinson', speciesFile: 'gas.yaml', moles: 'XY' },
      }),
      { readFile: () => CANTERA },
    );
    const again = loadCase(input.settings);
    expect(['left', 'right'].map((name) => again.states.get(name).rho)).toEqual(
      ['left', 'right'].map((name) => input.states.get(name).rho),
    );
  });
});

test('a species may be given in the case itself', () => {
  const species = {
    xenon: { molarMass: '131.293 g/mol', gamma: 5 / 3, Tc: 289.733, Pc: '58.42 bar', omega: 0.00363 },
    CO2: { Tc: 300 },
  };
  const gas = (moles, eos) => loadGas({ eos, species, moles });
  expect(properties(gas('Xenon', 'ideal'), { T: 300, p: 1e5 }).c).toBeCloseTo(
    Math.sqrt(((5 / 3) * R * 300) / 0.131293),
    9,
  );
  expect(
    [gas('xenon', 'van-der-waals'), gas('CO2', 'peng-robinson')].map((one) => one.criticalPoint().T),
  ).toEqual([expect.closeTo(289.733, 8), expect.closeTo(300, 8)]);
  expect(() => loadGas({ eos: 'ideal', species: { X: { gamma: 1.3 } }, moles: 'X' })).toThrow(
    /X has no molar mass/,
  );
});

test('a shift is refused if it is too large, and missed with a warning', () => {
  expect(() => loadGas({ eos: 'peng-robinson', moles: 'H2', volumeShift: { H2: 3.1 } })).toThrow(
    /gas.volumeShift.H2: .*bare number is in m3/,
  );
  const warnings = [];
  loadGas(
    { eos: 'peng-robinson', moles: 'naphthalene', volumeShift: true },
    { onWarning: (warning) => warnings.push(warning) },
  );
  expect(warnings).toEqual([expect.stringContaining('C10H8 has no built-in shift')]);
});
