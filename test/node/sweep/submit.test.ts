// Slurm's commands are stand-ins here. `npm run test:slurm` has the real ones.

import { cpSync, existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { builtInCases } from '../../../src/case/built-in.js';
import { covolume } from '../../support/cli.js';
import { read, scratch, table } from '../../support/folders.js';
import { mockSlurm } from '../../support/slurm.js';
import { stamps, sweepHere, TINY } from '../../support/sweep.js';

afterEach(() => vi.unstubAllEnvs());

it('submits jobs that need no case file, and that take no name for a command', async () => {
  const slurm = mockSlurm();
  const folder = scratch();
  const name = `50%j it's "$(: >hit)" \`: >hit\``;
  const [file, out] = [join(folder, 'my.yaml'), join(folder, name)];
  writeFileSync(file, builtInCases.get('sod').replace('name: sod', `name: "a\\n#SBATCH $(: >hit)"`));
  const vary = ['description=a,"\'; : >hit; \'",c'];
  const options = [
    ...['sweep', file, '--vary', ...vary, '--out', name, '--engine', 'cpu', '--slurm'],
    ...TINY.flatMap((change) => ['--set', change]),
    ...'--partition gpu --account lab --gres gpu:1 --gpus 1 --time-limit 1:00 --max-running 2'.split(' '),
    ...['--sbatch=--mem=8G', '--sbatch', '--qos=low', '--sbatch-gather=--partition=cpu'],
  ];
  expect(covolume(folder, options)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('3 points as job array 1. Job 2 will gather'),
  });
  const [tasks, gathering] = slurm.calls('sbatch');
  const shared = ['--partition=gpu', '--account=lab', '--time=1:00', '--qos=low'];
  const own = ['--gres=gpu:1', '--gpus=1', '--mem=8G', '--array=0-2%2', '--begin=now+1hour'];
  const log = `--output=${out.replace('%', '%%')}/slurm/%A_%a.log`;
  expect(tasks).toEqual(
    expect.arrayContaining([...shared, ...own, log, '--requeue', '--job-name=covolume-a-SBATCH-hit-']),
  );
  expect(gathering).toEqual(expect.arrayContaining([...shared, '--dependency=afterany:1']));
  expect(gathering.filter((option) => own.includes(option))).toEqual([]);
  expect(gathering.findLast((option) => option.startsWith('--partition'))).toBe('--partition=cpu');
  expect(slurm.calls('scontrol').at(-1)).toEqual(['update', 'JobId=1', 'StartTime=now']);
  expect(read(out, 'slurm', 'tasks-1.sh')).toBe(read(slurm.bin, 'script-1'));
  expect(read(slurm.bin, 'script-1')).toMatch(/^exec /m);

  const text = read(file);
  rmSync(file);
  expect([slurm.runJob(1, '1', folder), slurm.runJob(2, '', folder)]).toEqual([0, 1]);
  expect(table(out, 'sweep.csv').rows.map(({ status }) => status)).toEqual(['pending', 'done', 'pending']);
  expect([readdirSync(folder), existsSync(join(out, 'jobs.json'))]).toEqual([[name], false]);

  writeFileSync(file, text);
  const again = await sweepHere(file, { vary, out, slurm: true, sbatch: ['--begin=22:00'] });
  expect(again.stdout).toContain('Submitted 2 points');
  expect(slurm.calls('scontrol').at(-1)).toEqual(['update', 'JobId=3', 'StartTime=22:00']);
  expect(read(slurm.bin, 'script-3')).toMatch(
    /0\) point='description=a_\w+' ;;\n +1\) point='description=c_/,
  );
});

it('leaves a folder alone while its jobs are in the queue', async () => {
  const slurm = mockSlurm({ squeue: 'echo 12' });
  const out = scratch();
  cpSync('test/fixtures/sweep-v1', out, { recursive: true });
  const before = stamps(out);
  const repeat = (flags) => sweepHere('sod', { vary: ['states.left.p=2 Pa,3 Pa'], out, ...flags });
  for (const flags of [{ slurm: true }, { overwrite: true }])
    expect(await repeat(flags)).toMatchObject({ status: 2, stderr: expect.stringContaining('"scancel 12"') });
  slurm.program('squeue', 'echo Socket timed out >&2; exit 1');
  expect((await repeat({ slurm: true })).stderr).toMatch(
    /cannot be asked.*Socket timed out.*remove .*jobs.json/,
  );
  expect([stamps(out), slurm.calls('sbatch')]).toEqual([before, []]);
  slurm.program('squeue', 'echo slurm_load_jobs error: Invalid job id specified >&2; exit 1');
  expect((await repeat({ slurm: true })).stdout).toContain('Submitted 1 point');
});

it('cuts a long sweep into arrays, and takes all back if one job is refused', async () => {
  const slurm = mockSlurm({
    scontrol: 'echo "MaxArraySize            = 2"',
    sbatch: 'case "$*" in *gather*) echo "sbatch: error: QOSMinGRES" >&2; exit 1;; esac',
  });
  const folder = scratch();
  const flags = { vary: ['states.left.p=1,2,3'], out: join(folder, 'out'), slurm: true };
  const { status, stderr } = await sweepHere('sod', flags);
  expect([status, stderr]).toEqual([
    2,
    expect.stringMatching(/the gathering job: sbatch: error: QOSMinGRES/),
  ]);
  expect(
    slurm.calls('sbatch').map((options) => options.find((option) => /array|depend/.test(option))),
  ).toEqual(['--array=0-1', '--array=0-0', '--dependency=afterany:1:2']);
  expect([slurm.calls('scancel'), readdirSync(folder)]).toEqual([[['2', '1']], []]);
});

it.each([
  [{}, /sbatch is not on the PATH/],
  [{ sbatch: ['--mem 8G'] }, /not one option/],
  [{ sbatch: ['--array=1-3'] }, /would not work/],
  [{ partition: '' }, /--partition: is empty/],
  [{ name: 'two\nlines' }, /control character/],
])('writes nothing without Slurm, for %j', async ({ name = 'out', ...flags }, message) => {
  const folder = scratch();
  vi.stubEnv('PATH', folder);
  const { status, stderr } = await sweepHere('sod', {
    ...flags,
    refine: '1',
    out: join(folder, name),
    slurm: true,
  });
  expect([status, stderr, readdirSync(folder)]).toEqual([2, expect.stringMatching(message), []]);
});
