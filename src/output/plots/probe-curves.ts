import type { Case } from '../../case/case.js';
import type { Sample } from '../../run/snapshot.js';
import { curveFigure, MOST_SERIES, type CurvePanel } from '../figures/curves.js';
import { quantityOf, type Quantity } from '../figures/svg.js';
import { measuredSeries } from './measured-curves.js';
import { Trace, type TraceState } from './trace.js';

export interface ProbeCurvesState {
  span: [number, number];
  traces: { index: number; p: TraceState; T: TraceState }[];
}

/** Gathers the probes' readings while a run goes on, and draws them at its end. */
export class ProbeCurves {
  private readonly traces: { name: string; index: number; p: Trace; T: Trace }[];
  private span: [number, number] = [Infinity, -Infinity];

  constructor(private readonly input: Case) {
    const isCompared = (name: string): boolean => input.measured.some(({ probe }) => probe === name);
    // Where not all fit, those with a measured trace come first.
    this.traces = Object.keys(input.settings.probes)
      .map((name, index) => ({ name, index }))
      .sort((a, b) => Number(isCompared(b.name)) - Number(isCompared(a.name)))
      .slice(0, MOST_SERIES)
      .sort((a, b) => a.index - b.index)
      .map((probe) => ({ ...probe, p: new Trace(), T: new Trace() }));
  }

  add(samples: readonly Sample[]): void {
    for (const { time, readings } of samples) {
      this.span = [Math.min(this.span[0], time), time];
      for (const trace of this.traces) {
        trace.p.add(time, readings[trace.index].p);
        trace.T.add(time, readings[trace.index].T);
      }
    }
  }

  save(): ProbeCurvesState {
    return {
      span: this.span,
      traces: this.traces.map(({ index, p, T }) => ({ index, p: p.save(), T: T.save() })),
    };
  }

  restore({ span, traces }: ProbeCurvesState): void {
    this.span = span;
    for (const saved of traces)
      for (const key of ['p', 'T'] as const)
        this.traces.find(({ index }) => index === saved.index)?.[key].restore(saved[key]);
  }

  pictures(title: (caption: string) => string): { name: 'probes'; caption: string; svg: string }[] {
    if (this.traces.length === 0) return [];
    const measured = this.input.measured.filter(({ probe }) => probe !== undefined);
    const panel = (y: Quantity, key: 'p' | 'T'): CurvePanel => ({
      x: { name: 'time', unit: 's' },
      y,
      series: [
        ...this.traces.map((trace) => ({ name: trace.name, ...trace[key].curve() })),
        ...(key === 'p' ? measuredSeries(measured, this.span) : []),
      ],
    });
    const some = measured.length > 0 ? `${MOST_SERIES} of the probes` : `the first ${MOST_SERIES} probes`;
    const caption = Object.keys(this.input.settings.probes).length > MOST_SERIES ? some : 'probes';
    const svg = curveFigure(title(caption), [panel(quantityOf('p'), 'p'), panel(quantityOf('T'), 'T')], 1);
    return [{ name: 'probes', caption, svg }];
  }
}
