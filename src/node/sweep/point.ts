// One point's folder: running it from its stored case, and saying how far it has come.

import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { basename, join, normalize } from 'node:path';
import type { Case } from '../../case/case.js';
import { CaseError } from '../../case/errors.js';
import { loadCase } from '../../case/load.js';
import { messageOf } from '../../format.js';
import { SUMMARY_VERSION, type Summary } from '../../output/summary.js';
import { readInput } from '../case-file.js';
import { runCase } from '../run/run-case.js';
import { holdsRun } from '../run/run-folder.js';
import type { RunOptions } from '../run/run-options.js';
import { POINT_CASE, type PointCase } from './records.js';

export interface Outcome {
  status: Summary['status'] | 'pending';
  error?: string;
  summary?: Summary;
}

export function digestOfRun(folder: string): string {
  return createHash('sha256')
    .update(readInput(join(folder, 'final.csv')))
    .digest('hex');
}

/** Throws a CaseError. */
export function loadPoint({ case: settings, earlierRuns }: PointCase): Case {
  const readFile = (path: string): Uint8Array => {
    const run = earlierRuns.find(({ from }) => join(from, basename(path)) === normalize(path));
    if (!run) throw new Error('the sweep has not stored where it is');
    if (digestOfRun(run.folder) !== run.sha256) throw new Error('that run has changed since the sweep began');
    return readInput(join(run.folder, basename(path)));
  };
  return loadCase(settings, { file: POINT_CASE.name, readFile });
}

/** Undefined if there is none. Throws a CaseError if it is not a run's. */
export function readSummary(folder: string): Summary | undefined {
  const file = join(folder, 'summary.json');
  if (!existsSync(file)) return undefined;
  const refuse = (message: string): CaseError => new CaseError([{ file, message }]);
  let summary: Partial<Summary> | null;
  try {
    summary = JSON.parse(readFileSync(file, 'utf8')) as typeof summary;
  } catch (error) {
    throw refuse(`cannot be read: ${messageOf(error)}. Remove it, and the point will be finished again.`);
  }
  if (Number(summary?.version) > SUMMARY_VERSION)
    throw refuse('was written by a later release. Upgrade covolume.');
  if (summary?.status && summary.case && summary.totals && summary.seconds) return summary as Summary;
  throw refuse('is damaged. Remove it, and the point will be finished again.');
}

export function outcomeOf(folder: string): Outcome {
  const summary = readSummary(folder);
  if (summary?.status === 'done') return { status: 'done', summary };
  const error = POINT_CASE.read(folder)?.error ?? summary?.error?.message;
  if (error !== undefined) return { status: 'failed', error, summary };
  return { status: holdsRun(folder) ? 'interrupted' : 'pending', summary };
}

/** Runs a point, or goes on from its checkpoint. Whatever stops the run is kept in the folder for `outcomeOf`. */
export async function runPoint(
  folder: string,
  { case: settings, earlierRuns }: PointCase,
  options: Pick<RunOptions, 'engine' | 'adapter' | 'signal' | 'onNotice' | 'onProgress'> & {
    onLoad?: (input: Case) => void;
  },
): Promise<void> {
  const record = { case: settings, earlierRuns };
  POINT_CASE.write(folder, record);
  try {
    const input = loadPoint(record);
    options.onLoad?.(input);
    await runCase(input, { ...options, out: folder, resume: true });
  } catch (error) {
    // Such advice is meant for a single run.
    const advice = /--(resume|overwrite)/.test(messageOf(error))
      ? " In a sweep, repeat the command to resume, or remove this point's folder to start it again."
      : '';
    POINT_CASE.write(folder, { ...record, error: messageOf(error) + advice });
  }
}
