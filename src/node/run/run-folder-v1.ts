// A run folder of version 1 has no list of its files. Its case says which tables it has, and its report which pictures.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Settings } from '../../case/schema/schema.js';
import { decode } from '../checkpoint/container.js';
import { startOf } from '../files.js';
import { BEGUN, CHECKPOINT_NAME, FRAME_NAME, isCheckpoint, tablesOf } from './run-files.js';

/** How each file begins. */
const STARTS: Partial<Record<string, RegExp>> = {
  'final.csv': /^x,y,open,rho,/,
  'history.csv': /^t,volume,mass,/,
  'probes.csv': /^t,.*\.p"?,/,
  'residuals.csv': /^step,t,dt,/,
  'forces.csv': /^t,.*\.fx"?,/,
  'surface.csv': /^body,x,y,nx,ny,/,
  'sections.csv': /^t,.*\.massFlow"?,/,
  'lines.csv': /^line,t,s,x,y,/,
  'convergence.csv': /^step,t,change\n/,
  'fields.pvd':
    /^<\?xml version="1.0"\?>\n<VTKFile type="Collection".*\n<Collection>\n.* file="frames\/frame-/,
  'report.html': /^<!doctype html>\n[^]* - covolume<\/title>/,
};
/** Enough for the longest name of a probe or a case. */
const START_LENGTH = 2000;

/** The tables of the resolved case that `read` gives, if it gives one. */
function tablesIn(read: () => unknown): string[] | undefined {
  try {
    return tablesOf(read() as Settings);
  } catch {
    return undefined;
  }
}

export function recogniseRun(folder: string): ((name: string) => boolean) | undefined {
  const json = (name: string): unknown => JSON.parse(readFileSync(join(folder, name), 'utf8'));
  const checkpoints = (existsSync(folder) ? readdirSync(folder) : []).filter(
    (name) => CHECKPOINT_NAME.test(name) && isCheckpoint(join(folder, name)),
  );
  const summarised = tablesIn(() => (json('summary.json') as { case: unknown }).case);
  const begun = tablesIn(() => json(BEGUN));
  if (!summarised && !begun && checkpoints.length === 0) return undefined;

  let tables = summarised ?? begun;
  let report: string | undefined;
  const startsRight = (name: string): boolean =>
    STARTS[name]?.test(startOf(join(folder, name), START_LENGTH)) ?? false;
  return (name) => {
    if (name === 'summary.json') return summarised !== undefined;
    if (name === BEGUN) return true;
    if (CHECKPOINT_NAME.test(name)) return checkpoints.includes(name) || /^checkpoint-\d{8}\.bin$/.test(name);
    if (FRAME_NAME.test(name)) return /^<\?xml version="1.0"\?>\n<VTKFile /.test(startOf(join(folder, name)));
    if (name.endsWith('.png')) {
      report ??= startsRight('report.html') ? readFileSync(join(folder, 'report.html'), 'latin1') : '';
      return report.includes(`;base64,${readFileSync(join(folder, name), 'base64')}"`);
    }
    if (!name.endsWith('.csv')) return startsRight(name);
    for (const checkpoint of checkpoints)
      tables ??= tablesIn(() => JSON.parse((decode(join(folder, checkpoint)) as { case: string }).case));
    return tables?.includes(name) !== false && startsRight(name);
  };
}
