import { schemeTableau10 } from 'd3-scale-chromatic';
import type { Point } from '../../mesh/grid.js';
import { rangeOf } from './raster.js';
import {
  axes,
  border,
  drawable,
  figure,
  FIGURE_WIDTH,
  px,
  Scale,
  shorten,
  text,
  TITLE_HEIGHT,
  type Box,
  type Quantity,
} from './svg.js';

export interface Series {
  /** For the legend. */
  name?: string;
  x: ArrayLike<number>;
  /** NaN breaks the line. */
  y: ArrayLike<number>;
}

export interface CurvePanel {
  x: Quantity;
  y: Quantity;
  series: Series[];
  xRange?: Point;
  yRange?: Point;
}

export const MOST_SERIES = schemeTableau10.length;
const MARGIN = { left: 100, right: 26, bottom: 58 };
const LEGEND_ROW = 22;

function line({ x: xs, y: ys }: Series, x: Scale, y: Scale, colour: string): string {
  let path = '';
  for (let k = 0; k < xs.length; k++) {
    // The h0 leaves a dot where a point stands alone.
    if (Number.isFinite(ys[k]))
      path += Number.isFinite(ys[k - 1])
        ? `L${px(x.at(xs[k]))} ${px(y.at(ys[k]))}`
        : `M${px(x.at(xs[k]))} ${px(y.at(ys[k]))}h0`;
  }
  return `<path d="${path}" fill="none" stroke="${colour}" stroke-width="2" stroke-linejoin="round" stroke-linecap="round"/>`;
}

function panel({ x: across, y: up, series, xRange, yRange }: CurvePanel, box: Box): string {
  const [low, high] = drawable(yRange ?? rangeOf(series.map(({ y }) => y)));
  const pad = 0.05 * (high - low);
  const x = new Scale(across, xRange ?? drawable(rangeOf(series.map((one) => one.x))), [
    box.left,
    box.left + box.width,
  ]);
  const y = new Scale(up, [low - pad, high + pad], [box.top + box.height, box.top]);
  return (
    axes(box, x, y, true) + series.map((one, k) => line(one, x, y, schemeTableau10[k])).join('') + border(box)
  );
}

/** The names of the first panel's series stand for all. */
export function curveFigure(title: string, panels: readonly CurvePanel[], columns: number): string {
  const names = panels[0].series.flatMap(({ name }) => (name === undefined ? [] : [shorten(name, 18)]));
  const inRow = names.length > 6 ? 5 : 6;
  const legend = names.map((name, k) => {
    const [x, y] = [
      MARGIN.left + ((k % inRow) * (FIGURE_WIDTH - MARGIN.left)) / inRow,
      TITLE_HEIGHT + 8 + Math.floor(k / inRow) * LEGEND_ROW,
    ];
    return `<path d="M${px(x)} ${px(y)}h20" stroke="${schemeTableau10[k]}" stroke-width="3"/>${text(x + 26, y + 4.5, name)}`;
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
