// The files that the manual supposes its reader to have.

import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { range } from 'd3-array';
import { loadCase } from '../../src/index.js';
import { runCase } from '../../src/node/index.js';
import { read } from '../support/folders.js';

/** A symmetric airfoil, in Selig's layout. */
const AIRFOIL = range(41).map((k) => {
  const x = (1 + Math.cos((Math.PI * k) / 20)) / 2;
  return `${x.toFixed(5)} ${(0.15 * Math.sign(20 - k) * Math.sqrt(x) * (1 - x)).toFixed(5)}\n`;
});

/** Argon's card: cp is 2.5 R in both ranges. */
const MONATOMIC = [2.5, 0, 0, 0, 0, -745.375, 4.366].map((value) =>
  value.toExponential(7).toUpperCase().padStart(15),
);
const CARD = [
  `${'AR'.padEnd(24)}${'AR  1'.padEnd(20)}G   200.000  6000.000  1000.000`,
  ...[0, 5, 10].map((at) => [...MONATOMIC, ...MONATOMIC].slice(at, at + 5).join('')),
].map((line, k) => `${line.padEnd(79)}${k + 1}\n`);

const FILES = {
  'n0012.dat': `An airfoil\n${AIRFOIL.join('')}`,
  'naca2412.dat': `An airfoil\n${AIRFOIL.join('')}`,
  'contour.csv': read('docs/tutorials/contour.csv'),
  'shot12.csv': 'time [ms],PCB 1 [bar],PCB 2 [bar]\n0,0,0\n0.5,1,2\n1,0.5,1\n',
  'amplifier.txt': '0.111 0\n0.1115 0.02\n0.112 0.01\n',
  'therm.dat': `THERMO\n 200.0 1000.0 6000.0\n${CARD.join('')}END\n`,
  'critical-properties.yaml':
    'species:\n- name: AR\n  critical-parameters: { critical-temperature: 150.7, critical-pressure: 4.86e6, acentric-factor: 0 }\n',
};

export function furnish(folder) {
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(resolve('.'), join(folder, 'node_modules', 'covolume'), 'junction');
}

/** A finished spherical run, for `from: runs/first`. */
export function firstRun(folder) {
  const settings = {
    geometry: 'spherical',
    mesh: { x: [0, 1], cells: [10, 1] },
    states: { air: { p: 1e5, T: 300 } },
    initial: [{ state: 'air' }],
    time: { steps: 1 },
    output: { frames: 0 },
  };
  return runCase(loadCase(settings), { engine: 'cpu', out: join(folder, 'runs', 'first') });
}
