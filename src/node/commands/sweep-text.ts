// What a sweep prints.

import { join } from 'node:path';
import { count, plural, round, shorten } from '../../format.js';
import type { Figure } from '../sweep/figures.js';
import { RESULTS } from '../sweep/folder.js';
import { abridged, shortPaths } from '../sweep/names.js';
import type { Manifest, Point } from '../sweep/records.js';
import { VERDICTS } from '../sweep/richardson.js';
import { headlines, type Row, type Study } from '../sweep/rows.js';
import { columns, say } from './terminal.js';

const MOST_ROWS = 40;
const WIDEST = 30;
const MOST_FIGURES = { columns: 4, refined: 8 };

const cell = (text: string): string => shorten(text.replace(/\s+/g, ' '), WIDEST);

const headingsOf = ({ vary }: Manifest): string[] => shortPaths(vary.map(({ path }) => path)).map(cell);

const valuesOf = ({ vary }: Manifest, choice: Point['choice']): string[] =>
  vary.map(({ values }, k) => cell(abridged(values[choice[k]].text, values, WIDEST)));

const titleOf = ({ name, unit }: Figure): string => `${cell(name)}${unit && ` (${unit})`}`;

const shown = (value: number | undefined, digits: number): string =>
  value === undefined ? '' : round(value, digits);

/** As in "mach=3, scheme=flic, x2". */
export function pointLabel(manifest: Manifest, { choice, factor }: Point): string {
  const headings = headingsOf(manifest);
  const parts = valuesOf(manifest, choice).map((value, k) => `${headings[k]}=${value}`);
  return [...parts, ...(manifest.factors.length > 0 ? [`x${factor}`] : [])].join(', ');
}

function sayTable(
  [heading, ...rows]: string[][],
  firstNumber: number,
  remarks: readonly string[] = [],
): void {
  const lines = columns([heading, ...rows.slice(0, MOST_ROWS)], firstNumber).split('\n');
  const width = Math.max(...lines.map(({ length }) => length));
  const more = rows.length > MOST_ROWS ? `\n... and ${count(rows.length - MOST_ROWS)} more` : '';
  say(
    `${lines.map((line, k) => `${line.padEnd(width)}  ${remarks[k - 1] ?? ''}`.trimEnd()).join('\n')}${more}\n`,
  );
}

function sayPoints(manifest: Manifest, rows: readonly Row[]): void {
  const figures = headlines(rows, MOST_FIGURES.columns);
  const refined = manifest.factors.length > 0;
  const words = [...headingsOf(manifest), ...(refined ? ['refine'] : []), 'status'];
  const body = rows.map(({ point, status, run, figures: own }) => [
    ...valuesOf(manifest, point.choice),
    ...(refined ? [String(point.factor)] : []),
    status,
    run ? count(run.steps) : '',
    ...figures.map(({ name }) => shown(own.get(name)?.value, 7)),
  ]);
  sayTable([[...words, 'steps', ...figures.map(titleOf)], ...body], words.length);
}

function sayRefinement(manifest: Manifest, rows: readonly Row[], all: readonly Study[]): void {
  const studies = headlines(rows, MOST_FIGURES.refined).flatMap(({ name }) =>
    all.filter(({ figure }) => figure.name === name),
  );
  if (studies.length === 0) return;
  const words = [...headingsOf(manifest), 'figure'];
  const body = studies.map(({ choice, figure, values, order, extrapolated }) => [
    ...valuesOf(manifest, choice),
    titleOf(figure),
    shown(
      values.findLast((value) => value !== undefined),
      7,
    ),
    order?.toFixed(2) ?? '',
    shown(extrapolated, 7),
  ]);
  const remarks = studies.map(({ verdict }) => VERDICTS[verdict]);
  sayTable([[...words, 'finest', 'order', 'extrapolated'], ...body], words.length, remarks);
}

export function sayResults(
  out: string,
  manifest: Manifest,
  rows: readonly Row[],
  studies: readonly Study[],
): void {
  sayPoints(manifest, rows);
  sayRefinement(manifest, rows, studies);
  const counts = ['done', 'failed', 'interrupted', 'pending'].flatMap((word) => {
    const { length } = rows.filter(({ status }) => status === word);
    return length > 0 ? `${count(length)} ${word}` : [];
  });
  say(
    `${manifest.name}, ${plural(rows.length, 'point')}: ${counts.join(', ')}. Results in ${join(out, RESULTS.table)}`,
  );
}
