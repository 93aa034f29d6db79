import { cpSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { CaseError } from '../../src/index.js';
import { requestDevice } from '../../src/node/index.js';
import { Ticks } from '../../src/schemes/explicit/gpu/ticks.js';
import { frameTimes, read, scratch, table } from '../support/folders.js';
import { CHARGE, CRANK, EDDIES, stroke, walls } from '../support/implicit.js';
import { checkpointsIn, expectSameRun, filesIn, runIn, stopAt } from '../support/resuming.js';
import { ENGINES, relativeL1, SOD, tube } from '../support/run.js';

const B05 = tube(...SOD, 0.2, { cells: 200, probes: { a: [0.6, 0] }, output: { every: 0.05 } });
const BARE = { ...B05, output: { frames: 0 } };

/** Between them these have everything that one step hands to the next. */
const CASES = {
  'godunov, with a body, a charge and instruments': {
    geometry: 'axisymmetric',
    mesh: { x: [0, 1], y: [0, 0.5], cells: [24, 12] },
    states: { air: { p: 1e5, T: 300 } },
    initial: [{ state: 'air' }, { charge: { energy: 2e4, center: [0.2, 0], radius: 0.05 } }],
    boundaries: { xMax: { outflow: { p: 1e5 } }, yMax: { farfield: 'air' } },
    bodies: [{ circle: { center: [0.6, 0], radius: 0.13 }, name: 'ball' }],
    probes: { a: [0.4, 0.1] },
    sections: { mid: { x: 0.8 } },
    lines: { top: { from: [0, 0.3], to: [1, 0.3] } },
    time: { end: 2e-3, steady: 1e-9 },
    output: { frames: 0 },
  },
  'flic, with real species, the cure and an inflow table': {
    mesh: { x: [0, 1], cells: [40, 1] },
    gas: { eos: 'peng-robinson', moles: 'N2' },
    states: { still: { p: 50e5, T: 300 }, light: { p: 50e5, T: 400, moles: 'He' } },
    initial: [{ state: 'still' }, { state: 'light', box: { x: [0.3, 0.6] } }],
    boundaries: {
      xMin: {
        inflow: { table: [0, 1, 2, 3].map((k) => ({ t: k * 3e-4, p: 50e5 + k * 4e5, T: 300, u: 20 * k })) },
      },
    },
    solver: { scheme: 'flic', contactCure: true },
    probes: { a: [0.1, 0] },
    time: { end: 1e-3 },
    output: { frames: 0 },
  },
  'implicit, with turbulence, swirl, cold walls and its own steps': stroke({
    cells: [8, 4],
    state: { ...CHARGE, ...EDDIES, swirl: '3000 rpm' },
    transport: 'k-epsilon',
    boundaries: walls({ T: 400 }),
    piston: { crank: { ...CRANK, to: -120 } },
    probes: { a: [0.001, 0.02] },
    time: {},
    output: { frames: 0 },
  }),
};

describe.each(Object.entries(CASES))('%s', (_, settings) => {
  test('an interrupted run resumes to the same bytes, or on the other engine to the same answer', async () => {
    const folder = scratch();
    for (const [engine, other] of [ENGINES, ENGINES.toReversed()]) {
      const [whole, broken, crossed] = ['whole', 'broken', 'crossed'].map((name) =>
        join(folder, engine + name),
      );
      const { steps } = await runIn(whole, settings, engine);
      expect(steps).toBeGreaterThan(50);
      // An odd step, so that the state is in the other buffers of the pair.
      const first = await runIn(broken, settings, engine, {
        set: ['output.checkpointEvery=37'],
        ...stopAt(37),
      });
      expect(first).toMatchObject({ status: 'interrupted', steps: 37 });
      cpSync(broken, crossed, { recursive: true });
      const second = await runIn(broken, settings, engine, { resume: true });
      expect(second.resumed).toEqual([{ steps: 37, engine, adapter: first.adapter }]);
      expectSameRun(broken, whole);

      expect(await runIn(crossed, settings, other, { resume: true })).toMatchObject({
        status: 'done',
        engine: other,
      });
      const [found, expected] = [crossed, whole].map((path) => table(path, 'final.csv').rows);
      for (const name of ['rho', 'p', 'T'])
        expect(relativeL1(...[found, expected].map((rows) => rows.map((row) => row[name])))).toBeLessThan(
          1e-4,
        );
    }
  });
});

test.each(ENGINES)('B05: on the %s, a finished run is extended, and its files carry on', async (engine) => {
  const [whole, halves] = [scratch(), scratch()];
  await runIn(whole, B05, engine);
  await runIn(halves, B05, engine, { set: ['time.end=0.1'] });
  const written = () => [0, 1, 2].map((k) => statSync(join(halves, `frames/frame-000${k}.vti`)).mtimeMs);
  const before = written();
  await runIn(halves, B05, engine, { resume: true });
  expect(frameTimes(halves)).toEqual([0, 0.05, 0.1, 0.15, 0.2]);
  expect(written()).toEqual(before);
  expectSameRun(halves, whole);
  expect(read(halves, 'probes.png')).toBe(read(whole, 'probes.png'));
  expect(read(halves, 'report.html')).toContain('max="4"');
});

test("an interruption's own last frame gives way to the frames of the case", async () => {
  const [whole, broken] = [scratch(), scratch()];
  await runIn(whole, B05, 'cpu');
  await runIn(broken, B05, 'cpu', stopAt(1));
  expect(frameTimes(broken)).toHaveLength(2);
  await runIn(broken, B05, 'cpu', { resume: true });
  expectSameRun(broken, whole);
});

test('more steps give what one run would, however few the first part had', async () => {
  const [whole, broken] = [scratch(), scratch()];
  const settings = { ...B05, output: { frames: 12 } };
  await runIn(whole, settings, 'cpu');
  await runIn(broken, settings, 'cpu', { set: ['time.steps=14'] });
  await runIn(broken, settings, 'cpu', { resume: true });
  for (const name of ['final.csv', 'probes.csv']) expect(read(broken, name)).toBe(read(whole, name));
});

test('equal implicit steps are extended only at the same length', async () => {
  const [whole, broken] = [scratch(), scratch()];
  const settings = stroke({ cells: [4, 1], time: { steps: 40 }, output: { frames: 0 } });
  const { balance } = await runIn(whole, settings, 'cpu');
  await runIn(broken, settings, 'cpu', { set: ['piston.crank.to=-90', 'time.steps=20'] });
  await expect(runIn(broken, settings, 'cpu', { resume: true, set: ['time.steps=50'] })).rejects.toThrow(
    /time\.steps: must keep the equal steps of 500 .s .* Give 40 steps and piston.crank.to = 0,/,
  );
  const resumed = await runIn(broken, settings, 'cpu', { resume: true });
  expect(resumed.balance.work).toBeCloseTo(balance.work, 8);
  expect(table(broken, 'history.csv').rows).toHaveLength(41);
  await expect(runIn(broken, settings, 'cpu', { resume: true, set: ['time.steps=60'] })).rejects.toThrow(
    'Give 60 steps and piston.crank.to = 90,',
  );
  const set = ['time.steps=60', 'piston.crank.to=90'];
  await runIn(broken, settings, 'cpu', { resume: true, set });
  await runIn(whole, settings, 'cpu', { overwrite: true, set });
  expectSameRun(broken, whole);
});

test('a run that stops between two attempts at a step resumes to the same bytes', async () => {
  const sides = ['SF6', 'He'].map((moles, k) => ({ p: 1e5, T: 300, moles, u: 2000 * (2 * k - 1) }));
  const rift = tube(...sides, 1, {
    gas: { eos: 'ideal' },
    solver: { cfl: 3 },
    time: { steps: 8 },
    output: { frames: 0 },
  });
  const [whole, broken] = [scratch(), scratch()];
  await runIn(whole, rift, 'gpu');
  // The first batch has room for one attempt.
  const stop = new AbortController();
  let calls = 0;
  const first = await runIn(broken, rift, 'gpu', {
    signal: stop.signal,
    onProgress: () => calls++ > 0 && stop.abort(),
  });
  expect([first.steps, first.retakenSteps]).toEqual([0, 1]);
  await runIn(broken, rift, 'gpu', { resume: true });
  expectSameRun(broken, whole);
});

test('a finished run that is resumed keeps its digits, its checkpoint and its pictures', async () => {
  const out = scratch();
  await runIn(out, B05, 'cpu');
  const kept = () =>
    ['final.csv', 'sequence.png', 'probes.png', ...checkpointsIn(out)].map((name) => read(out, name));
  const before = kept();
  const summary = await runIn(out, B05, 'auto', { resume: true, set: ['output={frames: 0}'] });
  expect([summary.engine, kept()]).toEqual(['cpu', before]);
});

test('frames that are gone are told of, and left out of the series', async () => {
  const [out, notices] = [scratch(), []];
  await runIn(out, B05, 'cpu', { set: ['time.end=0.1'] });
  rmSync(join(out, 'frames', 'frame-0001.vti'));
  await runIn(out, B05, 'cpu', { resume: true, onNotice: (notice) => notices.push(notice) });
  expect(notices[0]).toContain('has lost 1 frame,');
  expect(frameTimes(out)).toEqual([0, 0.1, 0.15, 0.2]);
});

test('a warning is given once, and stays in the summary', async () => {
  const out = scratch();
  const hot = tube({ p: 1e5, T: 3000, u: 3000 }, { p: 1e5, T: 3000, u: -3000 }, 1e-4, {
    cells: 40,
    gas: { eos: 'ideal', moles: 'N2' },
    output: { frames: 0 },
  });
  const { warnings } = await runIn(out, hot, 'cpu');
  expect(warnings).toEqual([expect.stringContaining('left the range')]);
  expect((await runIn(out, hot, 'cpu', { resume: true, set: ['time.end=2e-4'] })).warnings).toEqual(warnings);
});

test('by default there is a checkpoint every three minutes, and the last two are kept', async () => {
  const out = scratch();
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
  onTestFinished(() => clock.mockRestore());
  const onProgress = ({ steps }) => (now = 10_000 * steps);
  await runIn(out, BARE, 'cpu', { set: ['time.steps=50'], onProgress });
  const [before, last] = checkpointsIn(out).map((name) => Number(/\d+/.exec(name)));
  expect([checkpointsIn(out).length, last]).toEqual([2, 50]);
  expect(before).toBeGreaterThan(18);
});

test('the clock comes back to the tick, however late it is', () => {
  const ticks = new Ticks(1e-6);
  for (const time of [
    [1, 0],
    [0xfffffff7, 2 ** 30 + 5],
    [3, 2 ** 29],
  ]) {
    const seconds = ticks.seconds(time);
    expect(ticks.restored(seconds, ticks.remainder(time, seconds))).toEqual(time);
  }
});

describe('a refusal', () => {
  /** Asserts a CaseError that leaves the folder as it was. */
  async function refused(out, message, options = {}) {
    const contents = () => filesIn(out).map((name) => [name, read(out, name)]);
    const before = contents();
    const error = await runIn(out, BARE, 'cpu', { resume: true, ...options }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(CaseError);
    expect(error.message).toMatch(message);
    expect(contents()).toEqual(before);
  }
  async function finished() {
    const out = scratch();
    await runIn(out, BARE, 'cpu', { set: ['output.checkpointEvery=50', 'time.steps=70'] });
    return out;
  }

  test.each([
    ['states.left.p=2', /states\.left\.p: was 1 in the run/],
    ['mesh.cells=[100,1]', /mesh\.cells\.0: was 200/],
    ['gas.gamma=1.3', /gas\.gamma: was/],
    ['solver.scheme=flic', /solver\.scheme: was "godunov"/],
    ['boundaries.xMax=wall', /boundaries\.xMax: was "outflow"/],
    ['probes.b=[0.1,0]', /probes\.b: was not there/],
    ['time.end=0.01', /time\.end: ends the run at 10 ms, and its checkpoint is already at/],
    ['time.steps=60', /time\.steps: is less than the 70/],
  ])('of the change %s names its key', async (change, message) => {
    await refused(await finished(), message, { set: [change] });
  });

  test.each([
    ['cut short', (file) => truncateSync(file, statSync(file).size - 100)],
    ['emptied', (file) => truncateSync(file, 0)],
    ...[5, 20, 300, -100, -1].map((at) => [
      `changed at byte ${at}`,
      (file) =>
        writeFileSync(
          file,
          readFileSync(file).map((byte, k, all) => byte ^ (+(k === (at + all.length) % all.length) * 2)),
        ),
    ]),
  ])('of a checkpoint that is %s names it, and offers the one before', async (_, damage) => {
    const [out, whole] = [await finished(), scratch()];
    const file = join(out, 'checkpoint-00000070.bin');
    damage(file);
    await refused(
      out,
      /checkpoint-00000070\.bin: is damaged.*checkpoint-00000050\.bin, is sound.*from step 50/,
    );
    rmSync(file);
    await runIn(out, BARE, 'cpu', { resume: true });
    await runIn(whole, BARE, 'cpu');
    expectSameRun(out, whole);
  });

  test('of a later format asks for an upgrade', async () => {
    const out = await finished();
    const body = Buffer.from('covolume checkpoint 3 3\n{}\n');
    writeFileSync(
      join(out, 'checkpoint-00000070.bin'),
      Buffer.concat([body, createHash('sha256').update(body).digest()]),
    );
    await refused(out, /version 3 of the format.*Upgrade covolume/);
  });

  test('of a table that has been edited keeps it; once it is moved away, a new one begins', async () => {
    const out = await finished();
    writeFileSync(join(out, 'probes.csv'), read(out, 'probes.csv').replace('a.p', 'A.P'));
    await refused(out, /probes\.csv: has been changed/);
    rmSync(join(out, 'probes.csv'));
    const notices = [];
    const { steps } = await runIn(out, BARE, 'cpu', {
      resume: true,
      onNotice: (notice) => notices.push(notice),
    });
    expect(notices[0]).toMatch(/probes\.csv is gone/);
    expect(table(out, 'probes.csv').rows).toHaveLength(steps - 70);
  });

  test('keeps a run that failed before its first checkpoint, unless it is the same case', async () => {
    const out = scratch();
    const set = ['solver={scheme: flic, cfl: 1.5}'];
    expect((await runIn(out, BARE, 'cpu', { set })).status).toBe('failed');
    await refused(out, /solver\.scheme: was "flic"/);
    expect((await runIn(out, BARE, 'cpu', { set, resume: true })).status).toBe('failed');
  });

  test('keeps a finished run whose checkpoints are gone', async () => {
    const out = await finished();
    for (const name of checkpointsIn(out)) rmSync(join(out, name));
    await refused(out, /holds a run's files, but no checkpoint/);
    await refused(out, /Give one of them/, { overwrite: true });
    await refused(out, /--resume: needs --out/, { out: undefined });
  });
});

test('B13: a lost device stops the run at once, and its last checkpoint resumes', async () => {
  const settings = {
    ...tube(...SOD, undefined),
    mesh: { x: [0, 1], y: [0, 1], cells: [256, 256] },
    solver: { scheme: 'flic' },
    time: { steps: 1000 },
    output: { checkpointEvery: 50, frames: 25 },
  };
  const out = scratch();
  const device = await requestDevice();
  const onProgress = ({ steps }) => steps === 120 && device.destroy();
  const lost = await runIn(out, settings, 'gpu', { device, onProgress });
  expect(lost).toMatchObject({
    status: 'failed',
    steps: 80,
    error: { message: expect.stringMatching(/device was lost.*after step 120/) },
  });
  expect(frameTimes(out)).toHaveLength(3);
  expect(checkpointsIn(out)).toEqual(['checkpoint-00000050.bin', 'checkpoint-00000100.bin']);
  const resumed = await runIn(out, settings, 'gpu', {
    resume: true,
    set: ['time.steps=150', 'output.frames=0'],
  });
  expect(resumed).toMatchObject({ status: 'done', steps: 150, resumed: [{ steps: 100 }] });
  expect(resumed.totals.end.mass).toBeCloseTo(0.5625, 5);
});
