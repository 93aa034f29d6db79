// `covolume sweep --slurm` against a real Slurm. Run it with `npm run test:slurm`.

import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { startSlurm } from '../../../scripts/slurm.js';
import { builtInCases } from '../../../src/case/built-in.js';
import { listAdapters } from '../../../src/node/adapter/adapters.js';
import { covolume } from '../../support/cli.js';
import { read, scratch, table } from '../../support/folders.js';
import { TINY } from '../../support/sweep.js';

const PATIENT = { timeout: 120_000, interval: 50 };
let slurm, adapter;

beforeAll(async () => {
  [{ name: adapter }] = await listAdapters();
  slurm = await startSlurm();
  // The commands get the cluster's own environment, without any defaults of the user's for another Slurm.
  for (const name of Object.keys({ ...process.env, ...slurm.env })) vi.stubEnv(name, slurm.env[name]);
});
afterAll(() => slurm?.stop());

const drained = () =>
  expect.poll(() => slurm.ask('squeue', '--noheader'), { ...PATIENT, interval: 300 }).toBe('');
const statuses = (out) => table(out, 'sweep.csv').rows.map(({ status }) => status);
const sets = (changes) => changes.flatMap((change) => ['--set', change]);

function submit(cwd, options) {
  const { status, stdout, stderr } = covolume(cwd, options);
  expect(status, stderr).toBe(0);
  return stdout.match(/job arrays? ([\d, ]+)\./)[1].split(', ');
}

it('listens on loopback alone', () => {
  const ports = [...read(slurm.env.SLURM_CONF).matchAll(/Port=(\d+)/g)].map(([, port]) => Number(port));
  const listeners = ['tcp', 'tcp6']
    .filter((name) => existsSync(`/proc/net/${name}`))
    .flatMap((name) => [...read('/proc/net', name).matchAll(/: (\w+):(\w+) \S+ 0A /g)])
    .filter(([, , port]) => ports.includes(parseInt(port, 16)));
  // The bytes of an address are written last first.
  expect(listeners.map(([, address]) => address)).toEqual(
    ports.map(() => expect.stringMatching(/^\w{6}7F$/)),
  );
});

it('runs the command in the manual', async () => {
  const folder = scratch();
  const [, command] = read('docs/sweeps.md').match(/^npx covolume (sweep .*--slurm.*)$/m);
  // The cluster's GPUs are stand-ins, so the tasks are told to take the adapter that is there.
  const [array] = submit(folder, [...command.split(' '), '--adapter', adapter]);
  const job = slurm.ask('scontrol', 'show', 'job', `${array}_2`);
  for (const word of [/Partition=gpu/, /TresPerNode=gres.gpu:1/, /TimeLimit=00:10:00/])
    expect(job).toMatch(word);
  await drained();
  const out = join(folder, 'cluster');
  expect(statuses(out)).toEqual(['done', 'done', 'done']);
  expect(readdirSync(out)).toContain('sweep.png');
  expect(covolume(folder, command.split(' ')).stdout).toContain('3 points: 3 done');
  expect(slurm.ask('squeue', '--noheader')).toBe('');
});

it('fails a task whose GPU does not work, and keeps defaults for GPUs from the gathering job', async () => {
  const folder = scratch();
  const options = ['sweep', 'sod', '--refine', '1', ...sets(TINY), '--out', 'out', '--slurm'];
  const defaults = { SBATCH_GRES: 'gpu:1', SBATCH_WAIT: '1', VK_DRIVER_FILES: '/nowhere/icd.json' };
  expect(covolume(folder, options, defaults).status).toBe(0);
  const [array, gathering] = JSON.parse(read(folder, 'out', 'jobs.json')).ids;
  expect(slurm.ask('scontrol', 'show', 'job', array)).toMatch(/TresPerNode=gres.gpu:1/);
  expect(slurm.ask('scontrol', 'show', 'job', gathering)).not.toMatch(/gres.gpu/);
  await drained();
  expect(read(folder, 'out', 'sweep.csv')).toMatch(/failed.*was given a GPU.*--engine cpu/);
});

it.each(['gpu', 'cpu'])(
  'resumes a task that is requeued, and then killed, on the %s engine',
  async (engine) => {
    const folder = scratch();
    const name = `it's 100%j "$(touch hit)"`;
    const [file, out] = [join(folder, 'tube.yaml'), join(folder, name)];
    writeFileSync(file, builtInCases.get('sod'));
    const changes = [
      ...[
        'mesh.cells=[1000,1]',
        'boundaries={}',
        `time.end=${engine === 'gpu' ? 6 : 3}`,
        'probes.a=[0.7,0.5]',
      ],
      ...['output.frames=0', 'output.checkpointEvery=500'],
    ];
    const common = [
      file,
      '--engine',
      engine,
      ...(engine === 'gpu' ? ['--adapter', adapter] : []),
      ...sets(changes),
    ];
    const unbroken = covolume(folder, ['run', ...common, '--set', 'states.left.p=2', '--out', 'unbroken']);
    expect(unbroken.status).toBe(0);
    const options = [
      'sweep',
      ...common,
      '--vary',
      'states.left.p=2',
      '--out',
      name,
      '--slurm',
      '--gpus',
      '1',
    ];
    const [array] = submit(folder, options);
    const task = `${array}_0`;
    expect(covolume(folder, options)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`scancel ${array}`),
    });
    writeFileSync(file, 'no longer a case');

    const point = join(out, table(out, 'sweep.csv').rows[0].folder);
    const steps = () =>
      existsSync(join(point, 'probes.csv')) ? read(point, 'probes.csv').split('\n').length : 0;
    const state = () => slurm.ask('squeue', '--noheader', '--format=%T', `--jobs=${task}`);

    // Slurm sends SIGTERM, as on preemption.
    await expect.poll(steps, PATIENT).toBeGreaterThan(1000);
    slurm.ask('scontrol', 'requeue', task);
    await expect.poll(state, PATIENT).toBe('PENDING');
    const stopped = JSON.parse(read(point, 'summary.json'));
    expect(stopped.status).toBe('interrupted');

    // This time it gets no chance to write anything. The gathering job is held, as the task is briefly out of the queue.
    const gathering = JSON.parse(read(out, 'jobs.json')).ids.at(-1);
    slurm.ask('scontrol', 'hold', gathering);
    await expect.poll(steps, PATIENT).toBeGreaterThan(stopped.steps + 1200);
    slurm.ask('scancel', '--batch', '--signal=KILL', task);
    await expect
      .poll(() => slurm.ask('scontrol', 'show', 'job', task), PATIENT)
      .toMatch(/JobState=(FAILED|CANCELLED)/);
    expect(existsSync(join(point, 'summary.json'))).toBe(false);
    slurm.ask('scontrol', 'requeue', task);
    await expect.poll(() => existsSync(join(point, 'summary.json')), PATIENT).toBe(true);
    slurm.ask('scontrol', 'release', gathering);
    await drained();

    expect(statuses(out)).toEqual(['done']);
    for (const table of ['final.csv', 'probes.csv'])
      expect(read(point, table) === read(folder, 'unbroken', table)).toBe(true);
    const log = read(out, 'slurm', `${task}.log`);
    const resumed = [...log.matchAll(/Resuming from step ([\d,]+)/g)].map(([, step]) =>
      Number(step.replaceAll(',', '')),
    );
    expect(resumed).toEqual([
      stopped.steps,
      expect.toSatisfy((step) => step > stopped.steps && step % 500 === 0),
    ]);
    expect(readdirSync(folder).sort()).toEqual([name, 'tube.yaml', 'unbroken']);
  },
);

it('gathers several arrays past a failed point, and then submits only that', async () => {
  const folder = scratch();
  const options = [
    ...['sweep', 'sod', '--vary', 'solver.cfl=0.1,0.2,40,0.3,0.4', ...sets([...TINY, 'solver.scheme=flic'])],
    ...['--engine', 'cpu', '--out', 'out', '--slurm', '--max-running', '2'],
  ];
  expect(submit(folder, options)).toHaveLength(2);
  await drained();
  expect(statuses(join(folder, 'out'))).toEqual(['done', 'done', 'failed', 'done', 'done']);
  expect(covolume(folder, options).stdout).toContain('Submitted 1 point');
  await drained();
});

it.each([
  [['--partition', 'none'], /refused the tasks.*partition/],
  [['--gres', 'gpu:9'], /refused the tasks/],
  [['--sbatch-gather=--partition=none'], /refused the gathering job/],
])('leaves nothing behind when sbatch refuses %j', async (more, message) => {
  const folder = scratch();
  const { status, stderr } = covolume(folder, [
    'sweep',
    'sod',
    '--refine',
    '1,2',
    '--out',
    'out',
    '--slurm',
    ...more,
  ]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  await drained();
  expect(readdirSync(folder)).toEqual([]);
});
