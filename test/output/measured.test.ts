import { describe, expect, test } from 'vitest';
import { loadCase } from '../../src/index.js';
import { measuredSeries } from '../../src/output/plots/measured-curves.js';
import { ProbeCurves } from '../../src/output/plots/probe-curves.js';
import { StepCurves } from '../../src/output/plots/step-curves.js';

const TUBE = {
  mesh: { x: [0, 1], cells: [10, 1] },
  states: { air: { p: 1e5, T: 300 } },
  initial: [{ state: 'air' }],
  time: { end: 0.002 },
  probes: { gauge: [0.1, 0.5] },
};
const CRANK = { piston: { crank: { stroke: 0.5, rod: 1, speed: '15000 rpm' } } };

const load = (content, trace = {}, more = {}) =>
  loadCase({ ...TUBE, measured: [{ file: 'p.txt', ...trace }], ...more }, { readFile: () => content });

describe('a measured trace is the same', () => {
  test.each([
    ['in SI with no heading', '0 1e5\n0.002 2.5e5'],
    ['with units in its heading', 'Time (ms);Pressure (bar)\n0;1\n2;2,5'],
    ['with units in its names', 'pressureKPa,time_ms\n100,0\n250,2'],
    ['with units as words', 'Time Msec,Pressure K Pa Abs\n0,100\n2,250'],
    ['with units in a title', '# bar against microseconds\n0 1\n2000 2.5'],
    ['among other columns', 't [ms],T [K],p [MPa]\n0,300,0.1\n2,400,0.25'],
    [
      'by the names of its columns',
      '# run 4\n#  i  t  p1  p2\n 1 0 9 1\n 2 2 9 2.5',
      { columns: ['t', 'p2'], timeUnit: 'ms', unit: 'bar' },
    ],
    ['after a column of labels', 'a,0,1e5\nb,0.002,2.5e5', { columns: [2, 3] }],
    ['in volts', '0.125\t-0.5\n0.127\t0.25', { unit: 'bar', scale: 2, offset: '2 bar', shift: '-125 ms' }],
    ['as an overpressure', 't [ms],overpressure [kPa]\n0,0\n2,150', { offset: '1 bar' }],
    ['against the crank angle', 'Crank angle,p [bar]\n-180,1\n0,2.5', {}, CRANK],
    [
      'in the case',
      '',
      {
        file: undefined,
        table: [
          [0, '1 bar'],
          ['2 ms', '2.5 bar'],
        ],
      },
    ],
  ])('%s', (_, content, trace = {}, more = {}) => {
    const { measured, settings, warnings } = load(content, trace, more);
    expect(measured[0].rows).toEqual([
      [0, 1e5],
      [expect.closeTo(0.002, 12), 2.5e5],
    ]);
    expect(warnings).toEqual([]);
    expect(loadCase(JSON.stringify(settings)).settings).toEqual(settings);
  });
});

test.each([
  ['t,p1 [bar],p2 [bar]\n0,1,1', {}, /^p.txt:1: does not say which columns.*2 "p1 \[bar\]"/],
  ['t,signal [V]\n0,1\n1,2', {}, /^p.txt:1: "signal \[V\]" is not in a known unit of pressure/],
  ['t,p [kPa]\n0,1\n1,2', { unit: 'bar' }, /^p.txt:1: .* is in kPa, but unit is bar/],
  ['t,p [mPa]\n0,1\n1,2', {}, /not in a known unit/],
  ['0,1\n1,2', { columns: [1, 3] }, /has no column 3/],
  ['0 1 5\n1 2', { columns: [1, 2] }, /^p.txt:2: has 2 values, and the first row 3/],
  ['0,1\n2,2\n1,3', {}, /^p.txt:3: has an earlier time/],
  ['CAD,p\n0,1\n1,2', {}, /measured.0: is against an angle/],
  ['0,1\n1,2', { probe: 'gage' }, /measured.0.probe: "gage" is not a probe/],
])('%j with %j is refused', (content, trace, message) => {
  expect(() => load(content, trace)).toThrow(message);
});

test.each([
  ['0,1\n1,2', /has no unit/],
  ['5,1e5\n6,1e5', /outside the run/],
])('%j brings a warning', (content, message) => {
  expect(load(content).warnings).toEqual([expect.stringMatching(message)]);
});

test('a long trace is cut to the run and thinned, and keeps its peak', () => {
  const rows = Array.from({ length: 50_000 }, (_, k) => [k, k === 23_456 ? 1e6 : k]);
  const [{ x, y }] = measuredSeries([{ name: 'a', rows }], [10.5, 40_000.5]);
  expect([x[0], y[0], x.at(-1), y.at(-1), Math.max(...y)]).toEqual([10.5, 10.5, 40_000.5, 40_000.5, 1e6]);
  expect(x.length).toBeLessThan(9000);
});

describe('a trace that equals the computed pressure is drawn on it', () => {
  const TRACE = '0,1e5\n0.002,3e5';
  const pathsOf = (svg, colour) =>
    [...svg.matchAll(new RegExp(`d="([^"]*)" fill="none" stroke="${colour}"`, 'g'))].map(([, d]) => d);

  test('at a probe', () => {
    const curves = new ProbeCurves(load(TRACE, { name: 'shot <7>' }));
    curves.add([0, 1].map((k) => ({ time: 0.002 * k, readings: [{ p: 1e5 + 2e5 * k, T: 300 }] })));
    const [{ svg }] = curves.pictures(String);
    expect(pathsOf(svg, '#000000')).toEqual([pathsOf(svg, '#4e79a7')[0]]);
    expect(svg).not.toContain('<7>');
  });

  test('against the crank angle of a piston', () => {
    const curves = new StepCurves(load(TRACE, {}, CRANK));
    for (const step of [0, 1]) {
      const state = { p: 1e5 + 2e5 * step, T: 300, Tcore: 300, mass: 1.16, volume: 1 - step / 2 };
      curves.add({
        step,
        time: 0.002 * step,
        crank: 180 * (step - 1),
        ...state,
        work: 0,
        heat: 0,
        heatLost: 0,
      });
    }
    const [{ svg }] = curves.pictures({ totals: {} }, String);
    expect(pathsOf(svg, '#000000')).toEqual([pathsOf(svg, '#4e79a7')[0]]);
  });
});
