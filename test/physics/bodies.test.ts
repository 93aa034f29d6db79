import { describe, expect, test } from 'vitest';
import { surfacePressure } from '../support/bodies.js';
import { wedgePressure } from '../support/exact.js';
import { agrees, some } from '../support/run.js';

test('the oblique-shock solver agrees with NACA Report 1135', () => {
  expect(wedgePressure(2, 10)).toBeCloseTo(1.7066, 3);
});

describe.each([
  ['flic', 0.01, 0.02],
  ['godunov', 0.003, 0.01],
])('%s', (scheme, onWedge, onCone) => {
  test.each(
    some(
      [
        [2, 10],
        [3, 23.7],
      ],
      1,
    ),
  )('a wedge at Mach %s and %s degrees', async (mach, degrees) => {
    const found = await surfacePressure(scheme, 'planar', mach, degrees, 0.37);
    agrees('surface pressure', found, wedgePressure(mach, degrees), onWedge);
  });

  // Sims, NASA SP-3004 (1964).
  test.each(
    some(
      [
        [2, 15, 1 + 0.7 * 4 * 0.2022339],
        [1.75, 27.5, 2.2773694],
      ],
      0,
    ),
  )('a cone at Mach %s and %s degrees', async (mach, degrees, exact) => {
    agrees(
      'surface pressure',
      await surfacePressure(scheme, 'axisymmetric', mach, degrees, 0.37),
      exact,
      onCone,
    );
  });
});
