import { test } from 'vitest';
import { surfacePressure } from '../support/bodies.js';
import { conePressure, wedgePressure } from '../support/exact.js';
import { holds, off } from '../support/run.js';

const WEDGES = [
  [1.5, 5],
  [1.5, 10],
  [2, 2],
  [2, 15],
  [2, 20],
  [2.5, 26.565],
  [3, 10],
  [3, 30],
  [5, 7.3],
  [5, 20],
  [5, 35],
  [8, 15],
];

test.each(WEDGES)('a wedge at Mach %s and %s degrees', async (mach, degrees) => {
  holds(
    'surface pressure',
    off(await surfacePressure('planar', mach, degrees), wedgePressure(mach, degrees)),
    0.01,
  );
});

// Sims, NASA SP-3004 (1964).
test.each([
  [1.5, 2.5, 1.0194326],
  [1.5, 25, 1.8977323],
  [1.75, 30, 2.4878749],
  [20, 30, 148.05417],
])("Taylor and Maccoll's equation gives the table at Mach %s and %s degrees", (mach, degrees, exact) => {
  holds('surface pressure', off(conePressure(mach, degrees), exact), 2e-4);
});

const CONES = [
  [1.5, 2.5],
  [1.5, 25],
  [1.75, 30],
  [2, 10],
  [2, 20],
  [2, 33],
  [3, 10],
  [3, 15],
  [3, 26.565],
  [3, 40],
  [5, 10],
  [5, 20],
  [5, 45],
];

test.each(CONES)('a cone at Mach %s and %s degrees', async (mach, degrees) => {
  holds(
    'surface pressure',
    off(await surfacePressure('axisymmetric', mach, degrees), conePressure(mach, degrees)),
    0.02,
  );
});

// The shock layer is five cells thick at 120 cells, about the width of FLIC's shock. It takes 240 to be within 2%.
test('a cone at Mach 20 and 30 degrees converges at first order', async () => {
  const error = async (fineness) =>
    off(await surfacePressure('axisymmetric', 20, 30, 0, fineness), 148.05417);
  const [coarse, fine] = [await error(1), await error(2)];
  holds('surface pressure, 240 cells long', fine, 0.02);
  holds('error at 120 cells over that at 240', coarse / fine, 2.5, 1.7);
});
