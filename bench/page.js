// Measures the workbench in Chromium: its speed beside Node's on the same adapter, its size, and its buffers.

import { Buffer } from 'node:buffer';
import process from 'node:process';
import { setTimeout } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { launchBrowser, startServer } from '../scripts/browser.js';
import { median, millions, row, ROUNDS } from './figures.js';
import { json } from './programs.js';

/* global document, location, window, GPUDevice, GPUBuffer */

const SECONDS = 12;
const SWITCHES = 50;
const CASES = ['z-tunnel', 'kiva-air', 'cone', 'helium-tube', 'sod'];

if (!process.env.VK_DRIVER_FILES?.includes('swiftshader')) {
  process.stderr.write(
    'Chromium runs on SwiftShader, so point VK_DRIVER_FILES at that. docs/performance.md says how.\n',
  );
  process.exit(2);
}

const [browser, server] = await Promise.all([launchBrowser(), startServer()]);
const viewport = { width: 1440, height: 900 };

/** @type {() => Promise<{ rate: number, bytes: number }>} */
async function timePage() {
  const page = await browser.newPage({ viewport });
  /** @type {Promise<Buffer>[]} */
  const scripts = [];
  page.on('response', (response) => response.url().endsWith('.js') && scripts.push(response.body()));
  await page.goto(`${server.address}#case=quadrants`);
  // By the clock, from one picture to a later one, so that the drawing counts.
  const nextPicture = async () => {
    const before = await page.locator('#status[data-steps]').getAttribute('data-steps');
    const found = await page.waitForFunction(
      (last) => {
        const steps = document.querySelector('#status')?.getAttribute('data-steps');
        return steps !== last && { steps: Number(steps), time: window.performance.now() };
      },
      before,
      { polling: 10 },
    );
    return /** @type {{ steps: number, time: number }} */ (await found.jsonValue());
  };
  await nextPicture();
  await setTimeout(3000);
  const first = await nextPicture();
  await setTimeout(1000 * SECONDS);
  const last = await nextPicture();
  const bytes = gzipSync(Buffer.concat(await Promise.all(scripts))).length;
  await page.close();
  return { rate: (512 ** 2 * 1000 * (last.steps - first.steps)) / (last.time - first.time), bytes };
}

/** @type {() => Promise<number[]>} */
async function countBuffers() {
  const page = await browser.newPage({ viewport });
  await page.addInitScript(() => {
    const live = new Set();
    const [{ createBuffer }, { destroy }] = [GPUDevice.prototype, GPUBuffer.prototype];
    Object.assign(window, { live });
    GPUDevice.prototype.createBuffer = function (/** @type {GPUBufferDescriptor} */ descriptor) {
      const buffer = createBuffer.call(this, descriptor);
      live.add(buffer);
      return buffer;
    };
    GPUBuffer.prototype.destroy = function () {
      live.delete(this);
      return destroy.call(this);
    };
  });
  await page.goto(`${server.address}#case=sod`);
  const counts = [];
  for (let n = 0; n <= SWITCHES; n++) {
    const name = CASES[(n + CASES.length - 1) % CASES.length];
    await page.evaluate((hash) => (location.hash = hash), `case=${name}`);
    await page.getByRole('heading', { name, exact: true }).waitFor({ timeout: 120_000 });
    if (n % SWITCHES > 0) continue;
    await page.waitForSelector('#status[data-state=done]');
    counts.push(Number(await page.evaluate('live.size')));
  }
  return counts;
}

try {
  const rounds = [];
  for (let n = 0; n < ROUNDS; n++) {
    const options = [
      'bench',
      '--json',
      '--engine',
      'gpu',
      '--scheme',
      'godunov',
      '--gas',
      'perfect',
      '--seconds',
      '6',
    ];
    const [{ cellUpdatesPerSecond }] = /** @type {{ cellUpdatesPerSecond: number }[]} */ (
      json(process.execPath, '../dist/cli.js', options)
    );
    rounds.push({ node: cellUpdatesPerSecond, ...(await timePage()) });
  }
  const [page, node] = [median(rounds.map(({ rate }) => rate)), median(rounds.map((round) => round.node))];
  row(
    'million cell updates a second: the page; Node; their ratio',
    millions(page),
    millions(node),
    (page / node).toFixed(2),
  );
  row('kB of compressed script for the first picture', Math.round(rounds[0].bytes / 1000));
  row(`buffers before and after ${SWITCHES} changes of case`, ...(await countBuffers()));
} finally {
  server.stop();
  await browser.close();
}
