import { describe, expect, test } from 'vitest';
import { inflowAt, jumpTimes } from '../../src/case/resolve/inflow.js';
import { caseOf, off, SOD, tube } from '../support/run.js';

const CLEAN = 't,p,T,u\n0,250000,400.5,120\n0.002,100000,300,-1.5\n';

function load(content, inflow = 'wave.csv') {
  return caseOf(tube(...SOD, 1, { boundaries: { xMin: { inflow } } }), { readFile: () => content });
}

const rowsOf = (content) => load(content).settings.boundaries.xMin.inflow.table;

describe('an inflow table is the same', () => {
  test.each([
    ['with units', 'time [ms],p (bar),T_degC,u m/s\n0,2.5,127.35,120\n2,1,26.85,-1.5\n'],
    ['with a row of units', 't,p,T,u\n[ms],bar,K,m/s\n0,2.5,400.5,120\n2,1,300,-1.5\n'],
    ['with semicolons and decimal commas', 't;p;T;u\n0;250000;400,5;120\n0,002;100000;300;-1,5\n'],
    ['with tabs and CRLF', CLEAN.replaceAll(',', '\t').replaceAll('\n', '\r\n')],
    [
      'with spaces and Fortran exponents',
      '# t [s]  p [Pa]  T  u\n 0.0D0 2.5D+005 400.5 120\n 2.0E-003 1e5 300. -1.5\n',
    ],
    [
      'under a title, with comments and blank rows',
      `Shot 12, gauge 3\n\n${CLEAN.replace('\n0.002', '\n,,,\n# decay\n0.002')}\n\n`,
    ],
    ['quoted', CLEAN.replace(/[^,\n]+/g, '"$&"')],
    ['with a trailing separator', CLEAN.replaceAll('\n', ',\n')],
    ['with long names', CLEAN.replace('t,p,T,u', 'Time,Pressure,Temperature,Velocity')],
    [
      'in capitals, with remarks',
      'T [MS],P [BAR],T [K],U [M/S],REMARKS\n0,2.5,400.5,120,peak\n2,1,300,-1.5,\n',
    ],
    ['in small letters', 't [msec],p [kpa],t [k],u [m/s]\n0,250,400.5,120\n2,100,300,-1.5\n'],
    ['in a code fence', `\`\`\`csv\n${CLEAN}\`\`\`\n`],
    ['in UTF-16', Buffer.from(`\uFEFF${CLEAN}`, 'utf16le')],
  ])('%s', (_name, content) => {
    expect(rowsOf(content)).toEqual([
      { t: 0, p: 250000, T: 400.5, u: 120 },
      { t: 0.002, p: 100000, T: 300, u: -1.5 },
    ]);
  });
});

test.each([
  ['0,1,2\n1,2,3\n', /^wave.csv:1: no line names the columns/],
  [CLEAN.replace('u\n', 'w\n'), /^wave.csv:1: unknown column "w"/],
  [CLEAN.replace('p,', 'p [K],'), /^wave.csv:1: column "p \[K\]": "K" is a unit of temperature/],
  [CLEAN.replace('300', 'n/a'), /^wave.csv:3: T is "n\/a", which is not a number/],
  [CLEAN.replace(',-1.5', ''), /^wave.csv:3: u is missing/],
  [CLEAN.replace('400.5', '400,5'), /^wave.csv:2: has a value in a column with no name/],
  [
    CLEAN.replace('250000', '"250,000"').replace(/\.\d+/g, ''),
    /^wave.csv:2: the comma in "250,000" may mark decimals or thousands/,
  ],
  [CLEAN.replace('100000', '-5'), /^wave.csv:3: p must be positive/],
  [CLEAN.replace('0.002', '-1'), /^wave.csv:3: this row has an earlier time/],
  ['t,p\n0,1e5\n', /^wave.csv:2: this row gives only p/],
  [CLEAN.replace('0.002', '#DIV/0!'), /^wave.csv:3: t is "#DIV\/0!"/],
  ['t,p [bar],T\ns,kPa,K\n0,1,300', /^wave.csv:2: column "p \[bar\]" has a second unit/],
  ['t,p,T\n', /^wave.csv:1: no rows/],
])('%j is refused', (content, message) => {
  expect(() => load(content)).toThrow(message);
});

test('its columns are linear in time, what follows from them is exact, and its ends hold', () => {
  const { boundaries, states } = load(CLEAN, { file: 'wave.csv' });
  const { gas } = states.get('left');
  for (const share of [0, 0.123, 0.5, 0.97, 1, 7]) {
    const weight = Math.min(share, 1);
    const [p, T] = [250000 - 150000 * weight, 400.5 - 100.5 * weight];
    const found = inflowAt(boundaries[0].schedule, 0.002 * share);
    expect(off(found.p, p)).toBeLessThan(1e-12);
    expect(found.u).toBeCloseTo(120 - 121.5 * weight, 9);
    expect(off(found.rho, p / (gas.gasConstant * T))).toBeLessThan(2e-5);
  }
});

test('two rows at one time make a jump, and rows before the start are passed over', () => {
  const [{ schedule }] = load('t,p,rho\n-1,1,1\n1,3,1\n1,7,1\n').boundaries;
  expect(jumpTimes(schedule)).toEqual([1]);
  expect([0, 0.5, 1, 2].map((t) => Number(inflowAt(schedule, t).p.toFixed(9)))).toEqual([2, 2.5, 7, 7]);
});
