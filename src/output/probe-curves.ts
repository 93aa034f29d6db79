import type { Case } from '../case/case.js';
import type { Sample } from '../run/snapshot.js';
import { curveFigure, MOST_SERIES, type CurvePanel } from './figures/curves.js';
import type { Quantity } from './figures/svg.js';
import { PRESSURE, TEMPERATURE } from './profiles.js';
import { Trace } from './trace.js';

/** Gathers the probes' readings while a run goes on, and draws them at its end. */
export class ProbeCurves {
  private readonly traces: { name: string; p: Trace; T: Trace }[];

  constructor(private readonly input: Case) {
    this.traces = Object.keys(input.settings.probes)
      .slice(0, MOST_SERIES)
      .map((name) => ({ name, p: new Trace(), T: new Trace() }));
  }

  add(samples: readonly Sample[]): void {
    for (const { time, readings } of samples) {
      for (const [k, trace] of this.traces.entries()) {
        trace.p.add(time, readings[k].p);
        trace.T.add(time, readings[k].T);
      }
    }
  }

  pictures(title: (caption: string) => string): { name: 'probes'; caption: string; svg: string }[] {
    if (this.traces.length === 0) return [];
    const panel = (y: Quantity, key: 'p' | 'T'): CurvePanel => ({
      x: { name: 'time', unit: 's' },
      y,
      series: this.traces.map((trace) => ({ name: trace.name, ...trace[key].curve() })),
    });
    const caption =
      Object.keys(this.input.settings.probes).length > MOST_SERIES
        ? `the first ${MOST_SERIES} probes`
        : 'probes';
    const svg = curveFigure(title(caption), [panel(PRESSURE, 'p'), panel(TEMPERATURE, 'T')], 1);
    return [{ name: 'probes', caption, svg }];
  }
}
