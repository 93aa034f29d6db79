// Times covolume and its peers by turns on the four-quadrant problem, and prints the ratios.
// docs/performance.md says how to run it.

import process from 'node:process';
import { athenaRate } from './athena.js';
import { costs } from './costs.js';
import { heading, median, millions, row, ROUNDS } from './figures.js';
import { json, requireFoam } from './programs.js';

const SIDE = 512;
const PEER_SIDE = 256;

/** @typedef {import('../src/node/bench/shocks.js').Measurement} Measurement */
/** @typedef {{ cellUpdatesPerSecond: number, solverSeconds: number, topRowDensityL1Error: number }} FoamResult */

/** @type {(scheme: string, gas: string, side: number, ...more: string[]) => Measurement} */
function ours(scheme, gas, side, ...more) {
  const options = ['--engine', 'gpu', '--scheme', scheme, '--gas', gas, '--cells', String(side), ...more];
  return /** @type {Measurement[]} */ (
    json(process.execPath, '../dist/cli.js', ['bench', '--json', ...options])
  )[0];
}

/** @type {(gas: string, side: number, cores: number, ...more: string[]) => FoamResult} */
function foam(gas, side, cores, ...more) {
  const options = [
    gas === 'perfect' ? 'quadrants' : 'quadrants-pr',
    '--cells',
    String(side),
    '--cores',
    String(cores),
  ];
  return /** @type {FoamResult} */ (json('python3', 'foam-baseline.py', [...options, ...more]));
}

/** @typedef {() => { cellUpdatesPerSecond: number }} Timer */

/**
 * Runs some timers by turns, and gives each one's median rate.
 * @type {(timers: Record<string, Timer>) => Record<string, number>}
 */
function byTurns(timers) {
  const rounds = Array.from({ length: ROUNDS }, () =>
    Object.values(timers).map((timer) => timer().cellUpdatesPerSecond),
  );
  return Object.fromEntries(
    Object.keys(timers).map((name, k) => [name, median(rounds.map((round) => round[k]))]),
  );
}

/** @returns {void} */
function rates() {
  const { ATHENA } = process.env;
  const found = byTurns({
    flic: () => ours('flic', 'perfect', SIDE),
    rhoCentralFoam: () => foam('perfect', SIDE, 2),
    godunov: () => ours('godunov', 'perfect', SIDE),
    ...(ATHENA && { 'Athena++': () => ({ cellUpdatesPerSecond: athenaRate(ATHENA, SIDE) }) }),
    'godunov, Peng-Robinson': () => ours('godunov', 'peng-robinson', SIDE),
    'rhoCentralFoam, Peng-Robinson': () => foam('peng-robinson', SIDE, 2),
    'flic, Peng-Robinson': () => ours('flic', 'peng-robinson', SIDE),
    'godunov, CPU engine': () => ours('godunov', 'perfect', SIDE, '--engine', 'cpu'),
    'rhoCentralFoam, one core': () => foam('perfect', SIDE, 1, '--steps', '20'),
    'flic, CPU engine': () => ours('flic', 'perfect', SIDE, '--engine', 'cpu'),
  });
  heading('covolume', 'rate', 'peer', 'rate', 'ratio');
  for (const [one, peer] of [
    ['godunov', 'rhoCentralFoam'],
    ...(ATHENA ? [['godunov', 'Athena++']] : []),
    ['godunov, Peng-Robinson', 'rhoCentralFoam, Peng-Robinson'],
    ['flic', 'rhoCentralFoam'],
    ['flic, Peng-Robinson', 'rhoCentralFoam, Peng-Robinson'],
    ['godunov, CPU engine', 'rhoCentralFoam, one core'],
    ['flic, CPU engine', 'rhoCentralFoam, one core'],
  ])
    row(one, millions(found[one]), peer, millions(found[peer]), (found[one] / found[peer]).toFixed(1));
}

/**
 * The error depends on where in a cell the shock ends, so a mesh counts only if every finer one does as well.
 * @returns {void}
 */
function timeToAccuracy() {
  const peer = foam('perfect', PEER_SIDE, 2, '--steps', String(3 * PEER_SIDE));
  const passes = (/** @type {Measurement} */ { topRowError = Infinity }) =>
    topRowError <= peer.topRowDensityL1Error;
  let best = ours('godunov', 'perfect', 1.5 * PEER_SIDE, '--to-end');
  if (!passes(best)) throw new Error(`${best.side} cells a side do not reach the peer's error`);
  for (let next = best; passes(next); next = ours('godunov', 'perfect', best.side - 16, '--to-end'))
    best = next;
  heading('to the end', 'cells a side', 'top-row error', 'solve (s)', 'ratio', 'with set-up');
  row('rhoCentralFoam', PEER_SIDE, peer.topRowDensityL1Error, peer.solverSeconds, 1, '');
  const ratios = [0, best.setupSeconds].map((more) =>
    (peer.solverSeconds / (best.solveSeconds + more)).toFixed(0),
  );
  row(
    'godunov',
    best.side,
    best.topRowError?.toPrecision(4) ?? '',
    best.solveSeconds.toPrecision(3),
    ...ratios,
  );
}

requireFoam();
const { adapter } = ours('godunov', 'perfect', 64);
process.stdout.write(`Million cell updates a second on ${adapter}; medians of ${ROUNDS} rounds.\n`);
rates();
timeToAccuracy();
await costs();
