// The gauges of a version 1 checkpoint did not keep the running integral of the overpressure. So they read the run's
// probes.csv again.

import { existsSync, readFileSync } from 'node:fs';
import { PROBE_COLUMNS } from '../../output/tables/csv.js';
import type { Gauge } from '../../run/measures/gauge.js';

const [P, RHO] = [PROBE_COLUMNS.indexOf('p'), PROBE_COLUMNS.indexOf('rho')];

/** The table must end at the checkpoint. If it is gone, the gauges begin again as it does. */
export function replayProbes(table: string, gauges: readonly Gauge[]): void {
  if (!existsSync(table)) return;
  const bytes = readFileSync(table);
  for (let start = bytes.indexOf('\n') + 1, end; (end = bytes.indexOf('\n', start)) >= 0; start = end + 1) {
    const [time, ...values] = bytes.toString('latin1', start, end).split(',').map(Number);
    const width = values.length / gauges.length;
    for (const [k, gauge] of gauges.entries())
      gauge.add(time, { p: values[k * width + P], rho: values[k * width + RHO] });
  }
}
