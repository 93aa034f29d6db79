import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { behindShock } from '../../src/exact/shock.js';
import { pengRobinson } from '../../src/thermo/cubic.js';
import { Mixture } from '../../src/thermo/mixture.js';
import { PerfectGas } from '../../src/thermo/perfect.js';
import { builtInSpecies, findSpecies, findSubstance } from '../../src/thermo/species.js';
import { stateFrom } from '../../src/thermo/states.js';
import reference from '../data/pr-states.json';
import tubes from '../data/riemann.json';
import { off, solve } from '../support/run.js';

function gasOf({ species, x, kij }) {
  const members = species.map(findSpecies);
  return new Mixture(
    new Map(members.map((one, k) => [one, x[k]])),
    pengRobinson,
    (a, b) => kij?.[members.indexOf(a)][members.indexOf(b)] ?? 0,
  );
}

const states = reference.states.filter(({ eos }) => eos === 'PR');

describe('Peng-Robinson states from an independent program', () => {
  test('in double precision', () => {
    expect(states.length).toBeGreaterThan(240);
    for (const wanted of states) {
      const gas = gasOf(wanted);
      const found = gas.state(wanted.rho, wanted.T);
      for (const key of ['p', 'Z', 'cv', 'c', 'dpdT', 'dpdrho'])
        expect(off(found[key], wanted[key]), `${wanted.id} ${key}`).toBeLessThan(1e-9);
      expect(
        Math.abs(found.e - wanted.e) / (Math.abs(wanted.e) + wanted.cv * wanted.T),
        wanted.id,
      ).toBeLessThan(1e-9);
      expect(
        Math.abs(found.eDep - wanted.eDep) / (Math.abs(wanted.eDep) + gas.gasConstant * wanted.T),
        wanted.id,
      ).toBeLessThan(1e-9);
      expect(off(gas.density(wanted.T, wanted.p), wanted.rho) < 1e-9, wanted.id).toBe(wanted.stable);
    }
  });

  test('in the flow solver’s shader', async () => {
    const gaseous = states.filter((state) => !gasOf(state).condensed(gasOf(state).state(state.rho, state.T)));
    expect(gaseous.length).toBeGreaterThan(200);
    const keyOf = ({ species, x, kij }) => JSON.stringify([species, x, kij]);
    for (const key of new Set(gaseous.map(keyOf))) {
      const row = gaseous.filter((state) => keyOf(state) === key);
      const [{ species, x, kij }] = row;
      const pairs = species.flatMap((a, i) => species.slice(0, i).map((b, j) => [a, b, kij?.[i][j] ?? 0]));
      // Each state lies in a cell of its own, with a wall on either side.
      const { fields } = await solve({
        mesh: { x: [0, 2 * row.length], cells: [2 * row.length, 1] },
        gas: {
          eos: 'peng-robinson',
          moles: Object.fromEntries(species.map((name, k) => [name, x[k]])),
          kij: pairs,
        },
        states: Object.fromEntries(row.map(({ id, rho, T }) => [id, { rho, T }])),
        initial: row.map(({ id }, k) => ({ state: id, box: { x: [2 * k, 2 * k + 1] } })),
        bodies: row.map((_, k) => ({ box: { x: [2 * k + 1, 2 * k + 2] } })),
        time: { steps: 1 },
      });
      for (const [k, { id, rho, T, p, c }] of row.entries()) {
        const errors = [
          off(fields.T[2 * k], T),
          off(fields.c[2 * k], c),
          Math.abs(fields.p[2 * k] - p) / (rho * c * c),
        ];
        expect(Math.max(...errors), id).toBeLessThan(1e-5);
      }
    }
  });
});

test('any two of p, T, rho and e lead back to the same state', () => {
  expect(builtInSpecies).toHaveLength(26);
  const inputs = [
    fc.constantFrom(...builtInSpecies),
    fc.integer({ min: 0, max: 8000 }),
    fc.integer({ min: 20, max: 85 }),
    fc.constantFrom(0.3, 1, 3),
  ];
  fc.assert(
    fc.property(...inputs, (species, above, decibels, guess) => {
      const gas = new Mixture(new Map([[species, 1]]), pengRobinson);
      const [T, p] = [Math.max(1.02 * species.Tc, 200) + above, 10 ** (decibels / 10)];
      const { rho, e } = stateFrom(gas, { T, p });
      expect(off(stateFrom(gas, { rho, T }).p, p)).toBeLessThan(1e-10);
      expect(off(stateFrom(gas, { rho, p }).T, T)).toBeLessThan(1e-10);
      expect(off(gas.temperature(rho, e, guess * T), T)).toBeLessThan(1e-7);
    }),
    { seed: 1976, numRuns: 500 },
  );
});

test('ideal air has the density and sound speed of the standard atmosphere', () => {
  const { rho, c, Z } = stateFrom(new Mixture(findSubstance('Air')), { T: 288.15, p: 101325 });
  expect(off(rho, 1.225)).toBeLessThan(5e-4);
  expect(off(c, 340.294)).toBeLessThan(5e-4);
  expect(Z).toBeCloseTo(1, 14);
});

test('a shock in a perfect gas agrees with NACA Report 1135', () => {
  const gas = new PerfectGas(1.4, 0.029);
  const ahead = { ...stateFrom(gas, { p: 1e5, T: 300 }), u: 10, v: 3 };
  const { p, rho, T, v } = behindShock(gas, ahead, { speed: 2 * ahead.c });
  expect([p / 1e5, rho / ahead.rho, T / 300, v].map((value) => value.toFixed(4))).toEqual([
    '4.5000',
    '2.6667',
    '1.6875',
    '3.0000',
  ]);
});

test.each(tubes.problems)('the shock of the tube $id', ({ right, star, waves }) => {
  const gas = gasOf(right);
  const ahead = { ...gas.state(right.rho, right.T), u: right.u, v: 0 };
  for (const strength of [{ speed: waves.right.speed - right.u }, { overpressure: star.p - right.p }]) {
    const { p, u, rho, T } = behindShock(gas, ahead, strength);
    expect(
      Math.max(off(p, star.p), off(u, star.u), off(rho, star.right.rho), off(T, star.right.T)),
    ).toBeLessThan(1e-7);
  }
});
