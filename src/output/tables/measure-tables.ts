// forces.csv, sections.csv, surface.csv, lines.csv and convergence.csv.

import type { Case } from '../../case/case.js';
import type { WallPiece } from '../../mesh/cut/geometry.js';
import type { Measures } from '../../run/measures/meter.js';
import type { Residual } from '../../run/monitors/steady.js';
import { valueByCell } from '../../run/pieces.js';
import type { Snapshot } from '../../run/snapshot.js';
import { digitsFor, header, type Precision } from './csv.js';

/** The columns of each table that has a row for every step. */
const SERIES = { forces: ['fx', 'fy', 'cd', 'cl'], sections: ['massFlow', 'thrust'] } as const;
export const SERIES_NAMES = ['forces', 'sections'] as const;
type SeriesName = (typeof SERIES_NAMES)[number];

/** A name as a cell of a table. */
const cellOf = (name: string): string => header([name]).slice(0, -1);

export function seriesHeader(kind: SeriesName, first: Measures): string {
  return header([
    't',
    ...first[kind].flatMap(({ name }) => SERIES[kind].map((column) => `${name}.${column}`)),
  ]);
}

/** Without a reference area, cd and cl are empty. */
export function seriesRows(kind: SeriesName, rows: readonly Measures[], precision: Precision): string {
  const digits = digitsFor(precision);
  const cells = (entry: Partial<Record<(typeof SERIES)[SeriesName][number], number>>): string[] =>
    SERIES[kind].map((column) => (entry[column] === undefined ? '' : digits(entry[column])));
  return rows.map((row) => `${[row.time, ...row[kind].flatMap(cells)].join(',')}\n`).join('');
}

/** Without a reference stream, Cp is empty. */
export function* surfaceTable(
  { instruments }: Case,
  surface: readonly WallPiece[],
  final: Snapshot,
  precision: Precision,
): Generator<string> {
  const { bodyNames, ambient, stream } = instruments;
  const pressureIn = valueByCell(final, 'p');
  const [digits, names] = [digitsFor(precision), bodyNames.map(cellOf)];
  yield header(['body', 'x', 'y', 'nx', 'ny', 'area', 'p', 'Cp']);
  yield surface
    .map(({ body, cell, middle, vector, area }) => {
      const p = pressureIn(cell);
      const normal = vector.map((part) => part / Math.hypot(...vector));
      return `${[names[body], ...middle, ...normal, area, digits(p), stream ? digits((p - ambient) / stream.pressure) : ''].join(',')}\n`;
    })
    .join('');
}

export function* lineTable(rows: readonly Measures[], precision: Precision): Generator<string> {
  const digits = digitsFor(precision);
  yield header(['line', 't', 's', 'x', 'y', 'p', 'rho', 'T', 'u']);
  for (const [n, { name, points }] of rows[0].lines.entries()) {
    const places = points.map(({ distance, place }) =>
      [distance, ...place].map((value) => Number(value.toPrecision(12))).join(),
    );
    for (const { time, lines } of rows) {
      const [start, { values }] = [`${cellOf(name)},${time}`, lines[n]];
      yield places
        .map(
          (place, k) =>
            `${start},${place},${digits(values[4 * k])},${digits(values[4 * k + 1])},${digits(values[4 * k + 2])},${digits(values[4 * k + 3])}\n`,
        )
        .join('');
    }
  }
}

export function residualTable(residuals: readonly Residual[]): string[] {
  return [
    header(['step', 't', 'change']),
    ...residuals.map(({ step, time, change }) => `${step},${time},${change}\n`),
  ];
}
