import { join, resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { CaseError } from '../../case/errors.js';
import { count, plural } from '../../format.js';
import { checkCapacity } from '../../run/capacity.js';
import { prepare } from '../../run/prepare.js';
import { checkEngine, deviceFor, type Engine, type EngineFlags } from '../adapter/engine.js';
import { suitThreads } from '../adapter/threads.js';
import { missingFolders } from '../files.js';
import { checkFolder, removeIfEmpty, type OutputFolder } from '../folder/output-folder.js';
import { hostMemory } from '../run/run-case.js';
import { holdsRun } from '../run/run-folder.js';
import { readAxes } from '../sweep/axes.js';
import {
  checkRepeat,
  checkSweepFolder,
  clearSweep,
  pointFolders,
  keepDefaults,
  SLURM_FOLDER,
  sweepFolder,
} from '../sweep/folder.js';
import { planSweep, type Plan } from '../sweep/plan.js';
import { loadPoint, runPoint } from '../sweep/point.js';
import { JOBS, MANIFEST, POINT_CASE } from '../sweep/records.js';
import { writeTable } from '../sweep/results.js';
import { readRow, readRows, type Row } from '../sweep/rows.js';
import { checkQueue, checkSlurmFlags, submit, type SlurmFlags } from '../sweep/slurm.js';
import { interruption } from './interrupt.js';
import { Progress } from './progress.js';
import { gather } from './sweep-jobs.js';
import { pointLabel } from './sweep-text.js';
import { notify, say } from './terminal.js';

const MOST_NOTICES = 10;
/** A long sweep.csv is written less often, so that it takes no more than this share of the time. */
const TABLE_SHARE = 0.05;

export interface SweepFlags extends EngineFlags, SlurmFlags {
  vary?: string[];
  refine?: string;
  set?: string[];
  out: string;
  overwrite?: boolean;
}

/** A sweep that has its folder to itself. */
interface Sweep extends Plan {
  flags: SweepFlags;
  folder: OutputFolder;
  /** For each point. */
  rows: Row[];
  /** Those that are valid, and not finished. */
  due: Row[];
}

export async function sweep(file: string, flags: SweepFlags): Promise<void> {
  const { out } = flags;
  const axes = readAxes(flags);
  checkFolder(out);
  if (holdsRun(out) && !MANIFEST.isIn(out))
    throw new CaseError([{ file: out, message: 'holds a single run. Choose another --out.' }]);
  checkEngine(flags);
  checkSlurmFlags(out, flags);
  const plan = planSweep(file, axes, flags.set);

  const made = missingFolders(resolve(out));
  const folder = sweepFolder(out, notify);
  await folder.claim();
  try {
    checkQueue(out);
    if (!flags.overwrite) {
      keepDefaults(out, plan);
      checkRepeat(out, plan);
    }
    const rows = await readRows(out, plan.manifest);
    const due = rows.filter(
      ({ point, status }) => plan.cases.has(point.folder) && (flags.overwrite || status !== 'done'),
    );
    checkSweepFolder(folder, plan, new Set(due.map(({ point }) => point.folder)), flags);
    await (flags.slurm && due.length > 0 ? runOnSlurm : runHere)({ ...plan, flags, folder, rows, due });
  } finally {
    await folder.close();
    // A sweep that was refused leaves no trace.
    for (const path of made) removeIfEmpty(path);
  }
}

/**
 * Some mistakes show only once the mesh is built, which is too slow to do twice for every point. If they are in all
 * points, this throws the first as a CaseError. A mesh too large for this machine may still fit a cluster's.
 */
function checkMeshes({ manifest, cases, due, flags }: Sweep, device: GPUDevice | undefined): void {
  if (due.length < cases.size) return;
  let first: CaseError | undefined;
  for (const planned of cases.values()) {
    let fits = false;
    try {
      const input = loadPoint(planned);
      checkCapacity(input, device, hostMemory());
      fits = true;
      prepare(input, device, hostMemory());
      return;
    } catch (error) {
      if (!(error instanceof CaseError)) throw error;
      if (flags.slurm && !fits) return;
      first ??= error;
    }
  }
  if (first) throw new CaseError(first.mistakes.map((mistake) => ({ ...mistake, file: manifest.name })));
}

/** The first thing to write in the folder. */
async function begin(sweep: Sweep): Promise<void> {
  const { manifest, cases, notices, rows, due, flags } = sweep;
  const { out } = flags;
  if (flags.overwrite) {
    await clearSweep(sweep.folder, sweep);
    for (const row of due)
      Object.assign(row, { status: 'pending', error: undefined, run: undefined, figures: new Map() });
  }
  writeTable(sweep.folder, manifest, rows);
  MANIFEST.write(out, manifest);
  JOBS.remove(out);
  const refusals = rows.flatMap(({ point }) =>
    point.refusal === undefined
      ? []
      : `warning: ${pointLabel(manifest, point)} will not run: ${point.refusal}`,
  );
  for (const lines of [notices, refusals]) {
    for (const line of lines.slice(0, MOST_NOTICES)) notify(line);
    if (lines.length > MOST_NOTICES) notify(`... and ${count(lines.length - MOST_NOTICES)} more`);
  }
  const others = pointFolders(out).filter((folder) => !cases.has(folder)).length;
  if (others > 0)
    notify(`note: ${out} also holds ${plural(others, 'point')} that this sweep does not ask for.`);
  if (due.length < cases.size) notify(`Skipping ${plural(cases.size - due.length, 'finished point')}.`);
}

/** The engine for every point, so that `auto` decides once. */
async function chooseEngine(sweep: Sweep): Promise<Engine> {
  if (sweep.due.length === 0) return sweep.flags.engine;
  suitThreads(sweep.largest);
  const device = await deviceFor(sweep.flags, notify);
  try {
    checkMeshes(sweep, device);
  } finally {
    device?.destroy();
  }
  return device ? 'gpu' : 'cpu';
}

async function runHere(sweep: Sweep): Promise<void> {
  const { manifest, cases, rows, due } = sweep;
  const { out, adapter } = sweep.flags;
  const engine = await chooseEngine(sweep);
  let progress = new Progress();
  const signal = interruption(() => {
    progress.notice('Stopping, and writing a checkpoint and the table.');
  });
  await begin(sweep);
  // The notes have been given with the plan, and most warnings are the same for every point.
  const told = new Set<string>();
  const onNotice = (notice: string): void => {
    if (!told.has(notice) && !notice.startsWith('note:')) progress.notice(notice);
    if (notice.startsWith('warning:')) told.add(notice);
  };
  let nextTable = 0;
  for (const [k, row] of due.entries()) {
    const planned = cases.get(row.point.folder);
    if (signal.aborted || !planned) break;
    notify(`[${k + 1}/${due.length}] ${pointLabel(manifest, row.point)}`);
    progress = new Progress();
    const onProgress = progress.update.bind(progress);
    await runPoint(join(out, row.point.folder), planned, {
      engine,
      adapter,
      signal,
      onNotice,
      onProgress,
    }).finally(() => {
      progress.stop();
    });
    Object.assign(row, { run: undefined }, await readRow(out, row.point));
    if (row.error !== undefined) notify(`error: ${row.error}`);
    const now = performance.now();
    if (now >= nextTable) {
      writeTable(sweep.folder, manifest, rows);
      nextTable = now + (performance.now() - now) / TABLE_SHARE;
    }
  }
  await gather(sweep.folder, manifest, rows);
  if (signal.aborted) notify('Repeat the command to go on.');
}

async function runOnSlurm(sweep: Sweep): Promise<void> {
  const { manifest, cases, due, flags } = sweep;
  const { out } = flags;
  checkMeshes(sweep, undefined);
  // Ctrl-C must not leave jobs in the queue without their cases.
  const signal = interruption(() => undefined);
  const folders = due.map(({ point }) => point.folder);
  const jobs = submit({ out, name: manifest.name, folders }, flags);
  const { ids, cluster } = jobs;
  try {
    await begin(sweep);
    JOBS.write(out, { ids, cluster });
    const wanted = new Set(folders);
    for (const [folder, planned] of cases)
      if (wanted.has(folder)) POINT_CASE.write(join(out, folder), planned);
    for (const [name, script] of jobs.scripts) sweep.folder.write(`${SLURM_FOLDER}/${name}`, [script]);
    // The gathering job opens the record next.
    sweep.folder.closeRecord();
    await setImmediate();
  } catch (error) {
    jobs.cancel();
    throw error;
  }
  if (signal.aborted) {
    jobs.cancel();
    notify('The jobs are cancelled.');
    return;
  }
  const arrays = ids.slice(0, -1);
  for (const remark of new Set([...jobs.remarks, ...jobs.start()])) notify(remark);
  say(
    `Submitted ${plural(due.length, 'point')} as job ${arrays.length > 1 ? 'arrays' : 'array'} ${arrays.join(', ')}. Job ${ids[ids.length - 1]} will gather them in ${out}`,
  );
}
