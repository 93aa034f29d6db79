import { axisLabel, formatNumber, unitFor } from 'covolume';
import { max } from 'd3-array';
import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { h, themed } from '../dom.js';

export interface Curve {
  name: string;
  /** The values must rise. */
  x: readonly number[];
  y: readonly (number | null)[];
  /** One of the theme's colours. Without it, the colour of text. */
  colour?: number;
  dashed?: boolean;
}

export interface Plot {
  title: string;
  x: { name: string; unit: string; range?: readonly [number, number] };
  y: { name: string; unit: string; logarithmic?: boolean };
  curves: Curve[];
}

const COLOURS = 6;
// uPlot declares its names for these numbers as types alone.
const LOGARITHMIC = { distr: 3 } as unknown as uPlot.Scale;
const charts = new Set<Chart>();

/** A range no wider than rounding error is widened, or uPlot would count its ticks for ever. */
function padded(low: number | null, high: number | null): [number, number] {
  if (low === null || high === null) return [0, 1];
  const size = Math.max(Math.abs(low), Math.abs(high));
  const pad = high - low > 1e-4 * size && size > 1e-12 ? 0.06 * (high - low) : Math.max(0.005 * size, 1e-12);
  return [low - pad, high + pad];
}

export function redrawCharts(): void {
  for (const chart of charts) chart.redraw();
}

/** A card with some curves. It is hidden while it has none. */
export class Chart {
  private readonly title = h('h2');
  private readonly holder = h('div');
  readonly element = h('section', { className: 'card chart', hidden: true }, this.title, this.holder);
  private chart: uPlot | undefined;
  private plot: Plot | undefined;
  private height = 0;
  /** The chart is built again whenever this changes. */
  private form = '';

  constructor(id: string) {
    this.element.id = id;
    charts.add(this);
    new ResizeObserver(() =>
      this.chart?.setSize({ width: this.holder.clientWidth, height: this.height }),
    ).observe(this.element);
  }

  redraw(): void {
    this.form = '';
    this.show(this.plot, this.height);
  }

  show(plot: Plot | undefined, height = 190): void {
    [this.plot, this.height, this.element.hidden] = [plot, height, !plot];
    if (!plot) return;
    const { curves } = plot;
    const largest = (values: readonly (number | null)[]): number =>
      max(values, (value) => Math.abs(value ?? 0)) ?? 0;
    const xUnit = unitFor(largest(plot.x.range ?? curves.flatMap(({ x }) => x)), plot.x.unit);
    const yUnit = unitFor(largest(curves.flatMap(({ y }) => y)), plot.y.unit);
    const labels = [axisLabel(plot.x.name, xUnit.unit), axisLabel(plot.y.name, yUnit.unit)];
    const tables = curves.map(({ x, y }): uPlot.AlignedData => [
      x.map((value) => value / xUnit.factor),
      y.map((value) => value && value / yUnit.factor),
    ]);
    const data = uPlot.join(tables);
    const range = plot.x.range?.map((value) => value / xUnit.factor);
    const form = JSON.stringify([labels, range, height, curves.map(({ name }) => name)]);
    this.title.textContent = plot.title;
    if (form === this.form) {
      this.chart?.setData(data);
      return;
    }
    this.form = form;
    this.chart?.destroy();
    this.chart = new uPlot(this.options(plot, labels, range), data, this.holder);
  }

  private options({ y, curves }: Plot, labels: string[], range: number[] | undefined): uPlot.Options {
    const font = `12px ${themed('font')}`;
    const rule = { stroke: themed('line'), width: 1 };
    const axes = labels.map((label, k): uPlot.Axis => ({
      ...{
        label,
        font,
        labelFont: font,
        labelSize: 18,
        stroke: themed('muted'),
        grid: { ...rule, show: k === 0 || !y.logarithmic },
        ticks: { ...rule, size: 4 },
      },
      size: k === 0 ? 26 : 62,
      space: k === 0 ? 48 : 32,
      values: (_, splits: (number | null)[]) =>
        splits.map((value) => (value === null ? '' : formatNumber(value, 7))),
    }));
    const series = curves.map(({ name, colour, dashed }): uPlot.Series => ({
      label: name.slice(0, 40),
      stroke: themed(colour === undefined ? 'text' : `series-${colour % COLOURS}`),
      width: dashed ? 1.25 : 1.75,
      dash: dashed ? [5, 4] : [],
      points: { show: false },
    }));
    return {
      width: this.holder.clientWidth,
      height: this.height,
      scales: {
        x: { time: false, ...(range && { range: [range[0], range[1]] }) },
        y: y.logarithmic ? LOGARITHMIC : { range: (_, low, high) => padded(low, high) },
      },
      cursor: { show: false },
      legend: { live: false },
      axes,
      series: [{}, ...series],
    };
  }
}
