import { describe, expect, test } from 'vitest';
import {
  cone,
  isentrope,
  loadGas,
  normalShock,
  nozzle,
  properties,
  riemann,
  StateError,
  wedge,
} from '../../src/index.js';
import * as textbook from '../support/exact.js';
import { pure } from '../support/gases.js';
import { agrees } from '../support/run.js';

const DEGREE = Math.PI / 180;
const perfect = loadGas({ gamma: 1.4 });
const still = { p: 1e5, T: 300 };
const air = properties(perfect, still);
const carbonDioxide = pure('CO2');
const REAL = [
  ['dense CO2', carbonDioxide, { T: 520, p: 200e5 }],
  ['hydrogen in a tank', pure('H2'), { T: 300, p: 700e5 }],
  ['ideal air', pure('air', 'ideal'), { T: 800, p: 5e5 }],
];

const totalEnthalpy = ({ e, p, rho }, speed) => e + p / rho + speed ** 2 / 2;
const entropy = (gas, { rho, T }) => gas.entropy(rho, T) / gas.gasConstant;

function expectSame(found, expected, tolerance) {
  for (const [k, value] of found.entries()) agrees(`value ${k}`, value, expected[k], tolerance);
}

/** The fluxes of mass, momentum and energy match across a shock that the gas crosses at these speeds. */
function expectJump(ahead, before, behind, after) {
  expectSame(
    [behind.rho * after, behind.p + behind.rho * after ** 2, totalEnthalpy(behind, after) - ahead.e],
    [ahead.rho * before, ahead.p + ahead.rho * before ** 2, totalEnthalpy(ahead, before) - ahead.e],
    1e-8,
  );
}

describe('a normal shock', () => {
  test('agrees with NACA Report 1135 at Mach 3', () => {
    const { speed, behind } = normalShock(perfect, still, { mach: 3 });
    const found = [
      behind.p / air.p,
      behind.rho / air.rho,
      behind.T / air.T,
      (speed - behind.speed) / behind.c,
    ];
    expect(found.map((value) => value.toPrecision(4))).toEqual(['10.33', '3.857', '2.679', '0.4752']);
  });

  test.each([1 + 1e-7, 1.01, 2, 30])('and its reflection have the textbook pressures at Mach %f', (mach) => {
    const overpressure = air.p * (textbook.shockPressure(mach) - 1);
    for (const strength of [{ mach }, { speed: mach * air.c }, { overpressure }]) {
      const shock = normalShock(perfect, still, strength);
      expectSame(
        [shock.mach - 1, shock.behind.p - air.p, shock.reflected.behind.p - air.p],
        [mach - 1, overpressure, air.p * (textbook.reflectedPressure(mach) - 1)],
        1e-7,
      );
    }
  });

  test.each(REAL)('in %s conserves, and reflects as two streams collide', (_, gas, state) => {
    const { speed, behind, reflected } = normalShock(gas, state, { mach: 2.5 });
    expectJump(properties(gas, state), speed, behind, speed - behind.speed);
    const side = { gas, rho: behind.rho, T: behind.T };
    const { star, waves } = riemann({ ...side, u: behind.speed }, { ...side, u: -behind.speed });
    expectSame(
      [reflected.behind.p, reflected.behind.T, reflected.speed],
      [star.p, star.left.T, waves.right.speed],
      1e-8,
    );
  });
});

describe('a wedge', () => {
  test('carries the weak and the strong shock of NACA Report 1135', () => {
    const [weak, strong] = [false, true].map((strong) =>
      wedge(perfect, still, { mach: 2, angle: 10, strong }),
    );
    expectSame(
      [weak.waveAngle, weak.surface.mach, strong.waveAngle, strong.surface.mach],
      [39.31, 1.6405, 83.7, 0.6037],
      2e-4,
    );
  });

  test.each([
    [1.5, 8],
    [2, 0.001],
    [3, 25],
    [10, 35],
  ])('at Mach %f and %f degrees has the textbook pressure', (mach, angle) => {
    const expected = (textbook.wedgePressure(mach, angle) - 1) / (0.7 * mach ** 2);
    expectSame([wedge(perfect, still, { mach, angle }).pressureCoefficient], [expected], 1e-8);
  });

  test('of no angle carries a Mach wave, or a normal shock', () => {
    const [weak, strong] = [false, true].map((strong) =>
      wedge(perfect, still, { mach: 2, angle: 0, strong }),
    );
    expectSame(
      [weak.waveAngle, weak.surface.p, strong.waveAngle, strong.surface.p],
      [30, 1e5, 90, 4.5e5],
      1e-6,
    );
  });

  test.each([
    [1, 2],
    [1.001, 1.1],
    [2, 5],
    [3, 40],
  ])('turned away takes Mach %f to %f', (mach, after) => {
    const turn = (M) => (Math.sqrt(6) * Math.atan(Math.sqrt((M * M - 1) / 6)) - Math.acos(1 / M)) / DEGREE;
    const { surface } = wedge(perfect, still, { mach, angle: turn(mach) - turn(after) });
    expectSame([surface.mach, surface.p / air.p], [after, ((5 + mach ** 2) / (5 + after ** 2)) ** 3.5], 1e-7);
  });

  test.each(REAL)('in %s conserves across its shock', (_, gas, state) => {
    const { waveAngle, surface } = wedge(gas, state, { speed: 5000, angle: 15 });
    const [before, after] = [waveAngle * DEGREE, (waveAngle - 15) * DEGREE];
    expectJump(properties(gas, state), 5000 * Math.sin(before), surface, surface.speed * Math.sin(after));
    expectSame([surface.speed * Math.cos(after)], [5000 * Math.cos(before)], 1e-10);
  });

  test.each(REAL)('in %s, many weak shocks undo a fan', (_, gas, state) => {
    let { surface } = wedge(gas, state, { mach: 2, angle: -2.5 });
    expect(entropy(gas, surface)).toBeCloseTo(entropy(gas, properties(gas, state)), 9);
    for (let n = 0; n < 10; n++)
      ({ surface } = wedge(gas, { p: surface.p, T: surface.T }, { speed: surface.speed, angle: 0.25 }));
    expectSame([surface.p, surface.T, surface.mach], [state.p, state.T, 2], 1e-5);
  });
});

describe('a cone', () => {
  // Sims, NASA SP-3004 (1964): the shock's angle in radians, and the ratios of pressure and density.
  test.each([
    [1.5, 2.5, 0.72979225, 1.0194326, 1.0138422],
    [1.75, 30, 0.92802044, 2.4878749, 1.8941358],
    [20, 30, 0.58182628, 148.05417, 5.9729469],
  ])("at Mach %f and %f degrees agrees with Sims's tables", (mach, angle, ...expected) => {
    const { waveAngle, surface } = cone(perfect, still, { mach, angle });
    expectSame([waveAngle * DEGREE, surface.p / air.p, surface.rho / air.rho], expected, 1e-4);
  });

  test('agrees with a march in the angle itself', () => {
    expectSame(
      [cone(perfect, still, { mach: 3, angle: 20 }).surface.p / air.p],
      [textbook.conePressure(3, 20)],
      1e-4,
    );
  });

  test.each([['a perfect gas', perfect, still], ...REAL])(
    'as thin as a needle follows slender-body theory in %s',
    (_, gas, state) => {
      const slope = 0.1 * DEGREE;
      const expected = slope ** 2 * (2 * Math.log(2 / (slope * Math.sqrt(3))) - 1);
      expectSame([cone(gas, state, { mach: 2, angle: 0.1 }).pressureCoefficient], [expected], 1e-3);
    },
  );

  test.each(REAL)("in %s keeps the total enthalpy, and its shock's entropy", (_, gas, state) => {
    const ahead = properties(gas, state);
    const { waveAngle, surface } = cone(gas, state, { mach: 3, angle: 25 });
    const { behind } = normalShock(gas, state, { mach: 3 * Math.sin(waveAngle * DEGREE) });
    expect(surface.p).toBeGreaterThan(behind.p);
    expect(entropy(gas, surface)).toBeCloseTo(entropy(gas, behind), 5);
    expectSame(
      [totalEnthalpy(surface, surface.speed) - ahead.e],
      [totalEnthalpy(ahead, 3 * ahead.c) - ahead.e],
      1e-6,
    );
  });
});

describe('a nozzle', () => {
  const pressureAt = (mach) => air.p / (1 + mach ** 2 / 5) ** 3.5;
  const chokedFlux = (air.rho * air.c) / 1.2 ** 3;

  test.each([1, 1.001, 4, 500])('of area ratio %f has the textbook flow and thrust', (areaRatio) => {
    const mach = textbook.machAtArea(areaRatio);
    const { choked, shock, massFlux, throat, exit, vacuumThrust } = nozzle(perfect, still, { areaRatio });
    expect([choked, shock]).toEqual([true, undefined]);
    expectSame(
      [massFlux, throat.p, exit.mach, vacuumThrust],
      [chokedFlux, pressureAt(1), mach, pressureAt(mach) * (1 + 1.4 * mach ** 2) * areaRatio],
      1e-7,
    );
  });

  test.each([
    [0.5, 0.2],
    [0.9, 0.9],
    [0.01, 0.001],
  ])('runs unchoked from Mach %f to %f', (atThroat, atExit) => {
    const areaRatio = textbook.areaAtMach(atExit) / textbook.areaAtMach(atThroat);
    const flow = nozzle(perfect, still, { areaRatio, backPressure: pressureAt(atExit) });
    expect(flow.choked).toBe(false);
    expectSame(
      [flow.throat.mach, flow.exit.mach, flow.massFlux],
      [atThroat, atExit, chokedFlux / textbook.areaAtMach(atThroat)],
      1e-7,
    );
  });

  test.each([1.05, 2, 3])('holds a shock at Mach %f', (mach) => {
    const recovery = (textbook.pitotPressure(mach) * pressureAt(mach)) / air.p;
    const areaRatio = textbook.areaAtMach(0.3) / recovery;
    const { shock, exit } = nozzle(perfect, still, { areaRatio, backPressure: recovery * pressureAt(0.3) });
    expectSame(
      [shock.areaRatio, shock.ahead.mach, shock.behind.p / shock.ahead.p, exit.mach],
      [textbook.areaAtMach(mach), mach, textbook.shockPressure(mach), 0.3],
      1e-7,
    );
  });

  test('expels its shock at the pressure behind one in the exit plane', () => {
    const [areaRatio, limit] = [textbook.areaAtMach(2), 4.5 * pressureAt(2)];
    const [below, above] = [1 - 1e-7, 1 + 1e-7].map((share) =>
      nozzle(perfect, still, { areaRatio, backPressure: share * limit }),
    );
    expectSame(
      [below.exit.mach, above.shock.areaRatio, above.vacuumThrust],
      [2, areaRatio, below.vacuumThrust],
      1e-6,
    );
  });

  test.each(REAL)('in %s chokes as its isentrope does, and conserves in every regime', (_, gas, state) => {
    const rest = properties(gas, state);
    const flows = [0, 0.7, 0.99].map((share) =>
      nozzle(gas, state, { areaRatio: 2, backPressure: share * state.p }),
    );
    expect(flows.map(({ choked, shock }) => [choked, shock !== undefined])).toEqual([
      [true, false],
      [true, true],
      [false, false],
    ]);
    expectSame([flows[0].massFlux], [isentrope(gas, state).throat.massFlux], 1e-10);
    for (const { massFlux, exit, shock } of flows) {
      expectSame(
        [2 * exit.rho * exit.speed, totalEnthalpy(exit, exit.speed) - rest.e],
        [massFlux, rest.p / rest.rho],
        1e-8,
      );
      expect(entropy(gas, exit)).toBeCloseTo(entropy(gas, shock?.behind ?? rest), 7);
    }
    const { exit, shock } = flows[1];
    expectJump(shock.ahead, shock.ahead.speed, shock.behind, shock.behind.speed);
    expectSame([exit.p], [0.7 * state.p], 1e-10);
  });

  test('may hold its shock ahead of where the gas would condense', () => {
    const blow = (backPressure) =>
      nozzle(carbonDioxide, { T: 400, p: 100e5 }, { areaRatio: 10, backPressure });
    expect(blow(90e5).shock.areaRatio).toBeLessThan(1.5);
    for (const backPressure of [0, 1e5, 20e5])
      expect(() => blow(backPressure)).toThrow(/leaves the vapour region inside/);
  });
});

test.each([
  [() => normalShock(perfect, still, {}), /exactly one of mach, speed and overpressure/],
  [() => normalShock(perfect, still, { mach: 2, speed: 700 }), /exactly one/],
  [() => normalShock(perfect, still, { mach: 1 }), /Mach number above 1/],
  [() => normalShock(perfect, still, { speed: 300 }), /speed above 347/],
  [() => normalShock(perfect, still, { overpressure: NaN }), /overpressure must be a positive/],
  [() => normalShock(perfect, still, { mach: 1e200 }), /no shock that strong/],
  [() => wedge(perfect, still, { mach: 2, angle: 23 }), /detaches.* 22\.973 degrees/],
  [() => wedge(perfect, still, { mach: 1, angle: 1 }), /detaches.* 0 degrees/],
  [() => wedge(perfect, still, { mach: 0.8, angle: 5 }), /subsonic/],
  [() => wedge(perfect, still, { mach: 2 }), /angle must be/],
  [() => wedge(perfect, still, { mach: 2, angle: -5, strong: true }), /no strong solution/],
  [() => wedge(perfect, still, { mach: 2, angle: -110 }), /vacuum after a turn of 104\.1 degrees/],
  [
    () => wedge(carbonDioxide, { T: 300, p: 50e5 }, { mach: 2, angle: -30 }),
    /leaves the vapour region after/,
  ],
  [() => cone(perfect, still, { mach: 2, angle: 41 }), /detaches.* 40\.68\d degrees/],
  [() => cone(perfect, still, { mach: 1.00001, angle: 5 }), /detaches/],
  [() => cone(perfect, still, { mach: 1, angle: 5 }), /detaches.* 0 degrees/],
  [() => normalShock(perfect, still, { overpressure: 1e-320 }), /too small/],
  [() => normalShock(pure('C12H26'), { T: 500, p: 1e5 }, { mach: 1.5 }), /leaves the vapour region/],
  [() => cone(perfect, still, { mach: 2, angle: -5 }), /half-angle/],
  [() => nozzle(perfect, still, { areaRatio: 0.5 }), /at least 1/],
  [() => nozzle(perfect, still, { areaRatio: 2, backPressure: 1e5 }), /nothing flows out/],
])('what has no solution is refused: %#', (solve, cause) => {
  expect(solve).toThrow(StateError);
  expect(solve).toThrow(cause);
});
