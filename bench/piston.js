// Times a piston's stroke in covolume and in OpenFOAM, and prints the ratio. docs/performance.md says how to run it.

import process from 'node:process';
import { row } from './figures.js';
import { json, requireFoam } from './programs.js';

/** @typedef {import('../src/node/bench/piston.js').PistonMeasurement} Measurement */

/** @type {(...options: string[]) => Measurement} */
const ours = (...options) =>
  /** @type {Measurement[]} */ (
    json(process.execPath, '../dist/cli.js', ['bench', '--scheme', 'implicit', '--json', ...options])
  )[0];

requireFoam();
const small = ours('--engine', 'gpu');
const peer = /** @type {{ solverSeconds: number, endPressureErrorPercent: number }} */ (
  json('python3', 'foam-baseline.py', ['piston-pr', '--cells', '128', '--cores', '2'])
);
process.stdout.write(
  `On ${small.adapter}, ${(peer.solverSeconds / small.solveSeconds).toFixed(1)} times as fast as rhoPimpleFoam, ` +
    `which takes ${peer.solverSeconds.toFixed(1)} s and errs by ${peer.endPressureErrorPercent}%.\n\n`,
);

const runs = {
  '128 x 32': small,
  'on the CPU engine': ours('--engine', 'cpu'),
  '256 x 256': ours('--engine', 'gpu', '--cells', '256', '--profile'),
};
const NAMES = /** @type {const} */ ([
  'solveSeconds',
  'setupSeconds',
  'pressureError',
  'passes',
  'pressureIterations',
  'dispatches',
  'readbacks',
  'bytesPerCell',
]);
row('', ...Object.keys(runs));
row('---', '---', '---', '---');
for (const name of NAMES) row(name, ...Object.values(runs).map((run) => run[name].toPrecision(3)));
for (const [part, seconds] of Object.entries(runs['256 x 256'].profile ?? {}))
  row(`${part} (s)`, '', '', seconds.toPrecision(3));
