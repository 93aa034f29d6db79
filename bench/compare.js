// Times covolume and OpenFOAM by turns on the four-quadrant problem, and prints the ratios.
// docs/performance.md says how to run it.

import process from 'node:process';
import { median, millions, row, ROUNDS } from './figures.js';
import { json, requireFoam } from './programs.js';

const SIDE = 512;
const GASES = [
  { gas: 'perfect', peer: 'quadrants' },
  { gas: 'peng-robinson', peer: 'quadrants-pr' },
];

/** @typedef {import('../src/run/benchmark.js').Measurement} Measurement */

/**
 * With the shader cache off, so that the set-up includes compiling.
 * @param {string} gas
 * @param {number} side
 * @param {string} engine
 * @returns {Measurement}
 */
function ours(gas, side, engine = 'gpu') {
  process.env.MESA_SHADER_CACHE_DISABLE = 'true';
  const options = ['bench', '--json', '--engine', engine, '--gas', gas, '--cells', String(side)];
  return /** @type {Measurement[]} */ (json(process.execPath, '../dist/cli.js', options))[0];
}

/**
 * @param {string} name
 * @returns {number}
 */
function peerRate(name) {
  const options = [name, '--cells', String(SIDE), '--cores', '2'];
  return /** @type {{ cellUpdatesPerSecond: number }} */ (json('python3', 'foam-baseline.py', options))
    .cellUpdatesPerSecond;
}

requireFoam();

process.stdout.write(
  `Million cell updates a second on ${ours('perfect', 64).adapter}; medians of ${ROUNDS} rounds.\n\n`,
);
row('gas', 'covolume', 'rhoCentralFoam', 'ratio', 'set-up (s)', 'CPU engine');
row(...Array.from({ length: 6 }, () => '---'));
for (const { gas, peer } of GASES) {
  const rounds = Array.from({ length: ROUNDS }, () => ({ ...ours(gas, SIDE), peer: peerRate(peer) }));
  const [rate, theirs] = [
    median(rounds.map((round) => round.cellUpdatesPerSecond)),
    median(rounds.map((round) => round.peer)),
  ];
  const setup = median(rounds.map((round) => round.setupSeconds));
  row(
    gas,
    millions(rate),
    millions(theirs),
    (rate / theirs).toFixed(1),
    setup.toFixed(1),
    millions(ours(gas, SIDE, 'cpu').cellUpdatesPerSecond),
  );
}

const costs = Array.from(
  { length: ROUNDS },
  () => ours('peng-robinson', SIDE).cellUpdatesPerSecond / ours('two-species', SIDE).cellUpdatesPerSecond,
);
process.stdout.write(
  `\nTwo transported species cost ${median(costs).toFixed(2)} times as much as one fixed composition.\n\n`,
);
row('cells', ...GASES.flatMap(({ gas }) => [gas, 'bytes a cell']));
row(...Array.from({ length: 5 }, () => '---'));
for (const side of [256, 512, 1024, 2048]) {
  const results = GASES.map(({ gas }) => ours(gas, side));
  row(
    `${side} x ${side}`,
    ...results.flatMap((result) => [millions(result.cellUpdatesPerSecond), Math.round(result.bytesPerCell)]),
  );
}
