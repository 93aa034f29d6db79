import { expect, test, vi } from 'vitest';
import { builtInCases } from '../../src/case/built-in.js';
import { loadCase } from '../../src/case/load.js';

function freeze(value) {
  if (typeof value === 'object' && value !== null) Object.values(Object.freeze(value)).forEach(freeze);
  return value;
}

// To write into frozen settings throws.
vi.mock('../../src/case/schema/validate.js', async (original) => {
  const real = await original();
  return { ...real, validate: (...given) => freeze(real.validate(...given)) };
});

const FILES = {
  'inflow.csv': 't [ms],p [bar],T [K],u [m/s]\n0,1,300,10\n1,2,350,20\n',
  'volume.csv': 't [ms],V [cm3]\n0,100\n5,60\n10,20\n',
  'heat.csv': 't [ms],power [W]\n0,0\n10,5\n',
  'gauge.csv': 't [ms],p [bar]\n0,1\n10,9\n',
  'wedge.csv': 'x [m],y [m]\n0.4,0\n0.6,0\n0.6,0.1\n',
};

const AIR = { states: { air: { p: '1 bar', T: 300 } }, initial: [{ state: 'air' }] };

const CASES = {
  'an inflow table, an outline and a steady end': {
    ...AIR,
    mesh: { x: [0, 1], y: [0, 1], cells: [8, 8] },
    boundaries: { xMin: { inflow: 'inflow.csv' }, xMax: 'outflow' },
    bodies: [{ file: 'wedge.csv' }],
    time: { steady: 1e-4 },
  },
  "a piston's trace and shape, heat and a measured trace": {
    ...AIR,
    mesh: { x: [0, 0.6], y: [0, 1], cells: [8, 8] },
    piston: { volume: 'volume.csv', shape: [{ file: 'wedge.csv' }] },
    heat: { table: 'heat.csv' },
    measured: [{ file: 'gauge.csv' }],
  },
};

test.each([...builtInCases, ...Object.entries(CASES)])(
  'no resolver changes its settings, and the resolved ones stand alone: %s',
  (_, content) => {
    const { settings } = loadCase(content, { readFile: (name) => FILES[name] });
    expect(loadCase(JSON.stringify(settings)).settings).toEqual(settings);
  },
);
