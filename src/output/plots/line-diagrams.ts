// The x-t diagrams of a run's lines.

import { interpolatePlasma, interpolateViridis } from 'd3-scale-chromatic';
import type { Case } from '../../case/case.js';
import { shorten } from '../../format.js';
import { intervalOf } from '../../numerics/interpolate.js';
import type { Measures } from '../../run/measures/meter.js';
import { diagramFigure } from '../figures/field.js';
import { rangeOf, type Raster } from '../figures/raster.js';
import { drawable, quantityOf } from '../figures/svg.js';
import type { Picture } from './picture-names.js';

/** A diagram keeps from half this many times to this many. */
export const MOST_TIMES = 600;

export function lineDiagrams(
  input: Case,
  rows: readonly Measures[],
  title: (caption: string) => string,
): Picture[] {
  if (rows.length < 2) return [];
  const times = Float64Array.from(rows, ({ time }) => time);
  const end = times[times.length - 1];
  const bands = input.instruments.lines.flatMap(({ name, from, to }, n) => {
    const { points } = rows[0].lines[n];
    const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
    const pitch = Math.min(
      2 * points[0].distance,
      ...points.slice(1).map(({ distance }, k) => distance - points[k].distance),
    );
    const [width, height] = [Math.round(length / pitch), Math.min(2 * rows.length, MOST_TIMES)];
    const alongX = from[1] === to[1] && to[0] > from[0];
    return [quantityOf('p'), quantityOf('rho')].map((quantity, part) => {
      const raster: Raster = { width, height, values: new Float64Array(width * height).fill(NaN) };
      for (let j = 0; j < height; j++) {
        const time = ((j + 0.5) * end) / height;
        const k = Math.min(intervalOf(times, time), rows.length - 2);
        const [share, before, after] = [
          (time - times[k]) / (times[k + 1] - times[k]),
          rows[k].lines[n].values,
          rows[k + 1].lines[n].values,
        ];
        for (const [m, { distance }] of points.entries())
          raster.values[Math.floor(distance / pitch) + j * width] =
            (1 - share) * before[4 * m + part] + share * after[4 * m + part];
      }
      const colours = part === 0 ? interpolatePlasma : interpolateViridis;
      return {
        raster,
        caption: `${shorten(name, 30)}: ${quantity.name}`,
        across: { name: alongX ? 'x' : 'distance along the line', unit: 'm' },
        span: alongX ? ([from[0], to[0]] as const) : ([0, length] as const),
        style: { ...quantity, range: drawable(rangeOf([raster.values])), colours, contours: true },
      };
    });
  });
  return [{ name: 'lines', caption: 'x-t diagrams', svg: diagramFigure(title('x-t diagrams'), bands, end) }];
}
