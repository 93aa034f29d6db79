// The commands that a sweep's Slurm jobs run. They read the sweep's folder, and no case file.

import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { EngineFlags } from '../adapter/engine.js';
import { suitThreads } from '../adapter/threads.js';
import { outcomeOf, runPoint } from '../sweep/point.js';
import { JOBS, MANIFEST, POINT_CASE, type Manifest } from '../sweep/records.js';
import { writeResults } from '../sweep/results.js';
import { readRows, type Row } from '../sweep/rows.js';
import { interruption } from './interrupt.js';
import { Progress } from './progress.js';
import { sayResults } from './sweep-text.js';
import { notify, say } from './terminal.js';

/** Ends a sweep, here or on a cluster. */
export async function gather(out: string, manifest: Manifest, rows: readonly Row[]): Promise<void> {
  sayResults(out, manifest, rows, await writeResults(out, manifest, rows));
  if (rows.some(({ status }) => status !== 'done')) process.exitCode ??= 1;
}

export async function sweepTask(folder: string, flags: EngineFlags): Promise<void> {
  const progress = new Progress();
  const onNotice = progress.notice.bind(progress);
  const signal = interruption(() => {
    onNotice('Stopping, and writing a checkpoint.');
  });
  const onProgress = progress.update.bind(progress);
  await runPoint(folder, POINT_CASE.require(folder), {
    ...flags,
    signal,
    onNotice,
    onProgress,
    onLoad: suitThreads,
  });
  progress.stop();
  const { status, error } = outcomeOf(folder);
  if (error !== undefined) notify(`error: ${error}`);
  say(`${folder}: ${status}`);
  if (status !== 'done') process.exitCode ??= 1;
}

/** It needs no lock: every other sweep of this folder is refused while this job is in the queue. */
export async function sweepGather(out: string): Promise<void> {
  const manifest = MANIFEST.require(out);
  await gather(out, manifest, await readRows(out, manifest));
  rmSync(join(out, JOBS.name), { force: true });
}
