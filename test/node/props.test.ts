import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import reference from '../data/pr-states.json';
import { covolume } from '../support/cli.js';
import { scratch, table } from '../support/folders.js';
import { gasSettings } from '../support/gases.js';
import { off } from '../support/run.js';

const props = (line, cwd = scratch()) => covolume(cwd, ['props', ...line.split(' ')]);
const json = (line) => JSON.parse(props(`${line} --json`).stdout);

test('one state, as a table and as JSON', () => {
  const line = '--eos peng-robinson --masses N2:5,C10H8:95 --T 620K --p 0.175MPa';
  expect(props(line).stdout).toMatch(/^Z +compressibility factor +0.9808/m);
  expect(json(line)).toMatchObject({
    T: 620,
    Z: expect.closeTo(0.981, 3),
    lnPhi: [expect.any(Number), expect.any(Number)],
  });
  expect(json('--gamma 1.4 --molar-mass 28.9644g/mol --T 15degC --p 1atm').c).toBeCloseTo(340.294, 1);
  expect(
    json(
      '--moles N2:3,2,2,4-trimethylpentane:1 --kij N2:isooctane:0.1 --volume-shift N2:4cm3/mol --T 600 --p 1e6',
    ).lnPhi,
  ).toHaveLength(2);
});

test.each([
  ['cpu', 1e-9],
  ['gpu', 1e-5],
])('a batch on the %s engine keeps its order, with errors in place', (engine, limit) => {
  const states = reference.states.filter(({ eos, stable }, k) => eos === 'PR' && stable && k % 30 === 0);
  const CO2 = { eos: 'peng-robinson', moles: { CO2: 1 } };
  const odd = [
    { gas: CO2, T: 280, rho: 400 },
    { gas: { ...CO2, moles: 'CO3' }, T: 300, p: 1e5 },
    { gas: CO2, T: 300 },
    { gas: CO2, T: 300, P: 1 },
    { gas: CO2, rho: 1, e: -1e9 },
    7,
  ];
  const entries = [
    ...states.map((state, k) => ({
      gas: gasSettings(state),
      ...(k % 2 ? { T: state.T, p: state.p } : { rho: state.rho, e: state.e }),
    })),
    ...odd,
    { gas: CO2, T: '280 K', p: '45 bar', root: 'vapour' },
  ];
  const cwd = scratch();
  writeFileSync(join(cwd, 'states.json'), JSON.stringify(entries));
  const answers = JSON.parse(props(`--batch states.json --engine ${engine}`, cwd).stdout);
  for (const [k, wanted] of states.entries()) {
    expect(
      Math.max(...['T', 'rho', 'c', 'cv', 'dpdT'].map((key) => off(answers[k][key], wanted[key]))),
      wanted.id,
    ).toBeLessThan(limit);
  }
  expect(Object.keys(answers[0]).slice(0, 12)).toEqual([
    'T',
    'p',
    'rho',
    'Z',
    'e',
    'eDep',
    'cv',
    'cp',
    'gamma',
    'c',
    'dpdT',
    'dpdrho',
  ]);
  expect(answers.slice(states.length, -1)).toEqual(
    [/two-phase/, /not a known species/, /only T/, /unknown key/, /no state/, /must be a map/].map(
      (error) => ({ error: expect.stringMatching(error) }),
    ),
  );
  expect(answers.at(-1).rho).toBeCloseTo(144.1, 1);
});

test.each([
  [
    '--eos ideal --moles O2:1,N2:3.76 --T 300 --p 1atm',
    /^note: .*sum to 4.76.*mole fractions O2 0.21008, N2 0.78992/,
  ],
  ['--eos ideal --moles O2:21,N2:79 --T 300 --p 1atm', /^$/],
  ['--moles CO2 --T 280 --p 60bar --root vapour', /no vapour root/],
  ['--moles N2 --T 9000 --p 1bar', /9000 K is outside 10 to 6000 K/],
])('%s says what it did', (line, notice) => {
  expect(props(line)).toMatchObject({ status: 0, stderr: expect.stringMatching(notice) });
});

test('saturation and a flash', () => {
  const [{ p, liquid, vapour }] = json('--moles CO2 --saturation --T 280');
  expect([p / 1e5, vapour.rho, liquid.rho].map((value) => value.toFixed(1))).toEqual([
    '41.6',
    '122.6',
    '851.6',
  ]);
  expect(props('--moles air --saturation --p 1atm').stdout).toMatch(
    /bubble point at 78.8[^]*dew point at 81.7/,
  );
  expect(props('--moles CH4:0.6,propane:0.25,heptane:0.15 --flash --T 320 --p 50bar').stdout).toContain(
    'two phases, with 0.6641513',
  );
});

test('an isentrope says that it stops at saturation', () => {
  const line = '--moles CO2 --T 338.7 --p 310bar --isentrope';
  expect(props(line).stdout).toMatch(/The isentrope stops at saturation.*T = 296\.\d+ K/);
  expect(props(`${line} --csv`)).toMatchObject({
    stdout: expect.stringMatching(/^p,T,rho,c,outflowSpeed,waveSpeed,nozzleSpeed,massFlux\n.*,0,0\n/),
    stderr: expect.stringContaining('saturation'),
  });
});

test('a table has a row for each state that there is, and a plot', () => {
  const cwd = scratch();
  const line = '--moles CO2 --table --T 280,350 --rho 100:900:9 --out here';
  expect(props(line, cwd).stderr).toContain('leaves out 7 states');
  expect(readdirSync(join(cwd, 'here'))).toEqual(['.table-files', 'table.csv', 'table.png']);
  expect(
    table(cwd, 'here', 'table.csv')
      .rows.map(({ T, rho }) => [T, rho])
      .slice(0, 3),
  ).toEqual([
    [280, 100],
    [280, 900],
    [350, 100],
  ]);
  expect([props(line, cwd).status, props(`${line} --overwrite`, cwd).status]).toEqual([2, 0]);
});

test.each([
  ['--moles nitrogn --T 300 --p 1e5', /Do you mean "nitrogen"\?/],
  ['--moles O2:-0.1,N2:1.1 --T 300 --p 1e5', /O2: cannot be negative/],
  ['--moles O2:0 --T 300 --p 1e5', /holds no gas/],
  ['--moles O2:0,21,N2:0,79 --T 300 --p 1e5', /decimals with a point/],
  ['--moles CO2 --T 280 --rho 400', /two-phase/],
  ['--moles CO2 --T 280', /only T/],
  ['--moles CO2 --T 1bar --p 1bar', /--T: "bar" is a unit of pressure/],
  ['--moles CO2 --T 400 --saturation', /above the critical point/],
  ['--moles CO2 --T 280 --p 1bar --flash --isentrope', /--isentrope: does not go with --flash/],
  ['--moles CO2 --T 300:400:1 --p 1bar --table', /count from 2/],
  ['--moles CO2 --T 300 --p 1,5bar --table', /give each value its unit/],
  ['--moles CO2 --T 300,400 --p 1bar --table --plot gama', /nearest is "gamma"/],
  ['--batch none.json', /none.json: cannot be read/],
])('%s exits with 2 and writes nothing', (line, message) => {
  const cwd = scratch();
  const { status, stdout, stderr } = props(line, cwd);
  expect([status, stdout, readdirSync(cwd)]).toEqual([2, '', []]);
  expect(stderr).toMatch(message);
});
