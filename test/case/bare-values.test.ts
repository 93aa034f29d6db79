import { describe, expect, test } from 'vitest';
import { loadCase } from '../../src/index.js';
import { covolume } from '../support/cli.js';
import { scratch } from '../support/folders.js';
import { SOD, tube } from '../support/run.js';

const ROOM = { p: '1 bar', T: '300 K' };
const AIR = { eos: 'ideal', moles: 'air' };
const load = (left, rest = {}, set = []) => loadCase(tube(left, ROOM, 1, rest), { set });
const sides = (xMin) => ({ boundaries: { xMin }, solver: { scheme: 'implicit' }, transport: 'laminar' });

describe('a bare value gets a question', () => {
  test.each([
    [{ p: '1 bar', T: 20 }, {}, /states.left.T: .*Do you mean 20 degC\? Write "20 degC", or "20 K" if/],
    [{ p: '1 bar', T: '5' }, { gas: AIR }, /states.left.T: .*5 degC/],
    [{ p: '1 bar', T: 25 }, { gas: { eos: 'peng-robinson', moles: 'CO2' } }, /25 degC/],
    [{ p: '1 bar', T: 20, moles: 'He' }, { gas: AIR }, /20 degC/],
    [{ p: '1 bar', T: 200, moles: 'steam' }, { gas: AIR }, /200 degC/],
    [
      { p: 1, T: 300 },
      { gas: { eos: 'peng-robinson', moles: 'N2' } },
      /states.left.p: .*Do you mean 1 bar\? .* or "1 Pa" if/,
    ],
    [{ p: 10, T: 300 }, {}, /10 bar/],
    [{ p: 10, rho: 12 }, { gas: AIR }, /10 bar/],
    [{ p: 1013.25, T: 300 }, {}, /1013.25 mbar/],
    [{ behindShock: { into: 'right', overpressure: 2 } }, {}, /behindShock.overpressure: .*2 bar/],
    [ROOM, sides({ wall: { T: 90 } }), /xMin.wall.T: .*90 degC/],
    [ROOM, { ...sides('wall'), bodies: [{ box: { x: [0.9, 1] }, T: 20 }] }, /bodies.0.T: .*20 degC/],
    [ROOM, { boundaries: { xMin: { outflow: { p: 1 } } } }, /xMin.outflow.p: .*1 bar/],
    [ROOM, sides({ inflow: { table: [300, 20].map((T, t) => ({ t, T, p: 1e5 })) } }), /table.1.T: .*20 degC/],
    [ROOM, sides({ inflow: { table: [1, 3].map((p, t) => ({ t, T: 300, p })) } }), /table.1.p: .*3 bar/],
    [ROOM, { gas: { ...AIR, species: { N2: { Pc: 33.9 } } } }, /species.N2.Pc: .*33.9 bar/],
  ])('%j with %j', (left, rest, question) => {
    expect(() => load(left, rest)).toThrow(question);
  });
});

describe('nothing is asked', () => {
  const monatomic = { eos: 'ideal', species: { A: { molarMass: 0.04, gamma: 1.67 } }, moles: 'A' };

  test.each([
    ['with the unit', { p: '1 Pa', T: '20 K' }, ROOM, { gas: AIR }],
    ['of cold nitrogen', { p: 4e6, T: 130 }, ROOM, { gas: { eos: 'peng-robinson', moles: 'N2' } }],
    ['where another pressure is plainly in pascals', { p: 1, T: 300 }, { p: 1e6, T: 300 }, { gas: AIR }],
    ["of Sod's tube", ...SOD, { boundaries: { xMax: { outflow: { p: 0.1 } } } }],
    ["of Sod's tube with a species of its own", ...SOD, { gas: monatomic }],
    ['of a blast without dimensions', { p: 500, rho: 0.01 }, { p: 0.01, rho: 1 }, {}],
    ['of temperatures near 1', { p: 1, T: 2 }, { p: 1, T: 1 }, sides({ wall: { T: 1 } })],
    [
      'of a gas whose constant is 1',
      { p: 20, T: 20 },
      { p: 1, T: 1 },
      { gas: { molarMass: '8.314 kg/mol' } },
    ],
  ])('%s', (_name, left, right, rest) => {
    expect(loadCase(tube(left, right, 1, rest)).states.get('left').p).toBeCloseTo(parseFloat(left.p), 4);
  });

  test('of a resolved case, but for what is then set', () => {
    const cold = { p: '1 Pa', T: '20 K' };
    const rest = { gas: AIR, ...sides({ wall: { T: '20 K' } }) };
    const stored = JSON.stringify(loadCase(tube(cold, cold, 1, rest)).settings);
    expect(loadCase(stored).settings).toEqual(JSON.parse(stored));
    expect(loadCase(stored, { set: ['time.end=2 ms'] }).states.get('left').T).toBe(20);
    expect(() => loadCase(stored, { set: ['states.left.T=25'] })).toThrow(
      /--set states.left.T=25: .*25 degC/,
    );
  });
});

test.each([
  ['--moles air --T 20 --p 1bar', /^error: --T: .*Do you mean 20 degC/],
  ['--moles N2 --T 300 --p 1', /^error: --p: .*Do you mean 1 bar/],
  ['--moles N2 --T 20:200:3 --p 1e5,2e5 --table', /^error: --T: .*20 degC/],
  ['--moles N2 --T 300 --p 50bar --isentrope --to 1', /^error: --to: .*1 bar/],
  ['--moles water --T 100 --saturation', /^error: --T: .*100 degC/],
  ['--moles N2 --T 77 --saturation', /^$/],
  ['--moles N2 --T 300 --p 1Pa', /^$/],
  ['--rho 1 --p 1', /^$/],
])('props %s', (options, said) => {
  expect(covolume(scratch(), ['props', ...options.split(' ')]).stderr).toMatch(said);
});
