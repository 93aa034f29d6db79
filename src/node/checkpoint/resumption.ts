import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Case } from '../../case/case.js';
import { CaseError } from '../../case/errors.js';
import { count, withUnit } from '../../format.js';
import type { Summary } from '../../output/summary.js';
import type { RunFolder } from '../run-folder.js';
import { checkContinuity } from './continuity.js';
import { readCheckpoint, type Checkpoint } from './store.js';

function isDone(folder: string): boolean {
  try {
    return (JSON.parse(readFileSync(join(folder, 'summary.json'), 'utf8')) as Summary).status === 'done';
  } catch {
    return false;
  }
}

/** The checkpoint to go on from, if the folder has one. Throws a CaseError, and changes nothing. */
export function resumption(
  input: Case,
  folder: RunFolder,
  notify: (notice: string) => void,
): Checkpoint | undefined {
  const checkpoint = readCheckpoint(folder.path);
  if (!checkpoint) {
    const message =
      'holds a finished run, but no checkpoint to go on from. Choose another --out, or replace the run with --overwrite.';
    if (isDone(folder.path)) throw new CaseError([{ file: folder.path, message }]);
    notify(`note: ${folder.path} holds no checkpoint, so the run begins at its start.`);
    return undefined;
  }
  checkContinuity(input, checkpoint);
  for (const { name } of folder.checkTables(checkpoint.tables))
    notify(`warning: ${join(folder.path, name)} is gone, so it begins again after the checkpoint.`);
  const { steps, time } = checkpoint.simulation.solver;
  notify(`Resuming from step ${count(steps)}, at t = ${withUnit(time, 's', 6)}.`);
  return checkpoint;
}
