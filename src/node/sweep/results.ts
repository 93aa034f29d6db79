// Writes the files that compare the points.

import type { OutputFolder } from '../folder/output-folder.js';
import { renderPng } from '../render.js';
import { RESULTS } from './folder.js';
import { sweepPlot } from './plot.js';
import type { Manifest } from './records.js';
import { studiesOf, type Row, type Study } from './rows.js';
import { refinementTable, sweepTable } from './tables.js';

/** sweep.csv alone, while points are still to come. The other files would no longer agree with it. */
export function writeTable(folder: OutputFolder, manifest: Manifest, rows: readonly Row[]): void {
  for (const name of [RESULTS.plot, RESULTS.refinement]) folder.remove(name, { spare: true });
  folder.refresh(RESULTS.table, sweepTable(manifest, rows));
}

export async function writeResults(
  folder: OutputFolder,
  manifest: Manifest,
  rows: readonly Row[],
): Promise<Study[]> {
  for (const name of [RESULTS.plot, RESULTS.refinement]) folder.remove(name);
  folder.write(RESULTS.table, sweepTable(manifest, rows));
  const studies = studiesOf(manifest, rows);
  if (manifest.factors.length > 0) folder.write(RESULTS.refinement, refinementTable(manifest, studies));
  const svg = sweepPlot(manifest, rows, studies);
  if (svg !== undefined) folder.write(RESULTS.plot, [await renderPng(svg)]);
  return studies;
}
