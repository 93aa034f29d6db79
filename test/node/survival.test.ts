import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { decode } from '../../src/node/checkpoint/container.js';
import { lockFolder } from '../../src/node/folder/lock.js';
import { CLI, covolume } from '../support/cli.js';
import { read, scratch, table } from '../support/folders.js';
import { checkpointsIn, expectSameRun, filesIn, runIn } from '../support/resuming.js';
import { SOD, THOROUGH, tube } from '../support/run.js';

const disk = vi.hoisted(() => ({ room: Infinity }));

// A disk that fills up: the write that finds it full leaves its first part behind.
vi.mock('node:fs', async (original) => {
  const fs = await original();
  const writeFileSync = (file, data, options) => {
    const bytes = Buffer.from(data);
    fs.writeFileSync(file, bytes.subarray(0, Math.min(Math.max(disk.room, 0), bytes.length)), options);
    if (bytes.length > 0 && (disk.room -= bytes.length) < 0)
      throw new Error('ENOSPC: no space left on device, write');
  };
  return { ...fs, writeFileSync };
});

/** It spends nearly all its time writing. */
const BUSY = tube(...SOD, 0.2, {
  cells: 100,
  probes: { a: [0.6, 0] },
  sections: { s: { x: 0.5 } },
  output: { frames: 100, checkpointEvery: 1 },
});

const seeded = (arbitrary, numRuns) => fc.sample(arbitrary, { seed: 1966, numRuns, unbiased: true });
const lastStep = (out) =>
  Number(
    /\d+/.exec(
      readdirSync(out)
        .filter((name) => name.startsWith('checkpoint'))
        .sort()
        .at(-1) ?? '0',
    ),
  );

function expectWholeFiles(out) {
  const endings = { vti: '</VTKFile>\n', pvd: '</VTKFile>\n', html: '</html>\n', json: '}\n', csv: '\n' };
  for (const name of filesIn(out).filter((file) => !/(^|[\\/])\./.test(file))) {
    const kind = name.split('.').at(-1);
    if (kind === 'bin') expect(decode(join(out, name))).toHaveProperty('simulation');
    else if (kind === 'png') expect(read(out, name).slice(-8), name).toContain('IEND');
    else expect(read(out, name).endsWith(endings[kind]), name).toBe(true);
  }
  if (existsSync(join(out, 'fields.pvd')))
    for (const [, file] of read(out, 'fields.pvd').matchAll(/file="(.*?)"/g))
      expect(existsSync(join(out, file)), file).toBe(true);
}

function launch(cwd, ...options) {
  const child = spawn(process.execPath, [CLI, 'run', ...options], {
    cwd,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const run = { child, exit: once(child, 'close'), stderr: '' };
  child.stderr.on('data', (text) => (run.stderr += text));
  onTestFinished(() => child.kill('SIGKILL'));
  return run;
}

const until = (condition) => vi.waitUntil(condition, { timeout: 120_000, interval: 1 });

test.each(THOROUGH ? ['cpu', 'gpu'] : ['cpu'])(
  'a run on the %s that is killed at 20 moments ends as an unbroken one',
  async (engine) => {
    const cwd = scratch();
    const out = join(cwd, 'killed');
    writeFileSync(join(cwd, 'busy.json'), JSON.stringify(BUSY));
    const { steps } = await runIn(join(cwd, 'whole'), { ...BUSY, name: 'busy' }, engine);
    const options = ['busy.json', '--out', 'killed', '--resume', '--engine', engine];
    for (const [k, delay] of seeded(fc.integer({ min: 0, max: 40 }), 20).entries()) {
      const run = launch(cwd, ...options);
      // The first kill comes before any checkpoint, and the last ones while the results are written.
      await until(() => /Resuming|no checkpoint/.test(run.stderr) || run.child.exitCode !== null);
      if (k > 0) await until(() => existsSync(out) && lastStep(out) >= Math.min((k * steps) / 17, steps));
      await setTimeout(k > 16 ? 4 * delay : delay);
      run.child.kill('SIGKILL');
      await run.exit;
      expect(run.stderr).not.toContain('error');
      if (existsSync(out)) expectWholeFiles(out);
    }
    expect(covolume(cwd, ['run', ...options]).status).toBe(0);
    expectSameRun(out, join(cwd, 'whole'));
  },
);

test('a run that fills the disk at 20 moments says so, and ends as an unbroken one', async () => {
  const [whole, out] = [scratch(), scratch()];
  onTestFinished(() => (disk.room = Infinity));
  await runIn(whole, BUSY, 'cpu');
  for (const room of seeded(fc.integer({ min: 0, max: 300_000 }), 20)) {
    disk.room = room;
    await expect(runIn(out, BUSY, 'cpu', { resume: true })).rejects.toThrow(
      /^cannot write .*: ENOSPC.*Once that is mended, (run it again|--resume goes on from step \d+)\.$/,
    );
    expect(filesIn(out).filter((name) => name.includes('partial'))).toEqual([]);
    expectWholeFiles(out);
  }
  expect(lastStep(out)).toBeGreaterThan(10);
  disk.room = Infinity;
  await runIn(out, BUSY, 'cpu', { resume: true });
  expectSameRun(out, whole);
});

test.each([
  ['SIGINT', 'gpu', 130],
  ['SIGTERM', 'cpu', 143],
  ['SIGHUP', 'cpu', 129],
])(
  '%s leaves a checkpoint on the %s, even if it comes twice, and meanwhile the folder is taken',
  async (signal, engine, status) => {
    const cwd = scratch();
    const options = [
      'sod',
      '--out',
      '.',
      '--engine',
      engine,
      '--set',
      'probes={a: [0.6, 0]}',
      '--set',
      'time.end=1e4',
      '--set',
      'output={frames: 0}',
    ];
    const run = launch(cwd, ...options);
    await until(() => existsSync(join(cwd, 'probes.csv')) && read(cwd, 'probes.csv').length > 1000);
    const rival = covolume(cwd, ['run', ...options, signal === 'SIGINT' ? '--overwrite' : '--resume']);
    expect([rival.status, rival.stderr]).toEqual([
      2,
      expect.stringContaining(`is in use by another run (process ${run.child.pid})`),
    ]);
    run.child.kill(signal);
    await until(() => run.stderr.includes('Stopping'));
    run.child.kill(signal);
    const [code, killedBy] = await run.exit;
    // The second may find the process already on its way out.
    expect(code === status || killedBy === signal).toBe(true);
    expect(run.stderr).toContain('the same command with --resume');
    const { steps, ...summary } = JSON.parse(read(cwd, 'summary.json'));
    expect([summary.status, lastStep(cwd), table(cwd, 'probes.csv').rows.length]).toEqual([
      'interrupted',
      steps,
      steps + 1,
    ]);
    expect(covolume(cwd, ['run', ...options, '--resume', '--set', `time.steps=${steps + 3}`]).status).toBe(0);
    expect(table(cwd, 'probes.csv').rows).toHaveLength(steps + 4);
  },
);

test('of many that want a folder at once, one at most has it', async () => {
  const folder = scratch();
  const results = await Promise.allSettled([1, 2, 3, 4].map(() => lockFolder(folder)));
  const held = results.filter(({ status }) => status === 'fulfilled');
  expect(held).toHaveLength(1);
  await held[0].value();
  expect(readdirSync(folder)).toEqual([]);
});

test("another machine's lock holds while it is touched, and is taken once it is long dead", async () => {
  const folder = scratch();
  const file = join(folder, '.lock-elsewhere-77-0-ab');
  writeFileSync(file, '');
  const heartbeat = setInterval(() => utimesSync(file, new Date(), new Date()), 50);
  await expect(lockFolder(folder).finally(() => clearInterval(heartbeat))).rejects.toThrow(
    'process 77 on another machine',
  );
  utimesSync(file, 1, 1);
  await (
    await lockFolder(folder)
  )();
  expect(readdirSync(folder)).toEqual([]);
});

test('a run that has lost its lock writes no more', async () => {
  const out = scratch();
  const onProgress = ({ steps }) => {
    if (steps === 5)
      for (const name of readdirSync(out).filter((file) => file.startsWith('.lock'))) rmSync(join(out, name));
  };
  await expect(runIn(out, BUSY, 'cpu', { onProgress })).rejects.toThrow('another run has taken it');
  expect(checkpointsIn(out).at(-1)).toBe('checkpoint-00000004.bin');
});
