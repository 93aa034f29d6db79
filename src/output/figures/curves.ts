import { schemeTableau10 } from 'd3-scale-chromatic';
import { shorten } from '../../format.js';
import type { Point } from '../../mesh/grid.js';
import { rangeOf } from './raster.js';
import {
  axes,
  border,
  drawable,
  figure,
  FIGURE_WIDTH,
  INK,
  px,
  Scale,
  text,
  TITLE_HEIGHT,
  type Box,
  type Quantity,
} from './svg.js';

export interface Series {
  /** Its name in the legend. */
  name?: string;
  x: ArrayLike<number>;
  /** A value of NaN breaks the line. */
  y: ArrayLike<number>;
  /** A reference, such as an exact solution, is thin, dashed and dark. */
  reference?: boolean;
  /** A measured trace is thin and solid, in a dark colour that this number chooses. */
  measured?: number;
  /** Whether each point is marked with a dot. */
  marked?: boolean;
}

export interface CurvePanel {
  x: Quantity;
  y: Quantity;
  series: Series[];
  xRange?: Point;
  yRange?: Point;
  ownLegend?: boolean;
}

export const MOST_SERIES = schemeTableau10.length;
const MARGIN = { left: 100, right: 26, bottom: 64 };
const LEGEND_ROW = 22;

const DARK = ['#000000', '#a50f15', '#54278f', '#00602a', '#7f4f00', '#08306b', '#ae017e', '#636363'];

function stroke({ reference, measured }: Series, k: number): string {
  if (measured !== undefined) return `stroke="${DARK[measured % DARK.length]}" stroke-width="1"`;
  return reference
    ? `stroke="${INK}" stroke-width="1.3" stroke-dasharray="5 4"`
    : `stroke="${schemeTableau10[k]}" stroke-width="2"`;
}

function line({ x: xs, y: ys }: Series, x: Scale, y: Scale, look: string): string {
  let path = '';
  for (let k = 0; k < xs.length; k++) {
    // The path command h0 leaves a dot where a point stands alone.
    if (Number.isFinite(ys[k]))
      path += Number.isFinite(ys[k - 1])
        ? `L${px(x.at(xs[k]))} ${px(y.at(ys[k]))}`
        : `M${px(x.at(xs[k]))} ${px(y.at(ys[k]))}h0`;
  }
  return `<path d="${path}" fill="none" ${look} stroke-linejoin="round" stroke-linecap="round"/>`;
}

function dots({ x: xs, y: ys, marked }: Series, x: Scale, y: Scale, k: number): string {
  if (!marked) return '';
  const dot = (value: number, n: number): string =>
    Number.isFinite(value) ? `<circle cx="${px(x.at(xs[n]))}" cy="${px(y.at(value))}" r="3.5"/>` : '';
  return `<g fill="${schemeTableau10[k]}">${Array.from(ys, dot).join('')}</g>`;
}

function key(x: number, y: number, name: string, look: string, length: number): string {
  return `<path d="M${px(x)} ${px(y)}h${length}" ${look}/>${text(x + length + 5, y + 4.5, name)}`;
}

function panel({ x: across, y: up, series, xRange, yRange, ownLegend }: CurvePanel, box: Box): string {
  const [low, high] = drawable(yRange ?? rangeOf(series.map(({ y }) => y)));
  // A panel that does not share the figure's legend has one above it.
  const pitch = box.width / Math.max(series.length, 3);
  const labels = series.map((one, k) =>
    ownLegend
      ? key(
          box.left + k * pitch,
          box.top - 9,
          shorten(one.name ?? '', Math.floor(pitch / 8) - 2),
          stroke(one, k),
          12,
        )
      : '',
  );
  const pad = 0.05 * (high - low);
  const x = new Scale(across, xRange ?? drawable(rangeOf(series.map((one) => one.x))), [
    box.left,
    box.left + box.width,
  ]);
  const y = new Scale(up, [low - pad, high + pad], [box.top + box.height, box.top]);
  // What goes off a given range runs along the panel's edge.
  const within = (one: Series): Series =>
    yRange
      ? { ...one, y: Float64Array.from(one.y, (value) => Math.min(Math.max(value, low - pad), high + pad)) }
      : one;
  return (
    axes(box, x, y, true) +
    labels.join('') +
    series.map((one, k) => line(within(one), x, y, stroke(one, k)) + dots(one, x, y, k)).join('') +
    border(box)
  );
}

/** The figure's legend is taken from the series of its first panel. */
export function curveFigure(title: string, panels: readonly CurvePanel[], columns: number): string {
  const names = panels[0].series.flatMap(({ name }) => (name === undefined ? [] : [shorten(name, 18)]));
  const inRow = names.length > 6 ? 5 : 6;
  const legend = names.map((name, k) => {
    const [x, y] = [
      MARGIN.left + ((k % inRow) * (FIGURE_WIDTH - MARGIN.left)) / inRow,
      TITLE_HEIGHT + 8 + Math.floor(k / inRow) * LEGEND_ROW,
    ];
    return key(x, y, name, stroke(panels[0].series[k], k), 20);
  });
  const top = TITLE_HEIGHT + 4 + Math.ceil(names.length / inRow) * LEGEND_ROW;
  const width = (FIGURE_WIDTH - MARGIN.right) / columns - MARGIN.left;
  const height = panels.length === 1 ? 440 : 250;
  const body = panels.map((entry, k) =>
    panel(entry, {
      left: MARGIN.left + (k % columns) * (width + MARGIN.left),
      top: top + Math.floor(k / columns) * (height + MARGIN.bottom),
      width,
      height,
    }),
  );
  return figure(
    title,
    FIGURE_WIDTH,
    top + Math.ceil(panels.length / columns) * (height + MARGIN.bottom),
    legend.join('') + body.join(''),
  );
}
