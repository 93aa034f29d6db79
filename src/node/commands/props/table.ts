import { CaseError, quote, suggest } from '../../../case/errors.js';
import { LIMITS } from '../../../case/limits.js';
import type { Variable } from '../../../case/resolve/variables.js';
import { plural, shorten, withUnit } from '../../../format.js';
import { curveFigure, MOST_SERIES } from '../../../output/figures/curves.js';
import { header } from '../../../output/tables/csv.js';
import { PROPERTY_KEYS, PROPERTY_NAMES, type PropertyName } from '../../../output/tables/property-names.js';
import { StateError, type Gas, type Root } from '../../../thermo/gas.js';
import { properties, type Properties } from '../../../thermo/properties.js';
import { notify } from '../terminal.js';

export interface Axis {
  name: Variable;
  values: number[];
}

export interface Table {
  /** Every state that there is. */
  rows: Properties[];
  csv: string;
  svg: string;
}

function readPlotted(text: string): PropertyName[] {
  return text.split(',').map((word) => {
    const name = PROPERTY_KEYS.find((key) => key === word.trim());
    if (name) return name;
    throw new CaseError([
      { file: '--plot', message: `${quote(word)} is not a property. ${suggest(word, PROPERTY_KEYS)}` },
    ]);
  });
}

/** Every combination of two lists. The longer one runs along the plot, and each value of the other is a curve. */
export function tabulate(gas: Gas, axes: Axis[], root: Root | undefined, plot: string): Table {
  const plotted = readPlotted(plot);
  const [along, across] = axes.toSorted((a, b) => b.values.length - a.values.length);
  if (along.values.length * across.values.length > LIMITS.propsRows)
    throw new CaseError([
      {
        file: '--table',
        message: `would have more than ${plural(LIMITS.propsRows, 'row')}. Use shorter ranges.`,
      },
    ]);
  const refusals: StateError[] = [];
  const curves = across.values.map((fixed) =>
    along.values.map((value) => {
      const given = { [along.name]: value, [across.name]: fixed };
      try {
        return { given, state: properties(gas, { ...given, root }) };
      } catch (error) {
        if (!(error instanceof StateError)) throw error;
        refusals.push(error);
        return { given, state: undefined };
      }
    }),
  );
  const rows = curves.flat().flatMap(({ state, given }) => (state ? [{ ...state, ...given }] : []));
  if (rows.length === 0) throw refusals[0];
  if (refusals.length > 0)
    notify(
      `warning: the table leaves out ${plural(refusals.length, 'state')}. The first: ${refusals[0].message}`,
    );

  const { unit } = PROPERTY_NAMES[across.name];
  const label = (value: number): string => withUnit(value, unit);
  const shown = Math.min(curves.length, MOST_SERIES);
  const chosen = Array.from({ length: shown }, (_, k) =>
    Math.round((k * (curves.length - 1)) / Math.max(shown - 1, 1)),
  );
  const panels = plotted.map((key) => ({
    x: PROPERTY_NAMES[along.name],
    y: PROPERTY_NAMES[key],
    series: chosen.map((k) => ({
      name: label(across.values[k]),
      x: along.values,
      y: curves[k].map(({ state }) => state?.[key] ?? NaN),
    })),
  }));
  const csv =
    header(PROPERTY_KEYS) + rows.map((row) => `${PROPERTY_KEYS.map((key) => row[key]).join(',')}\n`).join('');
  return { rows, csv, svg: curveFigure(shorten(gas.label, 90), panels, Math.min(panels.length, 2)) };
}
