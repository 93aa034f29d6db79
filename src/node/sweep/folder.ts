// The folder of a sweep: whether what it holds belongs to this one, and how to clear it if not.

import { existsSync, readdirSync, rmdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { CaseError, quote } from '../../case/errors.js';
import { plural } from '../../format.js';
import { firstChange } from '../checkpoint/continuity.js';
import { RunFolder } from '../run-folder.js';
import type { Plan } from './plan.js';
import { hasStarted, loadPoint, readSummary } from './point.js';
import { MANIFEST, POINT_CASE, type Manifest, type PointCase } from './records.js';

export const RESULTS = { table: 'sweep.csv', plot: 'sweep.png', refinement: 'refinement.csv' };
/** For the scripts and logs of jobs. */
export const SLURM_FOLDER = 'slurm';

const CURE = 'Choose another --out, or replace the sweep with --overwrite.';
/** No result depends on these. */
const INERT = new Set(['$schema', 'description', 'output.checkpointEvery']);

function difference(before: unknown, now: unknown): string | undefined {
  const change = firstChange(before, now, [], INERT);
  return change && `${change.path.join('.')} was ${change.was}`;
}

/** How the run in a point's folder differs from what is now asked for, if it does. */
function changeOf(folder: string, planned: PointCase): string | undefined {
  const summary = readSummary(folder);
  if (!summary && !hasStarted(folder)) return undefined;
  const stored = POINT_CASE.read(folder);
  if (!stored) return `it has no ${POINT_CASE.name}`;
  // The summary has the last word, as the folder may have been run by hand.
  const ran = summary?.case ?? stored.case;
  let found = difference(ran, planned.case);
  if (found) {
    try {
      // This release may fill in defaults that an earlier one did not have.
      found = difference(
        JSON.parse(JSON.stringify(loadPoint({ ...planned, case: ran }).settings)),
        planned.case,
      );
    } catch (error) {
      if (!(error instanceof CaseError)) throw error;
    }
  }
  const changed = planned.earlierRuns.find(({ sha256 }, k) => sha256 !== stored.earlierRuns.at(k)?.sha256);
  return found ?? (changed && `the run in ${quote(changed.from)}, which it starts from, has changed`);
}

/** Throws a CaseError if going on with a plan in a folder would mix or lose results. It changes nothing. */
export function checkRepeat(out: string, { manifest, cases }: Plan): void {
  const refuse = (message: string): CaseError =>
    new CaseError([{ file: out, message: `${message} ${CURE}` }]);
  const describe = ({ name, vary }: Manifest): string =>
    [
      quote(name),
      vary
        .map(({ path }) => path)
        .sort()
        .join(', '),
    ]
      .filter(Boolean)
      .join(' over ');
  const earlier = MANIFEST.read(out);
  if (earlier && describe(earlier) !== describe(manifest))
    throw refuse(`holds a sweep of ${describe(earlier)}, and this one is of ${describe(manifest)}.`);
  const foreign = Object.values(RESULTS).find((name) => existsSync(join(out, name)));
  if (!earlier && foreign && pointFolders(out).length === 0)
    throw refuse(`holds a ${foreign} from elsewhere.`);
  const changes = [...cases].flatMap(([folder, planned]) => {
    const change = changeOf(join(out, folder), planned);
    return change ? `In ${folder}, ${change}.` : [];
  });
  if (changes.length > 0)
    throw refuse(`the case has changed for ${plural(changes.length, 'point')} that it holds. ${changes[0]}`);
}

/** The names of the points that a folder holds, from this sweep and from earlier forms of it. */
export function pointFolders(out: string): string[] {
  return readdirSync(out).filter((name) => existsSync(join(out, name, POINT_CASE.name)));
}

export function removeIfEmpty(folder: string): void {
  if (existsSync(folder) && readdirSync(folder).length === 0) rmdirSync(folder);
}

/** Removes the files that a sweep and its runs write, and no others. */
export async function clearSweep(out: string, { cases }: Plan): Promise<void> {
  const folders = [...new Set([...pointFolders(out), ...cases.keys()])]
    .map((name) => join(out, name))
    .filter((folder) => existsSync(folder));
  for (const folder of folders) {
    const run = new RunFolder(folder);
    await run.claim();
    try {
      run.clear();
      rmSync(join(folder, POINT_CASE.name), { force: true });
    } finally {
      await run.release();
    }
    removeIfEmpty(folder);
  }
  const slurm = join(out, SLURM_FOLDER);
  for (const name of existsSync(slurm) ? readdirSync(slurm) : [])
    if (/^(tasks-\d+\.sh|gather\.sh|(gather-\d+|\d+_\d+)\.log)$/.test(name)) rmSync(join(slurm, name));
  removeIfEmpty(slurm);
  for (const name of [...Object.values(RESULTS), MANIFEST.name]) rmSync(join(out, name), { force: true });
}
