// The commands that a sweep's Slurm jobs run. They read the sweep's folder, and no case file.

import type { EngineFlags } from '../adapter/engine.js';
import { suitThreads } from '../adapter/threads.js';
import type { OutputFolder } from '../folder/output-folder.js';
import { sweepFolder } from '../sweep/folder.js';
import { outcomeOf, runPoint } from '../sweep/point.js';
import { JOBS, MANIFEST, POINT_CASE, type Manifest } from '../sweep/records.js';
import { writeResults } from '../sweep/results.js';
import { readRows, type Row } from '../sweep/rows.js';
import { interruption } from './interrupt.js';
import { Progress } from './progress.js';
import { sayResults } from './sweep-text.js';
import { notify, say } from './terminal.js';

/** Ends a sweep, here or on a cluster. */
export async function gather(folder: OutputFolder, manifest: Manifest, rows: readonly Row[]): Promise<void> {
  sayResults(folder.path, manifest, rows, await writeResults(folder, manifest, rows));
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
  const folder = sweepFolder(out, notify);
  try {
    await gather(folder, manifest, await readRows(out, manifest));
  } finally {
    await folder.close();
  }
  JOBS.remove(out);
}
