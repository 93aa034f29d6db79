import Papa from 'papaparse';
import { oneLine } from '../../format.js';
import { machOf, type Reading, type Sample, type Snapshot } from '../../run/snapshot.js';
import { EXTRA_NAMES, type StepReport } from '../../schemes/solver.js';

export type Precision = 'single' | 'double';

const FIELD_COLUMNS = ['rho', 'u', 'v', 'p', 'T', 'e', 'c', 'Z'] as const;
const PROBE_COLUMNS = ['p', 'T', 'rho', 'u', 'v', 'mach'] as const;
const ROWS_IN_A_CHUNK = 4096;

/** The fewest digits that always give the computed value back: nine for a single. */
export function digitsFor(precision: Precision): (value: number) => string {
  if (precision === 'double') return String;
  return (value) =>
    Number.isInteger(value) ? String(value) : value.toPrecision(9).replace(/(\.\d*[1-9])0+$/, '$1');
}

/** Quotes what needs it, and disarms a name that a spreadsheet would take for a formula. */
export function header(names: readonly string[]): string {
  return `${Papa.unparse([names.map(oneLine)], { escapeFormulae: /^\s*[=+\-@]/ })}\n`;
}

export function fractionName(species: string): string {
  return `Y_${species}`;
}

/** final.csv, in pieces. */
export function* fieldTable(
  { x, y, fields, massFractions }: Snapshot,
  precision: Precision,
): Generator<string> {
  const digits = digitsFor(precision);
  // Fifteen digits drop the rounding error of a cell's centre.
  const tidy = (value: number): string => String(Number(value.toPrecision(15)));
  const xs = Array.from(x, tidy);
  // Much of a flow is uniform, so a value often repeats the one before it.
  const extras = EXTRA_NAMES.filter((name) => fields[name]);
  const columns = [
    ...FIELD_COLUMNS.map((name) => fields[name]),
    ...Object.values(massFractions),
    ...extras.flatMap((name) => fields[name] ?? []),
  ].map((values) => ({ values, last: NaN, text: '' }));
  let chunk = header([
    'x',
    'y',
    'open',
    ...FIELD_COLUMNS,
    ...Object.keys(massFractions).map(fractionName),
    ...extras,
  ]);
  for (let j = 0, k = 0; j < y.length; j++) {
    const height = tidy(y[j]);
    for (let i = 0; i < x.length; i++, k++) {
      if (fields.open[k] > 0) {
        const cells = [xs[i], height, String(fields.open[k])];
        for (const column of columns) {
          if (column.values[k] !== column.last) column.text = digits((column.last = column.values[k]));
          cells.push(column.text);
        }
        chunk += `${cells.join(',')}\n`;
      }
      if (k % ROWS_IN_A_CHUNK === 0) {
        yield chunk;
        chunk = '';
      }
    }
  }
  yield chunk;
}

export function probeHeader(names: readonly string[], species: readonly string[]): string {
  const columns = [...PROBE_COLUMNS, ...species.map(fractionName)];
  return header(['t', ...names.flatMap((name) => columns.map((column) => `${name}.${column}`))]);
}

export function probeRows(
  samples: readonly Sample[],
  species: readonly string[],
  precision: Precision,
): string {
  const digits = digitsFor(precision);
  const cells = (reading: Reading): number[] => [
    ...PROBE_COLUMNS.map((column) => (column === 'mach' ? machOf(reading) : reading[column])),
    ...species.map((name) => reading.massFractions[name]),
  ];
  return samples
    .map(
      ({ time, readings }) =>
        `${[time, ...readings.flatMap(cells).map((value) => digits(value))].join(',')}\n`,
    )
    .join('');
}

export const HISTORY_HEADER = header(['t', 'volume', 'mass', 'energy', 'p', 'T']);

export function historyRow({ time, totals: { volume, mass, energy, p, T } }: Snapshot): string {
  return `${[time, volume, mass, energy, p, T].join(',')}\n`;
}

const STEP_TOTALS = [
  'volume',
  'mass',
  'energy',
  'p',
  'T',
  'crank',
  'work',
  'heat',
  'Tcore',
  'heatLost',
] as const;
const ITERATIONS = [
  'dt',
  'passes',
  'pressureIterations',
  'diffusionIterations',
  'subcycles',
  'imbalance',
  'pressureResidual',
] as const;

/** history.csv for the implicit scheme. Without a crank, that column is empty. */
export const STEP_HISTORY_HEADER = header(['t', ...STEP_TOTALS]);

export function stepHistoryRow(report: StepReport): string {
  return `${[report.time, ...STEP_TOTALS.map((name) => report[name])].join(',')}\n`;
}

export const RESIDUAL_HEADER = header(['step', 't', ...ITERATIONS, 'converged']);

export function residualRow(report: StepReport): string {
  return `${[report.step, report.time, ...ITERATIONS.map((name) => report[name]), Number(report.converged)].join(',')}\n`;
}
