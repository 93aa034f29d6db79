// sweep.png: a panel for each of the chief figures, along one axis, with a curve for each choice on the others.

import { greatest, group, range } from 'd3-array';
import { plural, round, shorten } from '../../format.js';
import { curveFigure, MOST_SERIES, type CurvePanel, type Series } from '../../output/figures/curves.js';
import type { Quantity } from '../../output/figures/svg.js';
import { abridged, shortPaths } from './names.js';
import type { Manifest } from './records.js';
import { headlines, type Row, type Study } from './rows.js';

const MOST_PANELS = 6;
const LONGEST_LABEL = 16;
/** About so many letters fit under a panel. */
const AXIS_LETTERS = 52;
/** Values that span this factor may be drawn by their logarithms. */
const WIDE_SPAN = 30;

/** A varied path, or the refinement. */
interface Dimension extends Quantity {
  short: string;
  labels: string[];
  /** Undefined for values that have no order. */
  numbers: number[] | undefined;
  indexOf(row: Row): number;
}

/** In the unit that they were typed with, if they share one; otherwise in SI. */
function numbersOf(values: Manifest['vary'][number]['values']): Pick<Dimension, 'numbers' | 'unit'> {
  const typed = values.map(({ text }) =>
    /^([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*([^\d\s.].*)?$/i.exec(text),
  );
  const units = new Set(typed.map((match) => match && (match.at(2) ?? '')));
  const [unit] = units;
  if (units.size === 1 && unit !== null) {
    const numbers = typed.map((match) => Number(match?.[1]));
    if (numbers.every(Number.isFinite)) return { numbers, unit };
  }
  const numbers = values.flatMap(({ number }) => number ?? []);
  return numbers.length === values.length ? { numbers, unit: 'SI' } : { numbers: undefined, unit: '' };
}

function dimensionsOf({ vary, factors }: Manifest): { varied: Dimension[]; mesh: Dimension } {
  const shorts = shortPaths(vary.map(({ path }) => path));
  return {
    varied: vary.map(({ path, values }, k) => ({
      name: shorten(path, 44),
      short: shorts[k],
      labels: values.map(({ text }) => abridged(text, values, LONGEST_LABEL)),
      ...numbersOf(values),
      indexOf: ({ point }) => point.choice[k],
    })),
    mesh: {
      name: 'relative size of the cells',
      unit: '',
      short: 'refinement',
      labels: factors.map((factor) => `×${factor}`),
      numbers: factors.map((factor) => 1 / factor),
      indexOf: ({ point }) => factors.indexOf(point.factor),
    },
  };
}

/** Where the values of a dimension lie along a panel, and what is written there. */
function layOut(
  { name, unit, labels, numbers }: Dimension,
  isMesh: boolean,
): { places: number[] } & Pick<CurvePanel, 'x' | 'xRange'> {
  const places = numbers ?? range(labels.length);
  const [low, high] = [Math.min(...places), Math.max(...places)];
  const labelled = (at: number[], words: string[], xRange: [number, number]): ReturnType<typeof layOut> => {
    const longest = Math.max(...words.map(({ length }) => length));
    // Those that would overlap are left out.
    const room = ((xRange[1] - xRange[0]) * (longest + 1)) / AXIS_LETTERS;
    const marks: NonNullable<Quantity['marks']> = [];
    for (const k of range(at.length).sort((a, b) => at[a] - at[b]))
      if (at[k] - (marks.at(-1)?.value ?? -Infinity) >= room) marks.push({ value: at[k], words: words[k] });
    return { places: at, x: { name, unit, marks }, xRange };
  };
  if (isMesh) return { places, x: { name, unit }, xRange: [0, 1.05 * high] };
  if (!numbers) return labelled(places, labels, [-0.5, high + 0.5]);
  const padded = (from: number, to: number): [number, number] => [
    from - (to - from) / 25,
    to + (to - from) / 25,
  ];
  const median = places.toSorted((a, b) => a - b)[(places.length - 1) >> 1];
  if (low > 0 && high >= WIDE_SPAN * low && places.length > 2 && median < high / 5)
    return labelled(
      places.map(Math.log),
      places.map((value) => round(value)),
      padded(Math.log(low), Math.log(high)),
    );
  return { places, x: { name, unit }, xRange: high > low ? padded(low, high) : undefined };
}

/** Undefined if no point has finished. */
export function sweepPlot(
  manifest: Manifest,
  rows: readonly Row[],
  studies: readonly Study[],
): string | undefined {
  const figures = headlines(rows, MOST_PANELS);
  if (figures.length === 0) return undefined;
  const { varied, mesh } = dimensionsOf(manifest);
  const several = [...varied, mesh].filter(({ labels }) => labels.length > 1);
  const hasOrder = several.filter((dimension) => dimension.numbers && dimension !== mesh);
  const along =
    greatest(hasOrder, ({ labels }) => labels.length) ??
    (several.includes(mesh) ? mesh : (greatest(varied, ({ labels }) => labels.length) ?? mesh));
  const across = several.filter((dimension) => dimension !== along);
  const { places, ...axis } = layOut(along, along === mesh);

  const curves = [...group(rows, (row) => across.map((other) => other.indexOf(row)).join()).values()].filter(
    (curve) => curve.some(({ status }) => status === 'done'),
  );
  const shown = Math.min(curves.length, MOST_SERIES);
  const chosen = range(shown).map(
    (k) => curves[Math.round((k * (curves.length - 1)) / Math.max(shown - 1, 1))],
  );
  const panels = figures.map(({ name, unit }): CurvePanel => {
    const series = chosen.map((curve): Series => {
      const sorted = curve.toSorted((a, b) => places[along.indexOf(a)] - places[along.indexOf(b)]);
      return {
        name: across.map((other) => other.labels[other.indexOf(curve[0])]).join(', ') || undefined,
        x: sorted.map((row) => places[along.indexOf(row)]),
        y: sorted.map((row) => row.figures.get(name)?.value ?? NaN),
        marked: places.length <= 50,
      };
    });
    // From the finest mesh on to cells of no size, by the power that was observed.
    const limits = (along === mesh ? chosen : []).flatMap(([{ point }]): Series[] => {
      const study = studies.find(
        ({ choice, figure }) => figure.name === name && choice.join() === point.choice.join(),
      );
      if (study?.verdict !== 'monotone') return [];
      const { values, order = 1, extrapolated = 0 } = study;
      const finest = values.findLastIndex((value) => value !== undefined);
      const shares = range(21).map((k) => k / 20);
      const error = Number(values[finest]) - extrapolated;
      const y = shares.map((share) => extrapolated + error * share ** order);
      return [{ x: shares.map((share) => share * places[finest]), y, reference: true }];
    });
    return { ...axis, y: { name: shorten(name, 26), unit }, series: [...series, ...limits] };
  });

  const missing = rows.filter(({ status }) => status !== 'done').length;
  const remarks = [
    across.length > 0 && `by ${across.map(({ short }) => short).join(', ')}`,
    missing > 0 && `${plural(missing, 'point')} not finished`,
    shown < curves.length && `${shown} of ${curves.length} curves`,
    panels.some(({ series }) => series.length > shown) && 'dashed: extrapolated',
  ].filter(Boolean);
  const title = [shorten(manifest.name, 40), remarks.join('; ')].filter(Boolean).join(' · ');
  return curveFigure(shorten(title, 110), panels, Math.min(panels.length, 2));
}
