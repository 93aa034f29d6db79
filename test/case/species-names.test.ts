import { describe, expect, test } from 'vitest';
import { loadCase, loadGas } from '../../src/index.js';
import { tube } from '../support/run.js';
import { card, gasFrom } from '../support/species.js';

const real = (gas) => () => loadGas({ eos: 'peng-robinson', moles: 'N2', ...gas });

describe('an unknown species', () => {
  test.each(
    Object.entries({
      C02: 'CO2',
      H20: 'H2O',
      C1OH22: 'C10H22',
      'CO₂': 'CO2',
      'N2(g)': 'N2',
      'R-134a': 'R134a',
      'water vapour': 'water',
      'carbon-dioxide': 'carbon dioxide',
      nitrogn: 'nitrogen',
      mehtane: 'methane',
      napthalene: 'naphthalene',
      propan: 'propane',
      'laughing gas': 'N2O',
      NC7H16: 'C7H16',
      'dry-air': 'dry air',
    }),
  )('%s is a spelling of %s', (moles, meant) => {
    expect(real({ moles })).toThrow(`is not a known species. Do you mean "${meant}"?`);
  });

  // prettier-ignore
  test.each([
    'H2S', 'SO2', 'NO2', 'O3', 'H2O2', 'C2H2', 'C3H6', 'C5H12', 'Ne', 'Kr', 'D2', 'R134', 'R143a', 'IC4H10', 'pentane',
    'hexane', 'propene', 'propyne', 'butene', 'i-butane', 'isobutane', 'n-octane', 'octane', 'undecane', 'ethyne',
    'methylene', 'methanal', 'ethanal', 'ethenol', 'ammonium', 'neon', 'nitrogen dioxide', 'sulfur tetrafluoride',
  ])('%s is another chemical', (moles) => {
    expect(real({ moles })).toThrow(/is not a known species. Supply its data .* Built in are air, N2,/);
  });

  test('gets the same answer wherever it is named', () => {
    const state = { p: 1e5, T: 300 };
    const inCase = (rest, own) => () =>
      loadCase(tube({ ...state, ...own }, state, 1, { gas: { eos: 'ideal', moles: 'N2' }, ...rest }));
    for (const load of [
      real({ kij: [['N2', 'H2S', 0.1]] }),
      real({ volumeShift: { H2S: 0 } }),
      inCase({}, { masses: { H2S: 1 } }),
      inCase({ boundaries: { xMin: { inflow: { moles: 'H2S', table: [{ t: 0, ...state }] } } } }),
    ])
      expect(load).toThrow('"H2S" is not a known species. Supply its data');
    expect(real({ kij: [['air', 'CO2', 0.1]] })).toThrow('"air" is a mixture');
  });

  test("is not offered a file's radical with one atom more", () => {
    expect(() => gasFrom(card('hocho', 'C   1H   2O   2', 4), { moles: 'hoco' })).toThrow('Supply its data');
  });
});

describe('a species under two spellings', () => {
  test.each([
    [{ moles: { N2: 79, nitrogen: 21 } }, 'gas.moles.nitrogen: is N2, and so is "N2"'],
    [{ moles: { air: 1, 'Dry air': 1 } }, 'is air, and so is "air"'],
    [{ volumeShift: { H2: 1e-6, h2: 2e-6 } }, 'gas.volumeShift.h2: is H2'],
    [{ species: { N2: { Tc: 126 }, n2: { Tc: 127 } } }, 'gas.species.n2: is N2'],
  ])('is refused in %j', (gas, message) => {
    expect(real(gas)).toThrow(message);
  });

  test('may stand beside air, and in a case that was stored with it', () => {
    expect(real({ moles: { air: 1, N2: 1 } })().species).toEqual(['N2', 'O2', 'Ar']);
    const state = { p: 1e5, T: 300 };
    const { settings } = loadCase(tube(state, state, 1, { gas: { eos: 'ideal', moles: 'N2' } }));
    settings.gas.moles = { N2: 79, nitrogen: 21 };
    expect(loadCase(settings).states.get('left').gas.species).toEqual(['N2']);
  });
});

describe('data that nothing uses', () => {
  const FILE = card('AR', 'AR  1', 2.5) + card('CO2(g)', 'C   1O   2', 4.5);
  const XENON = { molarMass: 0.131, gamma: 1.67 };

  test.each([
    [
      { moles: 'CO2' },
      [/^gas.speciesFile: no species of "therm.dat" is used.* as the file does: "CO2\(g\)"\.$/],
    ],
    [{ moles: 'N2' }, [/as the file does: "AR", "CO2\(g\)"/]],
    [{ moles: 'air' }, []],
    [{ moles: 'Ar', species: { Xe: XENON } }, [/^gas.species.Xe: is not used/]],
    [{ moles: { Ar: 1, Xe: 0 }, species: { Xe: XENON, Kr: XENON } }, []],
    [
      { moles: { Ar: 1, Xe: 1 }, species: { Xe: XENON, C02: { Tc: 300 } } },
      [/^gas.species.C02: is not used/],
    ],
  ])('%j', (gas, warnings) => {
    expect(gasFrom(FILE, gas).warnings).toEqual(warnings.map((warning) => expect.stringMatching(warning)));
  });

  test('counts as used if only a state names it', () => {
    const state = { p: 1e5, T: 300 };
    const warningsWith = (moles) =>
      loadCase(
        tube({ ...state, moles }, state, 1, { gas: { eos: 'ideal', moles: 'N2', speciesFile: 'f' } }),
        { readFile: () => FILE },
      ).warnings;
    expect([warningsWith('argon'), warningsWith('He')]).toEqual([
      [],
      [expect.stringContaining('no species of "f" is used')],
    ]);
  });
});
