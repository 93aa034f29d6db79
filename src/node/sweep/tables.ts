// sweep.csv and refinement.csv.

import { header } from '../../output/tables/csv.js';
import type { Manifest, Point } from './records.js';
import { allFigures, type Row, type Study } from './rows.js';

const RUN_COLUMNS = ['engine', 'cells', 'steps', 'time', 'converged', 'seconds', 'warnings'] as const;

type Cell = string | number | boolean | null | undefined;

function line(cells: readonly Cell[]): string {
  // Text is disarmed as a header is. A negative number must not be.
  const shown = cells.map((cell) => (cell && typeof cell === 'string' ? header([cell]).slice(0, -1) : cell));
  return `${shown.join(',')}\n`;
}

/** The varied paths come first. One that has the name of another column gives way. */
function heading({ vary }: Manifest, others: readonly string[]): string {
  return header([...vary.map(({ path }) => (others.includes(path) ? `case.${path}` : path)), ...others]);
}

function varied({ vary }: Manifest, choice: Point['choice']): Cell[] {
  return vary.map(({ values }, k) => values[choice[k]].number ?? values[choice[k]].text);
}

export function* sweepTable(manifest: Manifest, rows: readonly Row[]): Generator<string> {
  const names = allFigures(rows).map(({ name }) => name);
  const refined = manifest.factors.length > 0;
  yield heading(manifest, [
    ...(refined ? ['refine'] : []),
    'status',
    'folder',
    ...RUN_COLUMNS,
    ...names,
    'error',
  ]);
  for (const { point, status, error, run, figures } of rows) {
    yield line([
      ...varied(manifest, point.choice),
      ...(refined ? [point.factor] : []),
      status,
      point.refusal === undefined ? point.folder : '',
      ...RUN_COLUMNS.map((key) => run?.[key]),
      ...names.map((name) => figures.get(name)?.value),
      error,
    ]);
  }
}

export function* refinementTable(manifest: Manifest, studies: readonly Study[]): Generator<string> {
  const levels = manifest.factors.map((factor) => `x${factor}`);
  yield heading(manifest, ['figure', ...levels, 'order', 'extrapolated', 'convergence']);
  for (const { choice, figure, values, order, extrapolated, verdict } of studies)
    yield line([...varied(manifest, choice), figure.name, ...values, order, extrapolated, verdict]);
}
