import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadCase, RunError } from '../../src/index.js';
import { runCase } from '../../src/node/index.js';
import { read, scratch } from '../support/folders.js';
import { gpu } from '../support/run.js';
import { effort, expectClear, extreme, HANG, SLIP } from './support.js';
import { validCases } from './valid-cases.js';

/** The keys of summary.json whose null has a meaning. JSON writes a NaN as null too. */
const NULLABLE = /^(converged|arrival|duration)$/;
const NOT_A_NUMBER = /NaN|Infinity|undefined|null/;

function expectFiniteFrame(text) {
  for (const [, bits, name, code] of text.matchAll(/type="Float(\d+)" Name="(.*?)".*?>(.*?)</g)) {
    // The four sizes of one block take 24 characters.
    const { buffer } = Uint8Array.from(inflateSync(Buffer.from(code.slice(24), 'base64')));
    expect(new (bits === '32' ? Float32Array : Float64Array)(buffer).every(Number.isFinite), name).toBe(true);
  }
}

function expectNumbers(folder) {
  for (const name of readdirSync(folder, { recursive: true })) {
    if (/\.(csv|pvd)$/.test(name)) expect(read(folder, name), name).not.toMatch(NOT_A_NUMBER);
    if (/\.vt[ir]$/.test(name)) expectFiniteFrame(read(folder, name));
  }
  const summary = read(folder, 'summary.json');
  const nulls = [];
  JSON.parse(summary, (key, value) => (value === null && !NULLABLE.test(key) && nulls.push(key), value));
  expect(nulls).toEqual([]);
  expect(summary).not.toMatch(SLIP);
  const report = read(folder, 'report.html');
  const drawings = [...report.matchAll(/svg\+xml;base64,([^"]*)/g)].map(([, code]) => atob(code));
  for (const text of [report, ...drawings])
    expect(text.replace(/base64,[^"]*|<script>.*<\/script>/gs, '')).not.toMatch(NOT_A_NUMBER);
}

/** Cases that have failed here. */
const KNOWN = [
  {
    geometry: 'axisymmetric',
    mesh: { x: [0, 1], y: [0, 1], cells: [8, 8] },
    gas: { eos: 'redlich-kwong', moles: 'CH4' },
    states: { a: { p: 1e6, T: 4000, u: 1e17, v: 2000, moles: 'He' }, tank: { p: 5e5, T: 500 } },
    boundaries: { xMax: { outflow: { p: 5e4 } }, yMax: { reservoir: 'tank' } },
    initial: [{ state: 'a' }],
    time: { steps: 12 },
    output: { frames: 0 },
  },
].map((settings) => [JSON.stringify(settings)]);

test.each([
  ['cpu', 30, 120],
  // Each compiles shaders of its own.
  ['gpu', 2, 120],
])('on the %s, a random case gives finite files or a clear error', async (engine, numRuns, seconds) => {
  const [out, device] = [join(scratch(), 'run'), engine === 'gpu' ? await gpu() : undefined];
  const statuses = [];
  const runs = async (text) => {
    rmSync(out, { recursive: true, force: true });
    try {
      const input = loadCase(text);
      if (input.grid.count > 200 || input.settings.time.steps > 20 || input.settings.output.frames > 2)
        return;
      const { summary } = await runCase(input, {
        out,
        engine,
        device,
        signal: AbortSignal.timeout(4 * HANG),
      });
      statuses.push(summary.status);
      expect(summary.status).not.toBe('interrupted');
    } catch (error) {
      statuses.push('refused');
      if (error instanceof RunError) expect(error.message).not.toMatch(SLIP);
      else expectClear(error);
      return;
    }
    expectNumbers(out);
  };
  await fc.assert(fc.asyncProperty(fc.oneof(validCases, extreme(validCases)), runs), {
    ...effort(numRuns, seconds),
    examples: engine === 'cpu' ? KNOWN : [],
  });
  expect(statuses.filter((status) => status === 'done').length).toBeGreaterThan(statuses.length / 4);
});
