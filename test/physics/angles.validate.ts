import { describe, test } from 'vitest';
import { bluntBody, surfacePressure } from '../support/bodies.js';
import { conePressure, pitotPressure, wedgePressure } from '../support/exact.js';
import { agrees, holds, nears, notes, off } from '../support/run.js';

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
  const [found, exact] = [
    (scheme) => surfacePressure(scheme, 'planar', mach, degrees),
    wedgePressure(mach, degrees),
  ];
  agrees('surface pressure, flic', await found('flic'), exact, 0.01);
  agrees('surface pressure, godunov', await found('godunov'), exact, 0.003);
});

// Sims, NASA SP-3004 (1964).
test.each([
  [1.5, 2.5, 1.0194326],
  [1.5, 25, 1.8977323],
  [1.75, 30, 2.4878749],
  [20, 30, 148.05417],
])("Taylor and Maccoll's equation gives the table at Mach %s and %s degrees", (mach, degrees, exact) => {
  agrees('surface pressure', conePressure(mach, degrees), exact, 2e-4);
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
  [5, 45],
];

test.each(CONES)('a cone at Mach %s and %s degrees', async (mach, degrees) => {
  const [found, exact] = [
    (scheme) => surfacePressure(scheme, 'axisymmetric', mach, degrees),
    conePressure(mach, degrees),
  ];
  agrees('surface pressure, flic', await found('flic'), exact, 0.02);
  agrees('surface pressure, godunov', await found('godunov'), exact, 0.01);
});

// These shock layers are five to seven cells thick at 120 cells, and a captured shock is first order.
describe.each([
  ['flic', 0.02],
  ['godunov', 0.01],
])('under %s', (scheme, limit) => {
  test.each([
    [5, 20],
    [20, 30],
  ])('a cone at Mach %s and %s degrees converges', async (mach, degrees) => {
    const found = (fineness) => surfacePressure(scheme, 'axisymmetric', mach, degrees, 0, fineness);
    const [coarse, fine, exact] = [await found(1), await found(2), conePressure(mach, degrees)];
    notes('surface pressure, 120 cells long', coarse, exact);
    agrees('surface pressure, 240 cells long', fine, exact, limit);
    holds('error at 120 cells over that at 240', off(coarse, exact) / off(fine, exact), 4, 1.7);
  });
});

// The stand-offs are from Van Dyke and Gordon, NASA TR R-1 (1959).
describe.each([
  [2, 0.34],
  [3, 0.213],
  [4, 0.174],
  [6, 0.148],
])('blunt bodies at Mach %s, 30 cells to a radius', (mach, exact) => {
  test.each([0, 0.3, 0.5, 0.7])('with the mesh moved by %s of a cell', async (shift) => {
    const [sphere, flat] = [
      await bluntBody('sphere', mach, 30, shift),
      await bluntBody('flat', mach, 30, shift),
    ];
    agrees('nose pressure, sphere', sphere.wall[0], pitotPressure(mach), 0.03);
    nears('stand-off, cells', sphere.standOff, exact, 1, 1 / 30);
    agrees('nose pressure, flat face', flat.wall[0], pitotPressure(mach), 0.01);
  });
});
