import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CaseError, loadCase, loadGas, properties } from '../../src/index.js';
import { checkPhysics } from '../../src/node/checkpoint/continuity.js';
import { off, tube } from '../support/run.js';
import { card, gasFrom, molar, NASA9, nasaCard } from '../support/species.js';

const R = 8.31446261815324;

const species = (name, rest = '', composition = '{C: 1, O: 2}') => `- name: ${name}
  composition: ${composition}
  thermo: {model: NASA7, temperature-ranges: [200, 3000], data: [[4.5, 0, 0, 0, 0, -1.0e+4, 1]]}
  ${rest}
`;
const critical = (pressure, more = '') =>
  `critical-parameters: {${more}critical-temperature: 304.13, critical-pressure: ${pressure}, acentric-factor: 0.224}`;
const CRITICAL = critical('73.77 bar');
const density = (text, gas = {}) =>
  properties(gasFrom(text, { eos: 'peng-robinson', moles: 'X', ...gas }), { T: 400, p: 5e6 }).rho;

// The densities are those of Cantera 3.2.0.
describe('a Cantera file', () => {
  test.each([
    ['in the map itself', `species:\n${species('X', critical(73.77, 'units: {pressure: bar}, '))}`],
    ['first in the list', `species:\n- units: {pressure: bar}\n${species('X', critical(73.77))}`],
    [
      'in the species, over those at the top',
      `units: {pressure: atm}\nspecies:\n${species('X', `units: {pressure: bar}\n  ${critical(73.77)}`)}`,
    ],
    [
      'of another species, which do not count',
      `species:\n${species('Y', 'units: {pressure: bar}')}${species('X', critical(7.377e6))}`,
    ],
    ['that are a product', `units: {pressure: dyn/cm^2}\nspecies:\n${species('X', critical(7.377e7))}`],
    ...[
      '7.377e7 dyn/cm^2',
      '7.377 J/cc',
      '7.377 kJ/liter',
      '7377 kN*m^-2',
      '0.007377 GPa',
      '7.377MPa',
      '7.377 MJ/m³',
      '7.377e6 kg/(m*s^2)',
    ].map((value) => [`as in ${value}`, `species:\n${species('X', critical(value))}`]),
  ])('may have units %s', (_where, text) => {
    expect(off(density(text), 73.556858314)).toBeLessThan(1e-9);
  });

  test.each(['27 cc/mole', '27 L/kgmol', '0.027 cm^3/mmol', '44.8345546809 angstrom^3/molec'])(
    'may give b as %s',
    (b) => {
      const text = (value) =>
        `species:\n${species('X', `equation-of-state: {model: Peng-Robinson, a: 4e5, b: ${value}, acentric-factor: 0.2}`)}`;
      expect(off(density(text(b)), density(text(0.027)))).toBeLessThan(1e-7);
    },
  );

  test.each([
    ['elements:\n- {symbol: C, atomic-weight: 13.003}', '[C, O]', 'C', 75.214891977],
    [
      'isotopes:\n- {symbol: C13, atomic-weight: 13.003}',
      '[{isotopes: [C13]}, {default: [O]}]',
      'C13',
      75.214891977,
    ],
    ['elements:\n- {symbol: C, atomic-weight: 13.003}', '[{default: [C, O]}]', 'C', 73.556858314],
  ])('may weigh its own %j', (section, elements, carbon, wanted) => {
    const text = `phases:\n- {name: g, thermo: Peng-Robinson, elements: ${elements}}\n${section}\nspecies:\n${species('X', CRITICAL, `{${carbon}: 1, O: 2}`)}`;
    expect(off(density(text), wanted)).toBeLessThan(1e-9);
  });

  test.each([
    ['Peng-Robinson', [4e11, 2.5e11, 2.8e11], 47.897844463],
    ['Redlich-Kwong', [6.5e12, 3.2e12, 4e12], 47.904684746],
  ])('gives %s its binary-a, which the resolved case keeps', (model, [one, other, pair], wanted) => {
    const cubic = (rest) => `equation-of-state: {model: ${model}, ${rest}}`;
    const text = `units: {length: cm, quantity: mol}\nspecies:\n${species('X', cubic(`a: ${one}, b: 27, acentric-factor: 0.2, binary-a: {Z: ${pair}}`))}${species('Z', cubic(`a: ${other}, b: 26, acentric-factor: 0.01`), '{C: 1, H: 4}')}`;
    const gas = { eos: model.toLowerCase(), moles: { X: 1, Z: 1 }, speciesFile: 'gas.yaml' };
    const state = { p: 5e6, T: 400 };
    const { settings } = loadCase(tube(state, state, 1, { gas }), { readFile: () => text });
    expect(off(density(text, gas), wanted)).toBeLessThan(1e-8);
    expect(loadCase(settings).states.get('left').rho).toBe(density(text, gas));
    expect(density(text, { ...gas, kij: [] })).toBeGreaterThan(1.005 * wanted);
  });

  test('may keep its gases in a section that a phase names, beside a solid of the same name', () => {
    const text = `phases:\n- {name: s, thermo: fixed-stoichiometry, species: [X]}\n- {name: g, thermo: ideal-gas, species: [{gases: all}]}\nspecies:\n${species('X')}gases:\n${species('X', CRITICAL)}`;
    expect(off(density(text), 73.556858314)).toBeLessThan(1e-9);
  });

  test.each([
    [critical(73.77), /:9: .*critical-pressure: comes to 73.77 Pa/],
    [critical('73.77 psi'), /"psi" is not a known unit/],
    [critical('73.77 K'), /"K" is not of the right kind/],
    [critical('"73,77 bar"'), /must be a number, with a decimal point/],
    [critical(73.77, 'units: {presure: bar}, '), /units.presure: unknown key/],
    [CRITICAL.replace('304.13', '31 C'), /is in C, which Cantera takes to be the same as K/],
    [CRITICAL.replace('critical-parameters', 'critical_parameters'), /Write "critical-parameters"/],
    [CRITICAL.replace('acentric', 'accentric'), /Write "acentric-factor"/],
    ['equation-of-state: {model: Peng-Robinson, a: 4e5}', /\.b: is missing/],
    ['equation-of-state: {model: PengRobinsn, a: 4e5, b: 0.027}', /model: is not known/],
    ['equation-of-state: {model: constant-volume, density: 1 g/cm^3}', /BAD is a liquid or a solid/],
    ['sites: 2', /BAD is a liquid or a solid, or lies on a surface/],
  ])('with %j refuses that species alone', (rest, message) => {
    const text = `species:\n${species('X', CRITICAL)}${species('BAD', rest)}`;
    expect(off(density(text), 73.556858314)).toBeLessThan(1e-9);
    expect(() => density(text, { moles: 'BAD' })).toThrow(message);
  });

  test('refuses an a that varies with T only under its own cubic, and the cure works', () => {
    const text = `species:\n${species('CO2', 'equation-of-state: {model: Redlich-Kwong, a: [7.5e6, -4e3], b: 0.028}')}`;
    const gas = { eos: 'redlich-kwong', moles: 'CO2' };
    expect(() => density(text, gas)).toThrow(/a: has a part that varies with T.*Give the Tc and Pc/);
    expect(gasFrom(text, { ...gas, species: { CO2: { Tc: 300, Pc: 7e6 } } }).criticalPoint().T).toBeCloseTo(
      300,
      6,
    );
    expect(gasFrom(text, { ...gas, eos: 'peng-robinson' }).criticalPoint().T).toBeCloseTo(304.1282, 6);
  });

  test('does not put a built-in species in place of one that it takes from another file', () => {
    const files = {
      'gas.yaml': `phases:\n- {name: g, thermo: ideal-gas, species: [{data/other.yaml/species: [CO2]}]}\n`,
      'other.yaml': `species:\n${species('CO2')}`,
    };
    const load = (speciesFile) =>
      loadGas({ eos: 'ideal', speciesFile, moles: 'CO2' }, { readFile: (name) => files[name] });
    expect(() => load('gas.yaml')).toThrow(
      /gas.yaml:2: .*takes species from "data\/other.yaml".*Add that file/,
    );
    expect(molar(load(['other.yaml', 'gas.yaml']), 400)[0] / R).toBeCloseTo(4.5, 9);
  });

  test('with another reference-pressure resumes a run that passed over it', () => {
    const state = { p: 1e5, T: 400 };
    const load = (text) =>
      loadCase(tube(state, state, 1, { gas: { eos: 'ideal', speciesFile: 'gas.yaml', moles: 'X' } }), {
        readFile: () => text,
      });
    const text = `species:\n${species('X')}`;
    const input = load(text.replace('NASA7', 'NASA7, reference-pressure: 1 bar'));
    expect(input.settings).not.toEqual(load(text).settings);
    expect(() => checkPhysics(input, load(text).settings)).not.toThrow();
    expect(() => checkPhysics(input, load(text.replace('4.5', '4.6')).settings)).toThrow(/was 4.6/);
  });
});

describe('a CHEMKIN file', () => {
  const PLAIN = card('X', 'C   1H   4', 4.1);
  const [HEAD] = PLAIN.split('\n');
  const file = (...cards) => `THERMO\n 300.0 1000.0 5000.0\n${cards.join('')}END\n`;
  const withHead = (head) => file(PLAIN.replace(HEAD, head));

  test.each([
    [
      'elements after &',
      withHead(`${HEAD.replace('C   1H   4', ' '.repeat(10))}&\nC 1 H 3 N 1 O 2 F 1`),
      80.038403,
    ],
    ['two lines of them', withHead(`${HEAD}&\nC 1200&\nH 2`), 14415.216],
    ['elements after column 80', withHead(`${HEAD}O        2F        1`), 67.039403],
    [
      'a grade and a weight for its middle temperature',
      withHead(`${HEAD.slice(0, 65)}  B  16.04276 1`),
      16.043,
    ],
    ['a weight alone there', withHead(`${HEAD.slice(0, 65)}     16.04276 1`), 16.043],
    ['an isotope among its ELEMENTS', `ELEMENTS H C /13.003/\nEND\n${file(PLAIN)}`, 17.035],
    ['a rare element', file(card('X', 'W   1F   6', 4.1)), 297.830419],
    ['a section of each kind', `THERMO NASA9\n${nasaCard('A')}END\n${file(PLAIN)}`, 16.043],
  ])('may have %s', (_what, text, weight) => {
    const gas = gasFrom(text, { moles: 'X' });
    expect(1000 * gas.molarMass).toBeCloseTo(weight, 5);
    expect([500, 1100].map((T) => molar(gas, T)[0] / R)).toEqual([
      expect.closeTo(4.1, 8),
      expect.closeTo(4.2, 8),
    ]);
    expect(gas.warnings).toEqual([]);
  });

  test('keeps long names apart', () => {
    const named = (name, cp) => name.padEnd(24) + card('', 'C   1', cp).slice(24);
    const text = file(
      named('C10H21OOH-ISOMER-11A', 4),
      named('C10H21OOH-ISOMER-11B', 5),
      named('C10H21OOH-ISOMER-2121286', 6),
    );
    const cps = ['11A', '11B', '2'].map(
      (end) => molar(gasFrom(text, { moles: `C10H21OOH-ISOMER-${end}` }), 500)[0] / R,
    );
    expect(cps).toEqual([4, 5, 6].map((cp) => expect.closeTo(cp, 8)));
  });

  test('takes the molar mass of a species with an unknown element from the case', () => {
    const text = file(card('X', 'QQ  1', 4.1));
    expect(() => gasFrom(text, { moles: 'X' })).toThrow(
      /^therm.dat:3: X holds the element "Qq".*give the molarMass/,
    );
    expect(gasFrom(text, { moles: 'X', species: { X: { molarMass: 0.05 } } }).molarMass).toBe(0.05);
  });

  test('warns of a species that has lost its name, which may be one that is needed', () => {
    const text = file(PLAIN, card('N2', 'N   2', 3.6).replace(/.*\n/, ''));
    expect(gasFrom(text, { moles: { X: 1, N2: 1 } }).warnings).toEqual([
      expect.stringMatching(/therm.dat:7: holds coefficients that belong to no species/),
    ]);
  });

  test.each([
    [nasaCard('BAD', NASA9, 1), /^therm.dat:3: BAD is a liquid or a solid/],
    [nasaCard('BAD').replace('-2.0 -1.0', '-3.0 -1.0'), /^therm.dat:5: BAD has the powers of T/],
    [
      nasaCard('BAD').replace('   1000.000   6000', '   1100.000   6000'),
      /ends at 1000 K, and the next starts at 1100 K/,
    ],
    [nasaCard('BAD').replace('28.0134', '32.0000'), /weight of 32, but its elements weigh 28.014/],
    [nasaCard('BAD').replace(/(.*\n){3}$/, ''), /"BAD" has only 8 of its 11 lines/],
    [
      card('BAD', '', 4).replace('1\n', '1&\nC 1 H\n'),
      /^therm.dat:4: after "&" each element is followed by its count/,
    ],
  ])('refuses a bad entry alone: %#', (bad, message) => {
    expect(gasFrom(file(bad, PLAIN), { moles: 'X' }).molarMass).toBeCloseTo(0.016043, 9);
    expect(() => gasFrom(file(bad, PLAIN), { moles: 'BAD' })).toThrow(message);
  });

  test('with a line of one entry lost, cut or garbled gives the others as before', () => {
    const damage = fc.constantFrom(
      () => [],
      (line) => [line.slice(0, 30)],
      (line) => [line.replace(/\d/g, '?')],
      (line) => [line, line],
    );
    const victim = fc.constantFrom(card('BAD', 'N   2', 3.6), nasaCard('BAD'));
    const wanted = [
      molar(gasFrom(file(PLAIN), { moles: 'X' }), 1500),
      molar(gasFrom(nasaCard('A'), { moles: 'A' }), 1500),
    ];
    fc.assert(
      fc.property(victim, fc.nat(), damage, fc.boolean(), (text, at, change, isFirst) => {
        const lines = text.trimEnd().split('\n');
        const bad = `${lines.flatMap((line, k) => (k === at % lines.length ? change(line) : line)).join('\n')}\n`;
        const whole = isFirst ? file(PLAIN, bad, nasaCard('A')) : file(nasaCard('A'), bad, PLAIN);
        expect(['X', 'A'].map((moles) => molar(gasFrom(whole, { moles }), 1500))).toEqual(wanted);
        // The damaged one is refused, or else it is what it was.
        try {
          expect(molar(gasFrom(whole, { moles: 'BAD' }), 1500)).toEqual(
            molar(gasFrom(text, { moles: 'BAD' }), 1500).map((value) => expect.closeTo(value, 8)),
          );
        } catch (error) {
          if (!(error instanceof CaseError)) throw error;
        }
      }),
      { seed: 14, numRuns: 200 },
    );
  });
});
