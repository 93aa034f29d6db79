import fc from 'fast-check';
import { expect, test } from 'vitest';
import { flash, isStable, loadGas, properties, saturation } from '../../src/index.js';
import { SaturationTable } from '../../src/thermo/equilibrium/saturation-table.js';
import vle from '../data/vle.json';
import { gasOf, pure } from '../support/gases.js';
import { holds, off, sum } from '../support/run.js';

function errorOf(found, wanted) {
  const heats = [wanted.latentHeat].flat();
  return Math.max(
    off(found.T, wanted.T),
    off(found.p, wanted.p),
    off(found.liquid.rho, wanted.rhoLiquid),
    off(found.vapour.rho, wanted.rhoVapour),
    ...heats.map((heat, k) => off(found.latentHeat[k], heat)),
    ...(wanted.x ?? []).flatMap((x, k) => [
      off(found.liquid.moleFractions[k], x),
      off(found.vapour.moleFractions[k], wanted.y[k]),
    ]),
    ...found.liquid.fugacities.map((fugacity, k) => off(fugacity, found.vapour.fugacities[k])),
  );
}

test('the saturation of every species, at a temperature and at a pressure', () => {
  expect(vle.saturation).toHaveLength(125);
  for (const wanted of vle.saturation) {
    for (const given of [{ T: wanted.T }, { p: wanted.p }]) {
      const points = saturation(pure(wanted.species), given);
      expect(points.map(({ kind }) => kind)).toEqual(['saturation']);
      holds(`${wanted.species} ${wanted.T}`, errorOf(points[0], wanted), 1e-8);
    }
  }
});

test.each(vle.binary)('bubble and dew points, and a flash, of $species at $T K and $p Pa', (wanted) => {
  const { T, p, x, y } = wanted;
  for (const [kind, feed] of [
    ['bubble', x],
    ['dew', y],
  ]) {
    for (const given of [{ T }, { p }]) {
      const points = saturation(gasOf(wanted, feed), given).filter((point) => point.kind === kind);
      holds(
        `${kind} ${Object.keys(given)}`,
        Math.min(...points.map((point) => errorOf(point, wanted))),
        1e-8,
      );
    }
  }
  const halfway = flash(
    gasOf(
      wanted,
      x.map((share, k) => (share + y[k]) / 2),
    ),
    { T, p },
  );
  holds('flash', Math.max(errorOf(halfway, wanted), off(halfway.vapourFraction, 0.5)), 1e-8);
});

test.each(vle.flash)('a flash of $species', (wanted) => {
  const gas = gasOf(wanted, wanted.z);
  const found = flash(gas, wanted);
  holds('flash', Math.max(errorOf(found, wanted), off(found.vapourFraction, wanted.vapourFraction)), 1e-8);
  expect(() => properties(gas, { T: wanted.T, p: wanted.p })).toThrow(/two-phase region/);
  expect(properties(gas, { T: wanted.T, p: wanted.p, root: 'vapour' }).rho).toBeGreaterThan(0);
});

test('air boils and condenses within half a kelvin of its tabulated points', () => {
  const [bubble, dew] = saturation(pure('air'), { p: 101325 });
  expect([bubble.kind, dew.kind]).toEqual(['bubble', 'dew']);
  expect(Math.max(Math.abs(bubble.T - 78.9), Math.abs(dew.T - 81.72))).toBeLessThan(0.5);
});

test('there is no second phase above the critical point, or in an ideal gas', () => {
  expect([
    saturation(pure('CO2'), { T: 305 }),
    saturation(pure('CO2'), { p: 75e5 }),
    saturation(pure('air'), { T: 140 }),
  ]).toEqual([[], [], []]);
  expect(flash(pure('air'), { T: 300, p: 1e5 })).toMatchObject({
    vapourFraction: 1,
    vapour: { moleFractions: [0.7812, 0.2096, 0.0092].map((x) => expect.closeTo(x, 12)) },
  });
  expect(() => saturation(pure('CO2', 'ideal'), { T: 280 })).toThrow(/never condenses/);
});

test.each([1e-6, 1e-5])(
  'water with %s of carbon dioxide boils from its bubble point to its dew point',
  (CO2) => {
    const gas = pure({ water: 1, CO2 });
    const [bubble, dew] = saturation(gas, { p: 1e5 }).slice(-2);
    expect([bubble.kind, dew.kind]).toEqual(['bubble', 'dew']);
    expect(dew.T).toBeCloseTo(saturation(pure('water'), { p: 1e5 })[0].T, 2);
    expect(off(bubble.liquid.fugacities[1], bubble.vapour.fugacities[1])).toBeLessThan(1e-8);
    for (const share of [0.01, 0.5, 0.99]) {
      const { liquid, vapour } = flash(gas, { T: bubble.T + share * (dew.T - bubble.T), p: 1e5 });
      expect(off(liquid.fugacities[1], vapour.fugacities[1])).toBeLessThan(1e-8);
    }
  },
);

test('two liquids are found where a liquid and a vapour would only be metastable', () => {
  const gas = pure({ water: 1, heptane: 1 });
  expect(flash(gas, { T: 340, p: 1e5 }).vapour.rho).toBeGreaterThan(500);
  expect(flash(gas, { T: 360, p: 1e5 }).vapour.rho).toBeLessThan(5);
});

test('three phases are refused, not passed off as two', () => {
  expect(() => flash(pure({ water: 1, decane: 1, N2: 1 }), { T: 300, p: 1e5 })).toThrow(/three phases/);
});

test('a random flash balances its moles, and its partial enthalpies add up', () => {
  const share = fc.integer({ min: 1, max: 20 });
  const eos = fc.constantFrom('peng-robinson-78', 'soave-redlich-kwong', 'redlich-kwong', 'van-der-waals');
  let split = 0;
  fc.assert(
    fc.property(
      eos,
      fc.tuple(share, share, share),
      fc.integer({ min: 250, max: 600 }),
      fc.integer({ min: 1, max: 150 }),
      (name, z, T, bar) => {
        const mix = ([CH4, C4H10, C10H22]) =>
          loadGas({ eos: name, volumeShift: true, moles: { CH4, C4H10, C10H22 } });
        const given = { T, p: bar * 1e5 };
        const { liquid, vapour, vapourFraction } = flash(mix(z), given);
        expect(isStable(mix(z), given)).toBe(!(liquid && vapour));
        split += Number(Boolean(liquid && vapour));
        for (const [k, amount] of z.entries()) {
          expect(
            vapourFraction * (vapour?.moleFractions[k] ?? 0) +
              (1 - vapourFraction) * (liquid?.moleFractions[k] ?? 0),
          ).toBeCloseTo(amount / sum(z), 10);
        }
        for (const { moleFractions, rho, partialEnthalpies } of [liquid, vapour].filter(Boolean)) {
          const gas = mix(moleFractions);
          const { h, cp } = properties(gas, { T, rho, root: 'vapour' });
          expect(
            Math.abs(sum(partialEnthalpies.map((molar, k) => molar * moleFractions[k])) / gas.molarMass - h) /
              (cp * T),
          ).toBeLessThan(1e-9);
        }
      },
    ),
    { seed: 33, numRuns: 200 },
  );
  expect(split).toBeGreaterThan(60);
});

test.each(['CO2', 'water', 'air', { N2: 9, decane: 1 }])(
  "the engines' saturation table of %j is within 0.3 per cent of the dew line",
  (moles) => {
    const gas = pure(moles);
    const table = new SaturationTable(gas);
    for (const p of [1e3, 1e5, 1e6, 3e6]) {
      const { T, vapour } = saturation(gas, { p }).at(-1);
      expect(
        [table.isInsideDome(vapour.rho, T), table.isInsideDome(vapour.rho, 0.997 * T)],
        String(p),
      ).toEqual([false, true]);
    }
  },
);
