import type { MeasuredTrace } from '../../case/resolve/measured.js';
import type { Point } from '../../mesh/grid.js';
import type { Series } from '../figures/curves.js';
import { Trace } from './trace.js';

/** The parts of measured traces that lie within a span of time, thinned for drawing. */
export function measuredSeries(traces: readonly MeasuredTrace[], [start, end]: Point): Series[] {
  return traces.map(({ name, rows }, measured) => {
    const trace = new Trace();
    for (const [k, [t, p]] of rows.entries()) {
      const [t0, p0] = rows[Math.max(k - 1, 0)];
      for (const edge of [start, end])
        if (t0 < edge && edge < t) trace.add(edge, p0 + ((p - p0) * (edge - t0)) / (t - t0));
      if (t >= start && t <= end) trace.add(t, p);
    }
    return { name, measured, ...trace.curve() };
  });
}
