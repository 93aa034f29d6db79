import { deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { numbered, offsetsOf, storedNames } from '../../src/fields/layout.js';
import {
  builtInCases,
  describeField,
  formatQuantity,
  loadCase,
  machOf,
  schemeTraits,
  Simulation,
  toCsv,
  toVtk,
} from '../../src/index.js';

test('the files of a turbulent, swirling run keep the order of their columns and arrays', async () => {
  const input = loadCase(builtInCases.get('bowl-piston'), { set: ['mesh.cells=[24,12]'] });
  const simulation = await Simulation.create(input);
  const snapshot = await simulation.snapshot();
  expect([...toCsv(snapshot)].join('')).toMatch(/^x,y,open,rho,u,v,p,T,e,c,Z,w,k,epsilon\n/);
  const frame = toVtk(input, snapshot, deflateSync).pieces.join('');
  const cellData = frame.slice(frame.indexOf('<CellData'), frame.indexOf('</CellData'));
  expect([...cellData.matchAll(/ Name="(\w+)"/g)].map(([, name]) => name).join()).toBe(
    'density,pressure,temperature,internalEnergy,soundSpeed,mach,Z,open,k,epsilon,velocity,vtkGhostType',
  );
  expect(schemeTraits(input)).toEqual({ isLowSpeed: true, reportsSteps: true });
});

test('a scheme may be asked about by its name', () => {
  expect(schemeTraits('godunov')).toEqual({ isLowSpeed: false, reportsSteps: false });
  expect(() => schemeTraits('spectral')).toThrow(RangeError);
});

test('every field and mass fraction has words, and no other name has', () => {
  expect(describeField('rho')).toEqual({ label: 'density', unit: 'kg/m³' });
  expect(describeField('Y_CO2')).toEqual({ label: 'CO2 mass fraction', unit: '' });
  expect(() => describeField('constructor')).toThrow(RangeError);
});

test('a unit takes a prefix only if people are used to that', () => {
  expect(['s', 'Pa', 'K', ''].map((unit) => formatQuantity(2500, unit))).toEqual([
    '2.5 ks',
    '2.5 kPa',
    '2500 K',
    '2500',
  ]);
});

test('the Mach number is zero in a vacuum', () => {
  expect([10, 0].map((c) => machOf({ u: 3, v: 4, c }))).toEqual([0.5, 0]);
});

test('offsets and stored names follow from one list of variables', () => {
  const variables = { mass: ['mass'], momentum: ['momentumX', 'momentumY'], masses: numbered('mass', 2) };
  expect(offsetsOf(variables)).toEqual({ mass: 0, momentum: 1, masses: 3 });
  expect(storedNames(variables)).toEqual(['mass', 'momentumX', 'momentumY', 'mass0', 'mass1']);
});
