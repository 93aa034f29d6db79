import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { isStable, loadGas, properties, StateError, statesFromEnergy } from '../../src/index.js';
import { CUBIC_MODELS } from '../../src/thermo/eos/models.js';
import { builtInSpecies } from '../../src/thermo/species/species.js';
import reference from '../data/pr-states.json';
import { gasOf, gasSettings, pure } from '../support/gases.js';
import { agrees, gpu, holds, off } from '../support/run.js';

const states = reference.states.filter(({ eos }) => eos !== 'PR-report');

describe('states from an independent program', () => {
  test('in double precision', () => {
    expect(states).toHaveLength(286);
    for (const wanted of states) {
      const { id, T, p, root, stable } = wanted;
      const gas = gasOf(wanted);
      const found = properties(gas, { T, p, root: stable ? undefined : root });
      const errors = [
        ...['rho', 'Z', 'cv', 'cp', 'gamma', 'c', 'dpdT', 'dpdrho'].map((key) =>
          off(found[key], wanted[key]),
        ),
        Math.abs(found.e - wanted.e) / (Math.abs(wanted.e) + wanted.cv * T),
        Math.abs(found.eDep - wanted.eDep) / (Math.abs(wanted.eDep) + gas.gasConstant * T),
        Math.abs(found.sDep - wanted.sDep) / (Math.abs(wanted.sDep) + gas.gasConstant),
        ...wanted.lnPhi.map((lnPhi, k) => Math.abs(found.lnPhi[k] - lnPhi) / (1 + Math.abs(lnPhi))),
        off(properties(gas, { rho: wanted.rho, e: wanted.e, root: stable ? undefined : root }).T, T),
      ];
      holds(id, Math.max(...errors), 1e-9);
      expect(isStable(gas, { T, rho: wanted.rho }), id).toBe(stable);
    }
  });

  test("in the flow solver's shader", async () => {
    const keyOf = (state) => JSON.stringify(gasSettings(state));
    for (const key of new Set(states.map(keyOf))) {
      const row = states.filter((state) => keyOf(state) === key);
      const found = await statesFromEnergy(
        gasOf(row[0]),
        row.map(({ rho }) => rho),
        row.map(({ e }) => e),
        { device: await gpu() },
      );
      for (const [k, { id, rho, T, p, c, cv, gamma }] of row.entries()) {
        const errors = [
          off(found.T[k], T),
          off(found.c[k], c),
          off(found.cv[k], cv),
          Math.abs(found.p[k] - p) / (rho * c * c),
          Math.abs(found.dpdrho[k] / c ** 2 - 1 / gamma),
        ];
        holds(id, Math.max(...errors), 1e-5);
      }
    }
  });
});

/** Mixtures under every cubic, with and without a shift, above the critical temperatures of their species. */
const anyState = fc
  .record({
    eos: fc.constantFrom(...Object.keys(CUBIC_MODELS)),
    species: fc.uniqueArray(fc.constantFrom(...builtInSpecies), { minLength: 1, maxLength: 3 }),
    volumeShift: fc.boolean(),
    above: fc.integer({ min: 3, max: 7000 }),
    decibels: fc.integer({ min: 40, max: 80 }),
  })
  .map(({ eos, species, volumeShift, above, decibels }) => ({
    gas: loadGas({ eos, volumeShift, moles: Object.fromEntries(species.map(({ id }, k) => [id, k + 1])) }),
    T: Math.ceil(Math.max(300, ...species.map(({ Tc }) => Tc))) + above + 0.5,
    p: 10 ** (decibels / 10),
  }));

test('every derivative agrees with a finite difference', () => {
  fc.assert(
    fc.property(anyState, ({ gas, T, p }) => {
      const at = properties(gas, { T, p });
      const { rho } = at;
      const slope = (pick, fixed, name) => {
        const [low, high] = [-1e-5, 1e-5].map((step) =>
          pick(properties(gas, { ...fixed, [name]: at[name] * (1 + step) })),
        );
        return (high - low) / (2e-5 * at[name]);
      };
      const [entropyT, entropyRho] = [slope(({ s }) => s, { rho }, 'T'), slope(({ s }) => s, { T }, 'rho')];
      const c2 = at.dpdrho - (at.dpdT * entropyRho) / entropyT;
      const pairs = [
        [at.dpdT, slope((state) => state.p, { rho }, 'T')],
        [at.cT ** 2, slope((state) => state.p, { T }, 'rho')],
        [at.cv, slope(({ e }) => e, { rho }, 'T')],
        [at.cv, T * entropyT],
        [at.cp, slope(({ h }) => h, { p }, 'T')],
        [at.dedT, slope(({ e }) => e, { p }, 'T')],
        [at.dvdT, slope((state) => 1 / state.rho, { p }, 'T')],
        [at.c ** 2, c2],
        [at.dvdp, -1 / (rho * rho * c2)],
      ];
      expect(Math.max(...pairs.map(([analytic, numeric]) => off(analytic, numeric)))).toBeLessThan(2e-5);
      expect(off(at.c ** 2, at.gamma * at.cT ** 2)).toBeLessThan(1e-12);
      const thin = properties(gas, { T, p: 1e-3 });
      expect(at.sDep / gas.gasConstant).toBeCloseTo(
        (at.s - thin.s) / gas.gasConstant + Math.log(p / 1e-3),
        7,
      );
    }),
    { seed: 2002, numRuns: 300 },
  );
});

test('any two of T, p, rho and e lead back to the same state', () => {
  const PAIRS = [
    ['T', 'rho'],
    ['p', 'rho'],
    ['rho', 'e'],
    ['p', 'e'],
    ['T', 'e'],
  ];
  fc.assert(
    fc.property(anyState, ({ gas, T, p }) => {
      const at = properties(gas, { T, p });
      for (const [one, other] of PAIRS) {
        // T and e fix the density only as well as the departure energy stands out of the whole.
        const limit =
          one === 'T' && other === 'e'
            ? 1e-9 + (1e-13 * (Math.abs(at.e) + at.cv * T)) / Math.abs(at.eDep)
            : 1e-9;
        const back = properties(gas, { [one]: at[one], [other]: at[other] });
        expect(Math.max(off(back.T, T), off(back.rho, at.rho)), `${one}, ${other}`).toBeLessThan(limit);
      }
    }),
    { seed: 1976, numRuns: 300 },
  );
});

test.each(builtInSpecies)(
  '$id has a temperature for every energy, from 1 K to far beyond its fits',
  async ({ id }) => {
    const gas = pure(id, 'ideal');
    const temperatures = [1, 30, 100, 999.9999, 1000, 1000.0001, 5500, 30000];
    const energies = temperatures.map((T) => properties(gas, { T, rho: 1 }).e);
    const { T } = await statesFromEnergy(
      gas,
      energies.map(() => 1),
      energies,
    );
    expect(Math.max(...temperatures.map((wanted, k) => off(T[k], wanted)))).toBeLessThan(1e-6);
  },
);

test('the shader agrees with the host for a shifted gas, and marks a state that is not there', async () => {
  const gas = pure({ H2: 1, CH4: 1 }, 'redlich-kwong', { volumeShift: true });
  const { rho, e, p, c, dpdT } = properties(gas, { T: 300, p: 7e7 });
  for (const device of [await gpu(), undefined]) {
    const found = await statesFromEnergy(gas, [rho, 1e5, -1], [e, e, e], { device });
    expect(Math.max(off(found.p[0], p), off(found.c[0], c), off(found.dpdT[0], dpdT))).toBeLessThan(1e-5);
    expect([...found.T.slice(1), ...(await statesFromEnergy(pure('N2'), [1], [-1e9], { device })).T]).toEqual(
      [0, 0, 0],
    );
  }
});

describe('carbon dioxide near saturation', () => {
  const gas = pure('CO2', 'peng-robinson', { species: { CO2: { Tc: 304.13, molarMass: '44.0098 g/mol' } } });
  test.each([
    [{ T: 280, p: 40e5 }, 114.2],
    [{ T: 280, p: 40e5, root: 'liquid' }, 848.2],
    [{ T: 280, p: 45e5 }, 858.7],
    [{ T: 280, p: 45e5, root: 'vapour' }, 144.1],
    [{ T: 313.15, p: 400e5 }, 992.0],
  ])('%j', (given, rho) => {
    const found = properties(gas, given);
    expect(found.rho).toBeCloseTo(rho, 1);
    expect(off(properties(gas, { p: found.p, e: found.e, root: given.root }).T, given.T)).toBeLessThan(1e-9);
  });

  test.each([
    { T: 280, rho: 400 },
    { T: 280, rho: 400, root: 'liquid' },
    { T: 280, rho: 144.1 },
    { p: 40e5, e: -9.15e6 },
  ])('%j is two-phase', (given) => {
    expect(() => properties(gas, given)).toThrow(/two-phase region/);
  });
});

test.each([
  { T: 300 },
  { T: 300, p: 1e5, rho: 1 },
  { T: NaN, p: 1e5 },
  { T: 300, p: -1 },
  { rho: 1e4, T: 300 },
  { rho: 1, e: -1e9 },
  { T: 300, e: 1e9 },
  { p: 1e5, e: -1e12 },
])('%j is refused', (given) => {
  expect(() => properties(pure('N2'), given)).toThrow(StateError);
});

test('the volume shift gives hydrogen its standard density', () => {
  const density = (p, volumeShift) =>
    properties(pure('hydrogen', 'peng-robinson', { volumeShift }), { T: 300, p }).rho;
  for (const [p, standard] of [
    [350e5, 23.19],
    [700e5, 39.05],
  ]) {
    expect(density(p, false) / standard).toBeGreaterThan(1.04);
    agrees(`density at ${p / 1e5} bar`, density(p, true), standard, 0.015);
    expect(0.00201588 / density(p, { H2: '2 cm3/mol' }) - 0.00201588 / density(p, false)).toBeCloseTo(
      2e-6,
      10,
    );
  }
});

test('ideal gases agree with the standard atmosphere and the JANAF tables', () => {
  const { rho, c } = properties(pure('Air', 'ideal'), { T: 288.15, p: 101325 });
  agrees('density', rho, 1.225, 5e-4);
  agrees('speed of sound', c, 340.294, 5e-4);
  const { h, s } = properties(pure('CO2', 'ideal'), { T: 298.15, p: 1e5 });
  agrees('enthalpy', h * 0.0440095, -393522, 1e-4);
  agrees('entropy', s * 0.0440095, 213.795, 1e-4);
});
