// What is known of each point, and what follows from comparing points.

import { join } from 'node:path';
import { CaseError } from '../../case/errors.js';
import type { Summary } from '../../output/summary.js';
import { figuresOf, MINOR_RANK, type Figure } from './figures.js';
import { outcomeOf, type Outcome } from './point.js';
import type { Manifest, Point } from './records.js';
import { extrapolate, type Convergence } from './richardson.js';

/** The share of a figure that may be rounding error, which grows with the steps. */
const ROUNDING = { gpu: 2e-6, cpu: 1e-11 };
/** A figure that changes by less than this share is flat in a plot. */
const VISIBLE = 1e-5;

export interface Row extends Pick<Outcome, 'status' | 'error'> {
  point: Point;
  run?: Pick<Summary, 'engine' | 'cells' | 'steps' | 'time' | 'converged'> & {
    seconds: number;
    warnings: number;
  };
  /** By name. Only a finished point has any. */
  figures: Map<string, Figure>;
}

export async function readRow(out: string, point: Point): Promise<Row> {
  const failed = (error: string): Row => ({ point, status: 'failed', error, figures: new Map() });
  if (point.refusal !== undefined) return failed(point.refusal);
  const folder = join(out, point.folder);
  let outcome: Outcome;
  try {
    outcome = outcomeOf(folder);
  } catch (error) {
    if (error instanceof CaseError) return failed(error.message);
    throw error;
  }
  const { status, error, summary } = outcome;
  if (!summary) return { point, status, error, figures: new Map() };
  const { engine, cells, steps, time, converged, seconds, warnings } = summary;
  const total = Number((seconds.setup + seconds.solve + seconds.output).toFixed(3));
  const figures = status === 'done' ? await figuresOf(folder, summary) : [];
  return {
    point,
    status,
    error,
    run: { engine, cells, steps, time, converged, seconds: total, warnings: warnings.length },
    figures: new Map(figures.map((figure) => [figure.name, figure])),
  };
}

export async function readRows(out: string, { points }: Manifest): Promise<Row[]> {
  const rows: Row[] = [];
  for (const point of points) rows.push(await readRow(out, point));
  return rows;
}

/** One of each figure that any row has, with its best rank. */
export function allFigures(rows: readonly Row[]): Figure[] {
  const known = new Map<string, Figure>();
  for (const { figures } of rows)
    for (const [name, figure] of figures)
      if (figure.rank < (known.get(name)?.rank ?? Infinity)) known.set(name, figure);
  return [...known.values()];
}

function noiseOf(rows: readonly Row[], name: string): number {
  return Math.max(
    ...rows.map(({ run, figures }) => (run ? ROUNDING[run.engine] * (figures.get(name)?.scale ?? 0) : 0)),
  );
}

/** The figures most worth showing: by rank, without those that never change or that repeat another. */
export function headlines(rows: readonly Row[], most: number): Figure[] {
  const ranked = allFigures(rows).sort((a, b) => a.rank - b.rank);
  const chosen = new Map<string, Figure>();
  for (const figure of ranked) {
    const hasMajor = [...chosen.values()].some(({ rank }) => rank < MINOR_RANK);
    if (chosen.size === most || (hasMajor && figure.rank >= MINOR_RANK)) break;
    const own = rows.flatMap(({ figures }) => figures.get(figure.name) ?? []);
    const values = own.map(({ value }) => value);
    const varies =
      Math.max(...values) - Math.min(...values) > VISIBLE * Math.max(...own.map(({ scale }) => scale));
    if (varies && !chosen.has(values.join())) chosen.set(values.join(), figure);
  }
  return chosen.size > 0 ? [...chosen.values()] : ranked.slice(0, most);
}

/** One figure on the meshes of points that differ in nothing else. */
export interface Study extends Convergence {
  choice: Point['choice'];
  figure: Figure;
  /** For each factor. */
  values: (number | undefined)[];
}

export function studiesOf({ factors }: Manifest, rows: readonly Row[]): Study[] {
  const studies: Study[] = [];
  for (let start = 0; factors.length > 0 && start < rows.length; start += factors.length) {
    const meshes = rows.slice(start, start + factors.length);
    for (const figure of allFigures(meshes)) {
      const values = meshes.map(({ figures }) => figures.get(figure.name)?.value);
      const levels = values.flatMap((value, k) => (value === undefined ? [] : { factor: factors[k], value }));
      const { choice } = meshes[0].point;
      studies.push({ choice, figure, values, ...extrapolate(levels, noiseOf(meshes, figure.name)) });
    }
  }
  return studies;
}
