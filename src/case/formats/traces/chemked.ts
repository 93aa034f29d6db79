// The volume history of a ChemKED file: `volume-history` up to version 0.3, and `time-histories` since.

import * as z from 'zod';
import { quote, type Path } from '../../errors.js';
import { rangeFault, whole } from '../../schema/fields.js';
import { validate } from '../../schema/validate.js';
import { CaseSource } from '../../source.js';
import { converter, unitNamed } from '../../units.js';
import { numberFrom } from '../lines.js';
import { openTable, type TableFile } from '../tables/file.js';
import { layoutOf, nameOf } from '../tables/layout.js';
import type { ReadFile } from '../text.js';
import { clockIn } from './trace-time.js';
import { readTraceRows, WANTED, type TraceRow } from './volume-trace.js';

const column = z.object({ units: z.string().optional(), column: whole(0, 1000) });
const history = z.object({
  time: column.required(),
  volume: column.optional(),
  quantity: column.optional(),
  values: z.union([z.array(z.array(z.unknown())), z.object({ filename: z.string() })]),
});
const document = z.object({
  datapoints: z.array(
    z.object({
      'volume-history': z.unknown().optional(),
      'time-histories': z.array(z.object({ type: z.string() })).optional(),
    }),
  ),
});

export function isChemked({ text, name }: TableFile): boolean {
  return /\.(ya?ml|json)$/i.test(name) || /^["']?datapoints["']?\s*:/m.test(text);
}

function findHistory(source: CaseSource, datapoint: number | undefined): Path {
  const all = validate(source, document).datapoints.flatMap((point, k): Path[] => [
    ...(point['volume-history'] === undefined ? [] : [['datapoints', k, 'volume-history']]),
    ...(point['time-histories'] ?? []).flatMap(({ type }, n) =>
      type.toLowerCase() === 'volume' ? [['datapoints', k, 'time-histories', n]] : [],
    ),
  ]);
  const chosen = all.filter(([, k]) => k === (datapoint ?? k));
  if (chosen.length === 1) return chosen[0];
  if (all.length === 0)
    throw source.error(
      ['datapoints'],
      'hold no volume history: no volume-history, and no time-histories of type volume.',
    );
  const which = all
    .slice(0, 20)
    .map(([, k]) => k)
    .join(', ');
  throw source.error(
    ['datapoints'],
    `have volume histories at ${which}, counted from 0. Choose one with piston.datapoint.`,
  );
}

export function readChemked(
  { text, name }: TableFile,
  datapoint: number | undefined,
  readFile?: ReadFile,
): TraceRow[] {
  const source = new CaseSource(
    text,
    name,
    'holds no ChemKED data. Name a table of time and volume, or a ChemKED file.',
  );
  const path = findHistory(source, datapoint);
  const { time, quantity, volume = quantity, values } = validate(source, history, path);
  if (!volume || volume.column === time.column)
    throw source.error(path, 'needs a column for the volume, other than that of the time.');
  const unit = unitNamed(time.units, 'time');
  if (!unit)
    throw source.error(
      [...path, 'time', 'units'],
      `${quote(time.units)} is not a unit of time. Use s, ms or us.`,
    );
  if (!Array.isArray(values)) {
    const beside = name.replace(/[^\\/]*$/, '') + values.filename;
    const layout = layoutOf(openTable(beside, [...path, 'values', 'filename'], source, readFile), WANTED);
    const refuse = (message: string): Error => layout.file.refuse(layout.at, message);
    const last = Math.max(time.column, volume.column);
    if (last >= layout.columns.length)
      throw refuse(`has no column ${last}, counted from 0, which ${name} names.`);
    const [times, volumes] = [layout.columns[time.column], layout.columns[volume.column]];
    const own = clockIn(times).heading.units.find((each) => each !== unit);
    if (own) throw refuse(`${nameOf(times)} is in ${own}, but ${name} says ${unit}. Mend one of the two.`);
    return readTraceRows(layout, times, volumes, unit);
  }
  const toSeconds = converter(unit, 'time');
  return values.map((row, k) => {
    const refuse = (message: string): Error => source.error([...path, 'values', k], message);
    if (row.length !== values[0].length)
      throw refuse(
        `has ${row.length} values, and the first row ${values[0].length}. Write decimals with a point.`,
      );
    const valueOf = (key: 't' | 'volume', given: unknown): number => {
      const value = key === 't' ? toSeconds(numberFrom(given)) : numberFrom(given);
      const fault = Number.isNaN(value)
        ? `is ${quote(given)}, which is not a number. Mend the row.`
        : key === 't'
          ? rangeFault(value, 'time', 'any')
          : rangeFault(value, 'number', 'positive');
      if (fault) throw refuse(`${key} ${fault}`);
      return value;
    };
    return {
      t: valueOf('t', row[time.column]),
      volume: valueOf('volume', row[volume.column]),
      refuse,
    };
  });
}
