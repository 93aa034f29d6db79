// Talks to Slurm, through its commands and without a shell.

import { spawnSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { CaseError, quote } from '../../case/errors.js';
import { choiceOf } from '../adapter/choice.js';
import type { EngineFlags } from '../adapter/engine.js';
import { SLURM_FOLDER } from './folder.js';
import { gatherScript, taskScript } from './job-scripts.js';
import { JOBS, type Jobs } from './records.js';
import {
  asksForGpu,
  droppedDefaults,
  environmentFor,
  isAmong,
  RESERVED,
  SHARED,
  valueOf,
} from './sbatch-options.js';

/** Slurm's own default for MaxArraySize. */
const USUAL_ARRAY_SIZE = 1001;

const KINDS = {
  tasks: { what: 'the tasks', file: 'tasks-ID.sh', cure: 'Nothing is in the queue.' },
  gathering: {
    what: 'the gathering job',
    file: 'gather.sh',
    cure: 'Nothing is in the queue. Give that job options of its own with --sbatch-gather.',
  },
};

const SLURM_KEYS = [
  'partition',
  'account',
  'gres',
  'gpus',
  'timeLimit',
  'maxRunning',
  'sbatch',
  'sbatchGather',
] as const;

export interface SlurmFlags {
  slurm?: boolean;
  partition?: string;
  account?: string;
  gres?: string;
  gpus?: string;
  timeLimit?: string;
  maxRunning?: number;
  sbatch?: string[];
  sbatchGather?: string[];
}

/** Jobs that are in the queue, but put off. */
export interface Submission extends Jobs {
  /** What Slurm was given, by the name of the file to keep it in. */
  scripts: Map<string, string>;
  /** What sbatch had to say. */
  remarks: string[];
  /** Lets them start. Returns a warning for each array that must wait on. */
  start(): string[];
  cancel(): void;
}

function call(
  command: string,
  options: string[],
  input = '',
  environment = process.env,
): { output: string; remark: string; failed: boolean } {
  // A user's defaults for these commands could hide a job.
  const env = Object.fromEntries(
    Object.entries(environment).filter(([name]) => !/^(SQUEUE|SCANCEL)_/.test(name)),
  );
  const { status, signal, stdout, stderr, error } = spawnSync(command, options, {
    input,
    env,
    encoding: 'utf8',
  });
  if (error && status === null) {
    const isMissing = 'code' in error && error.code === 'ENOENT';
    return { output: '', remark: isMissing ? `${command} is not on the PATH` : error.message, failed: true };
  }
  const remark = stderr.trim().replace(/\s*\n/g, '; ');
  const failed = status !== 0;
  return {
    output: stdout,
    remark: remark || (failed ? `${command} ended with ${signal ?? status ?? ''}` : ''),
    failed,
  };
}

function onCluster({ cluster }: Pick<Jobs, 'cluster'>): string[] {
  return cluster === undefined ? [] : [`--clusters=${cluster}`];
}

/** Throws a CaseError if the jobs of an earlier submission may still work in a folder. */
export function checkQueue(out: string): void {
  const jobs = JOBS.read(out);
  if (!jobs) return;
  const refuse = (message: string): CaseError => new CaseError([{ file: out, message }]);
  const options = [...onCluster(jobs), '--noheader', '--all', '--format=%F', `--jobs=${jobs.ids.join()}`];
  const { output, remark, failed } = call('squeue', options);
  // Slurm forgets a job soon after its end.
  if (failed && !remark.includes('Invalid job id'))
    throw refuse(
      `was given to Slurm, which cannot be asked about its jobs: ${remark}. If ${jobs.ids.join(' and ')} have ended, remove ${join(out, JOBS.name)}.`,
    );
  const live = jobs.ids.filter((id) => output.split(/\s+/).includes(id));
  if (live.length > 0)
    throw refuse(
      `still has jobs in Slurm's queue. Wait for them, or end them with "${['scancel', ...onCluster(jobs), ...live].join(' ')}".`,
    );
}

/** Throws a CaseError. */
export function checkSlurmFlags(out: string, flags: SlurmFlags): void {
  const refuse = (file: string, message: string): CaseError => new CaseError([{ file, message }]);
  const { slurm, sbatch = [], sbatchGather = [] } = flags;
  for (const key of SLURM_KEYS.filter((key) => flags[key] !== undefined)) {
    const flag = `--${key.replace(/[A-Z]/, (capital) => `-${capital.toLowerCase()}`)}`;
    if (!slurm) throw refuse(flag, 'would be ignored without --slurm. Add that, or remove this.');
    if (flags[key] === '') throw refuse(flag, 'is empty. Give it a value, or remove it.');
  }
  if (!slurm) return;
  // A backslash would turn off the job's number in the name of its log.
  if (/[\\\p{Cc}]/u.test(resolve(out)))
    throw refuse(
      out,
      'has a backslash or a control character in its path, which Slurm mistakes. Choose another --out.',
    );
  for (const [flag, options] of Object.entries({ '--sbatch': sbatch, '--sbatch-gather': sbatchGather })) {
    for (const option of options) {
      if (!/^(--[a-z][\w-]*(=|$)|-[a-z](?!\s))/i.test(option))
        throw refuse(
          flag,
          `${quote(option)} is not one option of sbatch. Write each as in ${flag}=--mem=8G.`,
        );
      if (isAmong(option, RESERVED))
        throw refuse(flag, `${quote(option)} would not work with a sweep's jobs. Remove it.`);
      // The sweep reads these itself, so sbatch would not get to object.
      if (isAmong(option, ['begin', 'dependency']) && !/^--.*=.|^-[^-]./.test(option))
        throw refuse(flag, `${quote(option)} lacks its value. Write it as in ${flag}=--begin=22:00.`);
    }
  }
}

/** The most tasks in an array, on whichever of the clusters asked for takes it. */
function arraySize(options: readonly string[]): number {
  const clusters = (valueOf(options, 'clusters') ?? process.env.SLURM_CLUSTERS)?.split(',') ?? [undefined];
  const limits = clusters.flatMap((cluster) => {
    const { output } = call('scontrol', [...onCluster({ cluster }), 'show', 'config']);
    return [
      /^MaxArraySize\s*=\s*([1-9]\d*)/m.exec(output)?.[1] ?? USUAL_ARRAY_SIZE,
      /^SchedulerParameters\s*=.*\bmax_array_tasks=([1-9]\d*)/im.exec(output)?.[1] ?? Infinity,
    ];
  });
  return Math.min(...limits.map(Number));
}

/**
 * Submits arrays of tasks for some points, and a job that gathers after them. They are put off, so that if Slurm refuses
 * any, nothing has run and nothing need be written: then it throws a CaseError.
 */
export function submit(
  sweep: { out: string; name: string; folders: readonly string[] },
  flags: EngineFlags & SlurmFlags,
): Submission {
  const {
    partition,
    account,
    gres,
    gpus,
    timeLimit: time,
    maxRunning,
    sbatch = [],
    sbatchGather = [],
  } = flags;
  const { engine } = flags;
  // The script carries the choice, as a cluster may not pass on the environment.
  const adapter = engine === 'cpu' ? undefined : choiceOf(flags.adapter)?.text;
  const out = resolve(sweep.out);
  const name = sweep.name.replace(/[^\w.-]+/g, '-').slice(0, 40);
  const logs = join(out.replaceAll('%', '%%'), SLURM_FOLDER);
  const asked = [
    ...Object.entries({ partition, account, gres, gpus, time }).flatMap(([key, value]) =>
      value === undefined ? [] : `--${key}=${value}`,
    ),
    ...sbatch,
  ];
  const begin = valueOf(sbatch, 'begin') ?? 'now';
  const arrays: string[] = [];
  const jobs: Submission = {
    ids: [],
    scripts: new Map(),
    remarks: droppedDefaults(),
    start: () =>
      arrays.flatMap((id) => {
        const options = [...onCluster(jobs), 'update', `JobId=${id}`, `StartTime=${begin}`];
        const { failed, remark } = call('scontrol', options);
        return failed
          ? `warning: job ${id} is put off for an hour, as "scontrol ${options.join(' ')}" failed: ${remark}`
          : [];
      }),
    cancel: () => {
      // The gathering job first, or it would start.
      if (jobs.ids.length > 0) call('scancel', [...onCluster(jobs), ...jobs.ids.toReversed()]);
    },
  };
  /** `own` are the sweep's options, `given` the user's, and `after` the jobs to wait for. */
  const queue = (
    job: keyof typeof KINDS,
    script: string,
    { own, given, after }: { own: string[]; given: string[]; after: string[] },
  ): string => {
    const { what, file, cure } = KINDS[job];
    // Only the last --dependency counts, so the user's and the sweep's go in one.
    const waits = [after.length > 0 && `afterany:${after.join(':')}`, valueOf(given, 'dependency')].filter(
      Boolean,
    );
    const options = [
      ...['--parsable', '--open-mode=append', '--requeue', ...own, ...onCluster(jobs)],
      ...(waits.length > 0 ? [`--dependency=${waits.join()}`] : []),
      // These come last, or one that lacks its value would take one of the sweep's for it.
      ...given.filter(
        (option) => !isAmong(option, jobs.cluster ? ['dependency', 'clusters'] : ['dependency']),
      ),
    ];
    const { output, remark, failed } = call('sbatch', options, script, environmentFor(job));
    const answer = /^(\d+)(?:;(\S+))?\s*$/m.exec(output);
    if (failed || !answer) {
      jobs.cancel();
      const message = remark.endsWith('on the PATH')
        ? `${remark}. Run this on a login node of the cluster, or leave out --slurm.`
        : `sbatch refused ${what}: ${remark || `it answered ${quote(output)}`}. ${cure}`;
      throw new CaseError([{ file: '--slurm', message }]);
    }
    jobs.ids.push(answer[1]);
    jobs.cluster = answer.at(2);
    jobs.scripts.set(file.replace('ID', answer[1]), script);
    if (remark) jobs.remarks.push(remark);
    return answer[1];
  };

  const size = arraySize(asked);
  const task = { engine, adapter, hasGpu: asksForGpu(asked) };
  for (let start = 0; start < sweep.folders.length; start += size) {
    const folders = sweep.folders.slice(start, start + size);
    const id = queue('tasks', taskScript(out, folders, task), {
      own: [
        `--job-name=covolume-${name}`,
        `--output=${join(logs, '%A_%a.log')}`,
        `--array=0-${folders.length - 1}${maxRunning ? `%${maxRunning}` : ''}`,
        // With --hold, Slurm would not check that any node has what they ask for.
        '--begin=now+1hour',
      ],
      given: asked.filter((option) => !isAmong(option, ['begin'])),
      // A throttle counts within one array, so each waits for the one before.
      after: maxRunning ? arrays.slice(-1) : [],
    });
    arrays.push(id);
  }
  queue('gathering', gatherScript(out), {
    own: [`--job-name=covolume-${name}-gather`, `--output=${join(logs, 'gather-%j.log')}`],
    given: [...asked.filter((option) => isAmong(option, SHARED)), ...sbatchGather],
    after: arrays,
  });
  return jobs;
}
