// Files that another program holds, as on Windows, and streams that cannot be written.

import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, cpSync, openSync, readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { lockFolder } from '../../src/node/folder/lock.js';
import { CLI } from '../support/cli.js';
import { read, scratch, table } from '../support/folders.js';
import { expectSameRun, runIn } from '../support/resuming.js';
import { SOD, tube } from '../support/run.js';
import { sweepHere } from '../support/sweep.js';

const system = vi.hoisted(() => ({ fault: () => undefined, hasProc: true }));

vi.mock('node:fs', async (original) => {
  const fs = await original();
  const faulty =
    (name, target = 0) =>
    (...given) => {
      const path = given[target];
      const isRead = name === 'openSync' && given[1] === 'r';
      const code = typeof path === 'string' && !isRead && system.fault(path);
      if (code) throw Object.assign(new Error(`${code}: ${name}`), { code });
      return fs[name](...given);
    };
  const readFileSync = (path, ...rest) =>
    fs.readFileSync(system.hasProc ? path : path.replace('/proc/', '/none/'), ...rest);
  const changed = { renameSync: faulty('renameSync', 1), readFileSync };
  for (const name of ['openSync', 'rmSync', 'truncateSync', 'writeFileSync']) changed[name] = faulty(name);
  return { ...fs, ...changed };
});

afterEach(() => {
  Object.assign(system, { fault: () => undefined, hasProc: true });
  vi.restoreAllMocks();
});

const CASE = tube(...SOD, 0.2, {
  cells: 20,
  probes: { a: [0.6, 0] },
  output: { frames: 2, checkpointEvery: 4 },
});
const skipPauses = () => vi.spyOn(Atomics, 'wait').mockReturnValue('timed-out');

async function unbroken() {
  const whole = scratch();
  await runIn(whole, CASE, 'cpu');
  return whole;
}

describe('another program', () => {
  test.each(['EPERM', 'EACCES', 'EBUSY'])(
    'that holds each file for a moment, with %s, changes nothing',
    async (code) => {
      const [whole, out] = [await unbroken(), await unbroken()];
      const tries = new Map();
      skipPauses();
      system.fault = (path) => tries.set(path, (tries.get(path) ?? 0) + 1).get(path) % 4 !== 0 && code;
      await runIn(out, CASE, 'cpu', { overwrite: true, set: ['time.steps=6'] });
      expect((await runIn(out, CASE, 'cpu', { resume: true })).status).toBe('done');
      expect(read(out, 'probes.csv')).toBe(read(whole, 'probes.csv'));
      expect(read(out, 'final.csv')).toBe(read(whole, 'final.csv'));
    },
  );

  test('that holds a table and the list of frames for most of a run does not make it wait', async () => {
    const [whole, out] = [await unbroken(), scratch()];
    const pauses = skipPauses();
    const onProgress = ({ steps, done }) => {
      system.fault = (path) => steps > 0 && done < 1 && /probes.csv$|fields.pvd$/.test(path) && 'EBUSY';
    };
    await runIn(out, CASE, 'cpu', { onProgress });
    expect(pauses).not.toHaveBeenCalled();
    expectSameRun(out, whole);
  });

  test('that holds a table to the end costs no step', async () => {
    const [whole, out] = [await unbroken(), scratch()];
    const notices = [];
    skipPauses();
    const onProgress = ({ steps }) =>
      (system.fault = (path) => steps > 2 && path.endsWith('probes.csv') && 'EBUSY');
    const { steps } = JSON.parse(read(whole, 'summary.json'));
    await expect(
      runIn(out, CASE, 'cpu', { onProgress, onNotice: (text) => notices.push(text) }),
    ).rejects.toThrow(
      new RegExp(`probes.csv: EBUSY.*Another program may hold it.*--resume goes on from step ${steps}\\.`),
    );
    expect(notices).toContainEqual(expect.stringMatching(/another program holds .*probes.csv/));
    system.fault = () => undefined;
    await runIn(out, CASE, 'cpu', { resume: true });
    expectSameRun(out, whole);
  });

  test('that holds sweep.csv does not end a sweep', async () => {
    const out = scratch();
    skipPauses();
    let tries = 0;
    system.fault = (path) => path.endsWith('sweep.csv') && tries++ < 20 && 'EBUSY';
    const set = ['mesh.cells=[10,1]', 'output={frames: 0}'];
    expect((await sweepHere('sod', { vary: ['time.end=0.01,0.02'], set, out })).status).toBe(0);
    expect(read(out, 'sweep.csv').match(/,done,/g)).toHaveLength(2);
  });
});

test('the rows that wait in a checkpoint of version 2 are added when it resumes', async () => {
  const out = scratch();
  cpSync('test/fixtures/run-v2/held', out, { recursive: true });
  const times = () => table(out, 'probes.csv').rows.map(({ t }) => t);
  expect(times()).toHaveLength(5);
  const { steps, time } = await runIn(out, read('test/fixtures/run-v2/held.json'), 'cpu', { resume: true });
  expect([steps, new Set(times()).size, times().at(-1)]).toEqual([11, 12, time]);
});

test("where the system does not say when a process started, a lock's heartbeat decides", async () => {
  system.hasProc = false;
  const folder = scratch();
  const release = await lockFolder(folder);
  const [name] = readdirSync(folder);
  await expect(lockFolder(folder)).rejects.toThrow(`If there is no such run, remove ${join(folder, name)}`);
  await release();
  // Its number now belongs to a living process that never touches it.
  const minuteAgo = Date.now() / 1000 - 60;
  writeFileSync(join(folder, name), '');
  utimesSync(join(folder, name), minuteAgo, minuteAgo);
  await (
    await lockFolder(folder)
  )();
  expect(readdirSync(folder)).toEqual([]);
});

test('a drive that is not there is refused', async () => {
  vi.resetModules();
  vi.doMock('node:path', async (original) => (await original()).win32);
  const { checkFolder } = await import('../../src/node/folder/output-folder.js');
  vi.doUnmock('node:path');
  expect(() => checkFolder('Z:\\runs\\a')).toThrow('is on Z:\\, a drive or share that is not there');
  expect(() => checkFolder('\\\\nowhere\\share\\a')).toThrow('a drive or share that is not there');
});

describe('standard output', () => {
  test.each([
    'cases sod',
    '--help',
    'props --isentrope --csv --T 300 --p 1e6',
    'props --table --T 300,400 --p 1e5 --out table',
    'props --batch states.json',
    'run sod --engine cpu --set output.frames=0 --set time.steps=1',
  ])('that cannot be written fails "covolume %s"', (line) => {
    const cwd = scratch();
    writeFileSync(join(cwd, 'states.json'), '[{"gas": {}, "T": 300, "p": 1e5}]');
    // It is open for reading only.
    const file = openSync(join(cwd, 'states.json'), 'r');
    const { status, stderr } = spawnSync(process.execPath, [CLI, ...line.split(' ')], {
      cwd,
      stdio: ['ignore', file, 'pipe'],
      encoding: 'utf8',
    });
    closeSync(file);
    expect([status, stderr.match(/^error: cannot write to standard output/gm)?.length]).toEqual([1, 1]);
  });

  test.runIf(process.platform === 'linux').each([
    ['a full device', 'exec "$@" > /dev/full'],
    ['a file that takes only the first part', 'ulimit -f 1; exec "$@" > schema.json'],
  ])('to %s fails', (_, script) => {
    const options = { cwd: scratch(), encoding: 'utf8' };
    const { status, stderr } = spawnSync(
      'sh',
      ['-c', script, 'sh', process.execPath, CLI, 'schema'],
      options,
    );
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/cannot write to standard output: E(NOSPC|FBIG)/),
    ]);
  });

  test('whose reader has gone stays quiet', async () => {
    const child = spawn(process.execPath, [CLI, 'schema']);
    child.stdout.destroy();
    let stderr = '';
    child.stderr.on('data', (text) => (stderr += text));
    expect([(await once(child, 'close'))[0], stderr]).toEqual([0, '']);
  });
});
