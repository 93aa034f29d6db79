// Times states from density and energy, for Peng-Robinson air, by turns with Cantera.
// docs/performance.md says how to run it.

import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { performance } from 'node:perf_hooks';
import process from 'node:process';
import { fileURLToPath, URL } from 'node:url';
import { median, millions, row, ROUNDS } from './figures.js';

/** @type {(path: string) => string} */
const here = (path) => fileURLToPath(new URL(path, import.meta.url));
/** @type {(entry: string) => Promise<unknown>} */
const built = (entry) => import(new URL(`../dist/${entry}.js`, import.meta.url).href);
const { loadGas, statesFromEnergy } = /** @type {typeof import('../src/index.js')} */ (await built('index'));
const { requestDevice } = /** @type {typeof import('../src/node/index.js')} */ (await built('node'));

const STATES = 4_000_000;
const PEER_STATES = 200_000;

const gas = loadGas({ eos: 'peng-robinson', moles: 'air', kij: [] });
const [rho, e] = [new Float64Array(STATES), new Float64Array(STATES)];
for (let k = 0; k < STATES; k++) {
  // Scattered evenly over 1 to 200 kg/m3 and 300 to 1300 K.
  rho[k] = 1 + 199 * ((k * 0.7548776662) % 1);
  e[k] = gas.state(rho[k], 300 + 1000 * ((k * 0.5698402909) % 1)).e;
}

/** @returns {{ version: string, rate: number, p: number[] }} */
function cantera() {
  const table = /** @type {typeof import('../src/thermo/species/species.json')} */ (
    JSON.parse(readFileSync(here('../src/thermo/species/species.json'), 'utf8'))
  );
  const job = {
    species: table.species.filter(({ id }) => id in table.air),
    moles: table.air,
    rho: [...rho.subarray(0, PEER_STATES)],
    e: [...e.subarray(0, PEER_STATES)],
  };
  return JSON.parse(
    execFileSync(process.env.CANTERA_PYTHON ?? 'python3', [here('cantera-states.py')], {
      input: JSON.stringify(job),
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    }),
  );
}

/**
 * @param {GPUDevice | undefined} device
 * @param {number[]} wanted
 * @returns {Promise<{ rate: number, apart: number }>}
 */
async function ours(device, wanted) {
  const began = performance.now();
  const { p } = await statesFromEnergy(gas, rho, e, { device });
  const rate = (1000 * STATES) / (performance.now() - began);
  return { rate, apart: wanted.reduce((most, value, k) => Math.max(most, Math.abs(p[k] / value - 1)), 0) };
}

const device = await requestDevice();
const rounds = [];
for (let n = 0; n < ROUNDS; n++) {
  const peer = cantera();
  rounds.push({ peer, cpu: await ours(undefined, peer.p), gpu: await ours(device, peer.p) });
}
const theirs = median(rounds.map(({ peer }) => peer.rate));
row('engine', 'million states a second', 'ratio', 'largest difference in p');
row('---', '---', '---', '---');
row(`Cantera ${rounds[0].peer.version}`, millions(theirs), 1, 0);
for (const [name, results] of Object.entries({
  CPU: rounds.map(({ cpu }) => cpu),
  [device.adapterInfo.description]: rounds.map(({ gpu }) => gpu),
})) {
  const rate = median(results.map((result) => result.rate));
  row(name, millions(rate), (rate / theirs).toFixed(0), results[0].apart.toExponential(0));
}
