import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CaseError, loadCase } from '../../src/index.js';
import { CutCells } from '../../src/mesh/cut/cut-cells.js';
import { insideTest, selfCrossing } from '../../src/mesh/shapes/polygon.js';
import { contains } from '../../src/mesh/shapes/shapes.js';

const BOX = {
  mesh: { x: [-1, 2], y: [-1, 1], cells: [30, 20] },
  states: { air: { p: 1e5, T: 300 } },
  initial: [{ state: 'air' }],
  time: { end: 1 },
};

const load = (body, content = '') => loadCase({ ...BOX, bodies: [body] }, { readFile: () => content });
const cornersOf = (content, more = {}) =>
  load({ file: 'a.dat', ...more }, content).settings.bodies[0].polygon;
const solidArea = ({ grid, bodies }) =>
  new CutCells(grid, bodies).open.reduce((sum, open) => sum + 0.01 * (1 - open), 0);
const points = (text) => text.split(',').map((pair) => pair.trim().split(' ').map(Number));

const FOIL = points('1 0.002, 0.5 0.08, 0.1 0.05, 0 0, 0.25 -0.04, 1 -0.002');
const SELIG = '1.0 .002\n0.5 .08\n0.1 .05\n0 0\n0.25 -.04\n1.0 -.002\n';
const SIDE_NAMES = '0 0\n0.1 0.05\n0.5 0.08\n1 0.002\n\n0 0\n0.25 -0.04\n1 -0.002\n';
const CSV = FOIL.join('\n');
const scaled = (factor) => FOIL.map((point) => point.map((value) => Math.round(value * factor))).join('\n');

describe('an outline is the same', () => {
  test.each([
    ['in Selig order', `NACA 9999\n${SELIG}`],
    ['under three titles', `XY 12 AIRFOIL\nAs built, not as drawn.\nFrom report 17\n${SELIG}`],
    ['under a name of two words', `Clark Y (smoothed)\n${SELIG}`],
    ['under a name that ends like a unit', `Wing FT\n${SELIG}`],
    ['under the count of its points', `Wing\n6\n${SELIG}`],
    ['in Lednicer order', `XY 12\n  4.  3.\n\n${SIDE_NAMES}`],
    ['as two sides with no counts', SIDE_NAMES],
    ['with tabs in some rows', SELIG.replace(/^(1.0|0) /gm, '$1\t')],
    ['with Fortran exponents', SELIG.replace('0.5 .08', '5.0D-01 8.0-002')],
    ['with comma, space and CRLF', CSV.replaceAll(',', ', ').replaceAll('\n', '\r\n')],
    ['with decimal commas and CR', CSV.replaceAll(',', ';').replaceAll('.', ',').replaceAll('\n', '\r')],
    ['quoted, in UTF-16', Buffer.from(`\uFEFFx,y\n${CSV}`.replace(/[^,\n\uFEFF]+/g, '"$&"'), 'utf16le')],
    ['in chords', `x/c,y/c\n${CSV}`],
    ['with units in the names', `x_mm,r_mm\n${scaled(1000)}`],
    ['with units in brackets', `Axial position (mm),Wall radius (mm)\n${scaled(1000)}`],
    ['with a row of units', `x,y\nmm,mm\n${scaled(1000)}`],
    ['with the unit in a comment', `# all lengths in millimetres\n${scaled(1000)}`],
    ['with its columns swapped', `r,z\n${FOIL.map(([x, y]) => [y, x]).join('\n')}`],
    ['among other columns', `n,x,y,note\n${FOIL.map((point, k) => [k, ...point, 'ok']).join('\n')}`],
    ['with a z of zero', FOIL.map((point) => [...point, 0].join('\t')).join('\n')],
    ['as JSON arrays', JSON.stringify({ name: 'a', rs: FOIL.map(([, y]) => y), xs: FOIL.map(([x]) => x) })],
    ['as JSON pairs', JSON.stringify(FOIL)],
    [
      'as JSON points with a unit',
      JSON.stringify({ unit: 'mm', wall: FOIL.map(([x, y]) => ({ x: 1000 * x, y: 1000 * y })) }),
    ],
  ])('%s', (_, content) => {
    expect(cornersOf(content)).toEqual(FOIL);
  });
});

test.each([
  [`NACA 9999\n1.0 ......\n1.0 (0.002)\n${SELIG}`, /^a.dat:2: is neither a heading nor a row/],
  [`Wing\n1.0\n${SELIG}`, /^a.dat:2: is neither/],
  [`x,y\nNaN,NaN\n${CSV}`, /^a.dat:2: is neither/],
  [`NaN 0.5\n${SELIG}`, /^a.dat:1: is neither/],
  [`x,y,\n,0.1,\n${CSV}`, /^a.dat:2: is neither/],
  [SELIG.replace('.05', '...'), /^a.dat:3: y is "..."/],
  [`Wing\n9. 9.\n${SELIG}${SELIG}`, /^a.dat:2: counts 9 and 9 points .* 12 in all/],
  [`${SELIG}999. 999.\n${SELIG}`, /^a.dat:7: starts a second element/],
  ['0,0,1\n1,0,2\n1,1,3', /^a.dat:1: has 3 columns/],
  [`x,diameter\n${CSV}`, /^a.dat:1: "x" and "diameter" do not seem/],
  ['x,r_inner,r_outer\n0,1,2', /^a.dat:1: "r_inner" and "r_outer" could each be/],
  [`x [furlong],y [furlong]\n${CSV}`, /^a.dat:1: "furlong" is not a known unit/],
  ['0\t0\n1,200\t0\n1\t1', /^a.dat:2: the comma in "1,200"/],
  [
    'x,y\n0,0\n1,1\n1,0\n0,1',
    /^a.dat:2: the outline crosses itself at x = 0.5 m, y = 0.5 m.*line 2 to line 3.*line 4 to line 5/,
  ],
  [
    '10,10\n20,10\n20,30',
    /bodies.0: "a.dat" lies outside the mesh: it spans x = 10 to 20 m and y = 10 to 30 m/,
  ],
  ['-90,-90\n90,-90\n0,90', /"a.dat" lies outside the mesh, and would fill/],
  ['{"x": [0, 1, 1],\n"y": [0, 0]}', /^a.dat:2: y: has 2 values, and x has 3/],
  ['{"x": [0, 1, 1],\n"y": [0, null, 1]}', /^a.dat:2: y.1: is null/],
  ['PK\x03\x04', /bodies.0.file: "a.dat" is a workbook/],
])('%j is refused', (content, message) => {
  expect(() => cornersOf(content)).toThrow(CaseError);
  expect(() => cornersOf(content)).toThrow(message);
});

test.each([
  [{ file: 'a.dat', unit: 'cm' }, /gives its lengths in mm, but the body's unit is cm/],
  [{ file: 'a.dat', box: {} }, /bodies.0: has more than one shape/],
  [{ box: { x: [0, 1] }, rotate: 5 }, /bodies.0.rotate: belongs to a file or a polygon/],
  [{ polygon: FOIL, unit: 'mm' }, /bodies.0.unit: belongs to a file/],
  [{ polygon: FOIL, solid: 'above' }, /bodies.0.solid: needs an open contour/],
  [{ polygon: points('0 0, 1 1') }, /bodies.0.polygon: needs at least three corners/],
  [{ polygon: points('0 0, 1 1, 1 0, 0 1') }, /bodies.0.polygon: crosses itself at x = 0.5 m/],
  [{ polygon: FOIL, at: [5, 0] }, /bodies.0: its outline lies outside the mesh/],
  [{ polygon: points('0 3, 1 4'), solid: 'below' }, /lies outside the mesh/],
])('the body %j is refused', (body, message) => {
  expect(() => load(body, `x_mm,y_mm\n${CSV}`)).toThrow(message);
});

test('an outline is scaled, turned anticlockwise about its origin and moved, and then stands alone', () => {
  const input = load(
    { name: 'fin', file: 'a.dat', unit: 'cm', scale: 2, rotate: 90, at: [1, '-50 cm'] },
    '0 0\n25 0\n0 12.5',
  );
  expect(input.settings.bodies).toEqual([{ name: 'fin', polygon: points('1 -0.5, 1 0, 0.75 -0.5') }]);
  expect(loadCase(JSON.stringify(input.settings)).settings).toEqual(input.settings);
});

test.each([
  ['above', '-1 0, 0 0.5, 2 0', 3 - 0.75],
  ['below', '2 0, 0 0.5, -1 0', 3 + 0.75],
  ['above', '0 0.25, 1 0.25', 0.75],
  ['above', '-0.999 0.25, 1.999 0.25', 2.25],
])('solid %s the contour %s has an area of %d', (solid, contour, area) => {
  expect(solidArea(load({ polygon: points(contour), solid }))).toBeCloseTo(area, 10);
  expect(solidArea(load({ file: 'a.dat', solid }, points(contour).join('\n')))).toBeCloseTo(area, 10);
});

test('a wall that is given no side brings a warning', () => {
  expect(load({ file: 'a.dat' }, '0,0.5\n0.5,0.2\n1,0.6').warnings).toEqual([
    expect.stringMatching(/runs one way along x/),
  ]);
});

test.each([
  ['through a shared corner', '0 0, 1 1, 2 2, 2 0, 1 1, 0 2', [1, 1]],
  ['through a corner on an edge', '0 0, 2 2, 2 0, 1 1, 0 2', [1, 1]],
  ['not at a touch', '0 0, 1 1, 2 0, 2 2, 1 1, 0 2', undefined],
  ['not along a slit', '0 0, 4 0, 4 4, 0 4, 0 0, 1 1, 1 3, 3 3, 3 1, 1 1', undefined],
  ['not at repeated corners', '0 0, 0 0, 1 0, 1 1, 1 1, 0 1, 0 0', undefined],
])('a polygon crosses itself %s', (_, corners, point) => {
  expect(selfCrossing(points(corners))?.point).toEqual(point);
});

test('a star is simple until two of its corners change places, and slabs tell its inside', () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 50, max: 100 }), { minLength: 70, maxLength: 200 }), (radii) => {
      const at = (r, turns) => [r * Math.cos(2 * Math.PI * turns), r * Math.sin(2 * Math.PI * turns)];
      const polygon = radii.map((r, k) => at(r, k / radii.length));
      expect(selfCrossing(polygon)).toBeUndefined();
      const holds = insideTest({ polygon });
      const probes = radii.map((_, k) => at(75.3, k / 61.7));
      expect(probes.map(holds)).toEqual(probes.map((point) => contains({ polygon }, point)));
      expect(selfCrossing(polygon.with(0, at(200, 0.5)))).toHaveProperty('point');
    }),
    { seed: 7, numRuns: 30 },
  );
});

test('two long outlines that overlap give the area and the wall of their circles', () => {
  const n = 8000;
  const ring = Array.from({ length: n }, (_, k) => [
    Math.cos((2 * Math.PI * k) / n),
    Math.sin((2 * Math.PI * k) / n),
  ]);
  const bodies = [0, 0.5].map((x) => ({ file: 'ring.csv', scale: 0.5, at: [x, 0] }));
  const input = loadCase({ ...BOX, bodies }, { readFile: () => ring.join('\n') });
  expect(solidArea(input)).toBeCloseTo(0.25 * ((4 * Math.PI) / 3 + Math.sqrt(3) / 2), 6);
  const wall = new CutCells(input.grid, input.bodies).walls.reduce((sum, { area }) => sum + area, 0);
  expect(wall).toBeCloseTo((4 * Math.PI) / 3, 3);
});
