// What reaches sbatch, through its options and its environment. Slurm's commands are stand-ins.

import { join } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { asksForGpu } from '../../../src/node/sweep/sbatch-options.js';
import { covolume } from '../../support/cli.js';
import { read, scratch } from '../../support/folders.js';
import { mockSlurm } from '../../support/slurm.js';
import { sweepHere, TINY } from '../../support/sweep.js';

afterEach(() => vi.unstubAllEnvs());

const submit = (flags = {}) =>
  sweepHere('sod', { vary: ['states.left.p=1,2,3'], out: join(scratch(), 'out'), slurm: true, ...flags });
const named = (calls, pattern) => calls.map((options) => options.filter((option) => pattern.test(option)));

it('cuts arrays at max_array_tasks, on the least generous of the clusters asked for', async () => {
  const slurm = mockSlurm({
    scontrol: `echo "MaxArraySize = 100001"
case "$1" in --clusters=b) echo "SchedulerParameters     = bf_continue,max_array_tasks=2,defer";; esac`,
  });
  vi.stubEnv('SBATCH_CLUSTERS', 'a,b');
  expect((await submit()).status).toBe(0);
  expect(named(slurm.calls('sbatch'), /^--array/)).toEqual([['--array=0-1'], ['--array=0-0'], []]);
});

it("gives the user's defaults to the tasks, and only those that place a job to the gathering one", async () => {
  const slurm = mockSlurm();
  const placing = ['SBATCH_ACCOUNT', 'SBATCH_PARTITION'];
  const resources = ['EXCLUSIVE', 'GPUS', 'GPUS_PER_NODE', 'GRES', 'MEM_PER_GPU'].map(
    (end) => `SBATCH_${end}`,
  );
  const never = [
    'SBATCH_WAIT',
    'SBATCH_ARRAY_INX',
    'SLURM_STEP_GPUS',
    'SLURM_JOB_GPUS',
    'CUDA_VISIBLE_DEVICES',
  ];
  const all = [...placing, ...resources, ...never];
  for (const name of all) vi.stubEnv(name, '1');
  expect(await submit()).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/SBATCH_WAIT would not work/),
  });
  const given = (id) => all.filter((name) => slurm.variables(id).includes(name));
  expect([given(1), given(2)]).toEqual([[...placing, ...resources], placing]);
});

it.each(['--arr=1-3', '--test', '--wra=true', '-vW', '-Ha1-3', '--begin'])('refuses %s', async (option) => {
  const slurm = mockSlurm();
  const { status, stderr } = await submit({ sbatch: [option] });
  expect([status, stderr]).toEqual([2, expect.stringContaining(`--sbatch: "${option}"`)]);
  expect(() => slurm.calls('sbatch')).toThrow(/ENOENT/);
});

it('knows an option by the start of its name, and loses neither its own dependency nor that of the user', async () => {
  const slurm = mockSlurm({ scontrol: 'echo "MaxArraySize = 2"' });
  const sbatch = ['--part=gpu', '--beg=22:00', '--time-min=5', '-dafterok:90', '--comment'];
  await submit({ sbatch, sbatchGather: ['--dependency=afterok:91'], maxRunning: 1 });
  const calls = slurm.calls('sbatch');
  expect(named(calls, /^--dep|^-d/)).toEqual([
    ['--dependency=afterok:90'],
    ['--dependency=afterany:1,afterok:90'],
    ['--dependency=afterany:1:2,afterok:91'],
  ]);
  const tasks = ['--begin=now+1hour', '--part=gpu', '--time-min=5'];
  expect(named(calls, /^--(part|beg|time)/)).toEqual([tasks, tasks, ['--part=gpu']]);
  expect([calls[0].at(-1), slurm.calls('scontrol').at(-1).at(-1)]).toEqual(['--comment', 'StartTime=22:00']);
});

it.each([
  [['--gres=gpu:a100:1'], true],
  [['--gres=lscratch:10,gpu'], true],
  [['-G1'], true],
  [['--gpus-per-node=2'], true],
  [['--tres-per-task=gres/gpu:1'], true],
  [['--gres=lscratch:10', '--mem=8G'], false],
  [['--gres=gpu:1', '--gres=none'], false],
  [['--gpus=0', '--gres=gpu:0'], false],
])('%j asks for a GPU: %s', (options, expected) => {
  expect(asksForGpu(options)).toBe(expected);
});

// Only on Linux can the drivers be hidden.
it.runIf(process.platform === 'linux')(
  'fails a task that asked for a GPU and has none, though Slurm names none',
  () => {
    const slurm = mockSlurm();
    const folder = scratch();
    const options = [
      'sweep',
      'sod',
      '--refine',
      '1',
      ...TINY.flatMap((change) => ['--set', change]),
      '--slurm',
    ];
    vi.stubEnv('VK_DRIVER_FILES', '/nowhere/icd.json');
    expect(covolume(folder, [...options, '--out', 'out'], { SBATCH_GRES: 'gpu:1' }).status).toBe(0);
    expect([slurm.runJob(1, '0', folder), slurm.runJob(2, '', folder)]).toEqual([1, 1]);
    expect(read(folder, 'out', 'sweep.csv')).toMatch(/failed.*VK_DRIVER_FILES names no file.*--engine cpu/);
  },
);

it('writes the choice of adapter into the script, as text', async () => {
  const slurm = mockSlurm();
  vi.stubEnv('COVOLUME_ADAPTER', "it's $(a)");
  await submit({ engine: 'auto' });
  expect(read(slurm.bin, 'script-1')).toContain(`'--adapter=it'\\''s $(a)'`);
});
