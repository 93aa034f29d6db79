// A run folder of version 1 has no list of its files. Its case says which tables it has, and its report
// which pictures. Its checkpoint, the headings and the times of its files show most edits.

import { readdirSync, readFileSync, statSync, type Stats } from 'node:fs';
import { join } from 'node:path';
import { max, sum } from 'd3-array';
import type { Settings } from '../../case/schema/schema.js';
import { decode } from '../checkpoint/container.js';
import { crcOf, startOf, withFile } from '../files.js';
import type { TableMark } from './growing-tables.js';
import { BEGUN, CHECKPOINT_NAME, FRAME_NAME, FRAMES, isCheckpoint, tablesOf } from './run-files.js';

/** How each file begins. A table's whole heading is known, so that a column that a user has added shows. */
const STARTS: Partial<Record<string, RegExp>> = {
  'final.csv': /^x,y,open,rho,u,v,p,T,e,c,Z(,(w|k|epsilon|peakPressure|impulse|Y_[^,\r\n]*|"Y_[^"]*"))*\n/,
  'history.csv': /^t,volume,mass,energy,p,T(,crank,work,heat,Tcore,heatLost)?\n/,
  'probes.csv': /^t,.*\.(mach|Y_[^,\r\n]*|Y_.*")"?\n/,
  'residuals.csv': /^step,t,dt,.*,converged\n/,
  'forces.csv': /^t,.*\.cl"?\n/,
  'surface.csv': /^body,x,y,nx,ny,area,p,Cp\n/,
  'sections.csv': /^t,.*\.thrust"?\n/,
  'lines.csv': /^line,t,s,x,y,p,rho,T,u\n/,
  'convergence.csv': /^step,t,change\n/,
  'fields.pvd':
    /^<\?xml version="1.0"\?>\n<VTKFile type="Collection".*\n<Collection>\n.* file="frames\/frame-/,
  'report.html': /^<!doctype html>\n[^]* - covolume<\/title>/,
};
/** Enough for the heading of the most probes that a case may have. */
const START_LENGTH = 2 ** 22;
/** A copy of a folder gives its files new times. They differ by at most this, and by what copying takes. */
const COPY_MILLISECONDS = 2000;
const COPIED_IN_A_MILLISECOND = 5000;

/** The last time at which the run, or a copy of its folder, may have written a file. Its summary comes last. */
function lastWritten(folder: string, names: readonly string[]): number {
  const stats = (name: string): Stats[] =>
    [statSync(join(folder, name), { throwIfNoEntry: false }) ?? []].flat();
  const unedited = names.filter(
    (name) => name === 'summary.json' || name === FRAMES || CHECKPOINT_NAME.test(name),
  );
  const latest = max(unedited.flatMap(stats), ({ mtimeMs }) => mtimeMs) ?? Infinity;
  return latest + COPY_MILLISECONDS + sum(names.flatMap(stats), ({ size }) => size) / COPIED_IN_A_MILLISECOND;
}

/** Whether a table that grew is as the last checkpoint knew it. Only a run that did not finish may have added rows since. */
function fitsMark(path: string, { length, crc }: TableMark, isDone: boolean): boolean {
  return (
    (!isDone || statSync(path).size === length) && withFile(path, 'r', (file) => crcOf(file, length)) === crc
  );
}

/** The tables of the resolved case that `read` gives, if it gives one. */
function tablesIn(read: () => unknown): string[] | undefined {
  try {
    return tablesOf(read() as Settings);
  } catch {
    return undefined;
  }
}

/** The newest checkpoint, if it is sound. */
function newestOf(
  folder: string,
  checkpoints: readonly string[],
): { case: string; tables: TableMark[] } | undefined {
  try {
    return decode(join(folder, checkpoints.toSorted().at(-1) ?? '')) as ReturnType<typeof newestOf>;
  } catch {
    return undefined;
  }
}

export function recogniseRun(folder: string): ((name: string) => boolean) | undefined {
  const json = (name: string): unknown => JSON.parse(readFileSync(join(folder, name), 'utf8'));
  const names = statSync(folder, { throwIfNoEntry: false })?.isDirectory() ? readdirSync(folder) : [];
  const checkpoints = names.filter((name) => CHECKPOINT_NAME.test(name) && isCheckpoint(join(folder, name)));
  const summarised = tablesIn(() => (json('summary.json') as { case: unknown }).case);
  const begun = tablesIn(() => json(BEGUN));
  if (!summarised && !begun && checkpoints.length === 0) return undefined;

  const startsRight = (name: string): boolean =>
    STARTS[name]?.test(startOf(join(folder, name), START_LENGTH)) ?? false;
  // The rest is read only if a file is asked about.
  const gather = (): {
    tables?: string[];
    marks: TableMark[];
    isDone: boolean;
    until: number;
    report: string;
  } => {
    const newest = newestOf(folder, checkpoints);
    return {
      tables: summarised ?? begun ?? tablesIn(() => JSON.parse(newest?.case ?? '')),
      marks: newest?.tables ?? [],
      isDone: summarised !== undefined && (json('summary.json') as { status: unknown }).status === 'done',
      until: summarised ? lastWritten(folder, names) : Infinity,
      report: startsRight('report.html') ? readFileSync(join(folder, 'report.html'), 'latin1') : '',
    };
  };
  let facts: ReturnType<typeof gather> | undefined;
  return (name) => {
    const path = join(folder, name);
    if (name === 'summary.json') return summarised !== undefined;
    if (name === BEGUN) return true;
    if (CHECKPOINT_NAME.test(name)) return checkpoints.includes(name) || /^checkpoint-\d{8}\.bin$/.test(name);
    if (FRAME_NAME.test(name)) return /^<\?xml version="1.0"\?>\n<VTKFile /.test(startOf(path));
    const { tables, marks, isDone, until, report } = (facts ??= gather());
    if (name.endsWith('.png')) return report.includes(`;base64,${readFileSync(path, 'base64')}"`);
    const mark = marks.find((each) => each.name === name);
    if (mark) return fitsMark(path, mark, isDone);
    const isWhole =
      name === 'report.html'
        ? report.endsWith('</html>\n')
        : !name.endsWith('.csv') || tables?.includes(name) !== false;
    return isWhole && startsRight(name) && statSync(path).mtimeMs <= until;
  };
}
