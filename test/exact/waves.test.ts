import { describe, expect, test } from 'vitest';
import { behindShock } from '../../src/exact/shock.js';
import { isentrope, loadGas, properties, riemann, saturation } from '../../src/index.js';
import { exactTube } from '../../src/run/exact-tube.js';
import compression from '../data/compression.json';
import tubes from '../data/riemann.json';
import { gasOf, pure } from '../support/gases.js';
import { agrees, builtIn, holds, off } from '../support/run.js';

const perfect = loadGas({ gamma: 1.4 });
const sideOf = (side) => ({ gas: gasOf(side), T: side.T, p: side.p, u: side.u });

test('a shock in a perfect gas agrees with NACA Report 1135', () => {
  const ahead = { ...properties(perfect, { p: 1e5, T: 300 }), u: 10, v: 3, gas: perfect };
  const { p, rho, T, v } = behindShock(ahead, { speed: 2 * ahead.c });
  expect([p / 1e5, rho / ahead.rho, T / 300, v].map((value) => value.toFixed(4))).toEqual([
    '4.5000',
    '2.6667',
    '1.6875',
    '3.0000',
  ]);
});

test.each(tubes.problems)('the exact tube $id', ({ left, right, star, waves, samples, x0, t }) => {
  const found = riemann(sideOf(left), sideOf(right));
  const scale = star.left.c;
  const errors = [off(found.star.p, star.p), Math.abs(found.star.u - star.u) / scale];
  for (const side of ['left', 'right']) {
    const { type, ...speeds } = waves[side];
    expect(found.waves[side].type).toBe(type);
    errors.push(
      ...Object.entries(speeds).map(([key, speed]) => Math.abs(found.waves[side][key] - speed) / scale),
    );
  }
  for (const [k, x] of samples.x.entries()) {
    const state = found.sample((x - x0) / t);
    errors.push(
      ...['rho', 'p', 'T', 'c'].map((key) => off(state[key], samples[key][k])),
      Math.abs(state.u - samples.u[k]) / scale,
    );
  }
  holds('error', Math.max(...errors), 1e-7);
});

describe("Toro's tubes", () => {
  const solve = (...sides) => riemann(...sides.map(([rho, u, p]) => ({ gas: perfect, rho, u, p })));
  test.each([
    [[1, 0, 1], [0.125, 0, 0.1], 0.30313, 0.92745],
    [[1, -2, 0.4], [1, 2, 0.4], 0.001894, 0],
    [[1, 0, 1000], [1, 0, 0.01], 460.894, 19.5975],
    [[5.99924, 19.5975, 460.894], [5.99242, -6.19633, 46.095], 1691.64, 8.68975],
    [[2, 1, 1], [1, 1, 1], 1, 1],
  ])('%j against %j', (left, right, p, u) => {
    const { star } = solve(left, right);
    agrees('star pressure', star.p, p, 1e-4);
    expect(star.u).toBeCloseTo(u, 3);
  });

  test('a vacuum opens', () => {
    const { star, waves, sample } = solve([1, -4, 0.4], [1, 4, 0.4]);
    expect(star.p).toBe(0);
    expect(waves.right.tail).toBeCloseTo(4 - 5 * Math.sqrt(0.56), 8);
    expect(sample(0).rho).toBeLessThan(1e-15);
  });
});

test('a tube that would condense has no exact solution', () => {
  const gas = pure('CO2');
  expect(() => riemann({ gas, p: 310e5, T: 338.7 }, { gas, p: 10e5, T: 338.7 })).toThrow(
    /leaves the vapour region/,
  );
});

test.each(compression.cases)('the isentrope $id', ({ start, end, ...record }) => {
  const last = isentrope(gasOf(record), { T: end.T, p: end.p }, { to: start.p }).rows.at(-1);
  holds('error', Math.max(off(last.T, start.T), off(last.rho, start.rho), off(last.c, start.c)), 1e-7);
});

test("a perfect gas's expansion follows the textbook", () => {
  const { rows, throat, end } = isentrope(perfect, { p: 1e6, T: 300 });
  const [first] = rows;
  expect([end, rows.length, rows.at(-1).p.toFixed(4)]).toEqual(['pressure', 41, '10000.0000']);
  expect(throat.p / 1e6).toBeCloseTo(0.528282, 6);
  expect(throat.massFlux / (first.rho * first.c)).toBeCloseTo(0.578704, 6);
  for (const { c, outflowSpeed, waveSpeed } of rows)
    expect(Math.hypot(outflowSpeed - 5 * (first.c - c), waveSpeed - 6 * c + 5 * first.c)).toBeLessThan(1e-7);
});

test('dense carbon dioxide expands as far as saturation', () => {
  const { rows, end } = isentrope(pure('CO2'), { p: 310e5, T: 338.7 });
  const { p, T } = rows.at(-1);
  expect([end, Math.round(p / 1e5), Math.round(2 * T) / 2]).toEqual(['saturation', 62, 296.5]);
  expect(off(saturation(pure('CO2'), { T })[0].p, p)).toBeLessThan(1e-8);
});

test.each([
  ['sod', [], 0.2, true],
  ['sod', [], 5, true],
  ['sod', ['boundaries={}'], 0.2, true],
  ['sod', ['boundaries={}'], 0.3, false],
  ['sod', ['boundaries={}', 'states.left.u=1'], 0.01, false],
  ['sod', ['initial.1.box.x=[0.2, 0.5]'], 0.01, false],
  ['sod', ['initial.1.box.y=[0, 0.5]'], 0.01, false],
  ['sod', ['bodies.0.box.y=[0, 0.5]'], 0.01, false],
  ['helium-tube', [], 0.001, true],
  ['z-tunnel', [], 1e-6, false],
])('%s with %j at t = %s is drawn with an exact solution: %s', (name, set, time, drawn) => {
  expect(exactTube(builtIn(name, ...set), time) !== undefined).toBe(drawn);
});
