import { describe, expect, test } from 'vitest';
import { loadGas, sedov, StateError } from '../../src/index.js';
import { integrate } from '../../src/numerics/integrate.js';
import { pure } from '../support/gases.js';
import { agrees, off } from '../support/run.js';

const perfect = loadGas({ gamma: 1.4 });
const cold = { rho: 1, p: 1e-9 };

// Kamm and Timmes: an energy and its radius at t = 1; then radius, velocity, density and pressure over the shock's.
test.each([
  [
    'planar',
    0.0673185,
    0.5,
    [
      [0.9013, 0.8598, 0.5159, 0.6922],
      [0.4912, 0.4244, 0.0641, 0.4037],
      [0, 0, 0, 0.39],
    ],
  ],
  [
    'cylindrical',
    0.311357,
    0.75,
    [
      [0.9096, 0.8514, 0.345, 0.5982],
      [0.639, 0.5521, 0.0362, 0.3867],
      [0, 0, 0, 0.3729],
    ],
  ],
  [
    'spherical',
    0.851072,
    1,
    [
      [0.908, 0.8335, 0.2275, 0.5238],
      [0.6788, 0.5844, 0.0174, 0.3732],
      [0, 0, 0, 0.3655],
    ],
  ],
])("a %s blast agrees with Kamm and Timmes's tables", (geometry, energy, expected, rows) => {
  const { radius, sample } = sedov(perfect, cold, { energy, time: 1, geometry });
  agrees('radius', radius, expected, 2e-4);
  const shock = sample(radius);
  for (const [r, ...ratios] of rows) {
    for (const [k, key] of ['u', 'rho', 'p'].entries())
      expect(sample(r * radius)[key] / shock[key]).toBeCloseTo(ratios[k], 3);
  }
  expect(sample(1.001 * radius)).toEqual({ rho: 1, u: 0, p: expect.closeTo(1e-9, 15) });
});

describe.each([
  ['planar', 1, 1],
  ['cylindrical', 2, 2 * Math.PI],
  ['spherical', 3, 4 * Math.PI],
])('a %s blast', (geometry, dimensions, area) => {
  test.each([1.01, 1.05, 5 / 3, 2, 3])(
    'with gamma %f holds its energy and mass, and obeys Newton',
    (gamma) => {
      const at = (time) => sedov(loadGas({ gamma }), { rho: 1.2, p: 1 }, { energy: 3e6, time, geometry });
      const { radius, sample } = at(1e-3);
      // The points crowd at the shock, where the mass is, and at the centre, where the density is not smooth.
      const sum = (density) =>
        integrate(
          (x) => {
            const share = 1 / (1 + Math.exp(-x));
            return density(sample(share * radius)) * area * (share * radius) ** dimensions * (1 - share);
          },
          -20,
          24,
          0.5,
        );
      expect(
        off(
          sum(({ rho }) => rho),
          (1.2 * area * radius ** dimensions) / dimensions,
        ),
      ).toBeLessThan(1e-6);
      expect(
        off(
          sum(({ rho, u, p }) => (rho * u * u) / 2 + p / (gamma - 1)),
          3e6,
        ),
      ).toBeLessThan(1e-6);

      const [r, dr, dt] = [0.99 * radius, 1e-6 * radius, 1e-9];
      const [inner, here, outer] = [r - dr, r, r + dr].map(sample);
      const acceleration =
        (at(1e-3 + dt).sample(r).u - at(1e-3 - dt).sample(r).u) / (2 * dt) +
        (here.u * (outer.u - inner.u)) / (2 * dr);
      expect(off(here.rho * acceleration, (inner.p - outer.p) / (2 * dr))).toBeLessThan(1e-5);
    },
  );
});

test.each([
  [() => sedov(pure('N2'), { T: 300, p: 1e5 }, { energy: 1, time: 1 }), /needs a perfect gas/],
  [() => sedov(perfect, cold, { energy: 0, time: 1 }), /energy must be a positive/],
  [() => sedov(perfect, cold, { energy: 1 }), /time must be a positive/],
  [() => sedov(perfect, cold, { energy: 1, time: 1, geometry: 'axisymmetric' }), /geometry must be/],
  [() => sedov(perfect, { T: 300, p: 1e5 }, { energy: 1e6, time: 1 }), /only for a strong shock/],
  [() => sedov(perfect, cold, { energy: 1, time: 1 }).sample(NaN), /at least 0/],
])('a blast that has no solution is refused: %#', (solve, cause) => {
  expect(solve).toThrow(StateError);
  expect(solve).toThrow(cause);
});
