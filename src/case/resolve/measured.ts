// Measured pressures, which the report draws over the computed ones. They have no effect on the flow.

import { max, min } from 'd3-array';
import { withUnit } from '../../format.js';
import { quote, suggest, type Locator, type Path } from '../errors.js';
import { openTable } from '../formats/tables/file.js';
import type { ReadFile } from '../formats/text.js';
import { readReadings, type Readings } from '../formats/traces/pressure-trace.js';
import { rangeFault } from '../schema/fields.js';
import type { TraceSettings } from '../schema/instruments-schema.js';
import type { Settings } from '../schema/schema.js';
import { ATMOSPHERE, converter, toSI, unitNamed } from '../units.js';

export interface MeasuredTrace {
  name: string;
  /** Without one it belongs to the piston. */
  probe: string | undefined;
  /** The run's time, and pressure. */
  rows: [number, number][];
}

function probeOf(
  { probe }: TraceSettings,
  { probes, piston }: Settings,
  path: Path,
  at: Locator,
): string | undefined {
  const names = Object.keys(probes);
  if (probe === undefined) {
    if (piston) return undefined;
    if (names.length === 1) return names[0];
    throw at.error(
      path,
      names.length > 0
        ? `needs the probe to be drawn over. Add one, as in "probe: ${names[0]}".`
        : 'has nothing to be drawn over. Add a probe where it was measured.',
    );
  }
  if (names.includes(probe)) return probe;
  throw at.error([...path, 'probe'], `${quote(probe)} is not a probe. ${suggest(probe, names)}`);
}

function readingsOf(given: TraceSettings, path: Path, at: Locator, readFile?: ReadFile): Readings {
  const { file, table } = given;
  if (file !== undefined && !table)
    return readReadings(openTable(file, [...path, 'file'], at, readFile), given);
  if (!table || file !== undefined) throw at.error(path, 'needs exactly one of file and table.');
  const stray = (['columns', 'timeUnit', 'unit'] as const).find((key) => given[key] !== undefined);
  if (stray) throw at.error([...path, stray], 'belongs to a file, and would be ignored. Remove it.');
  return {
    rows: table,
    timeUnit: 's',
    unit: 'Pa',
    datum: 'absolute',
    refuse: (k, message) => at.error([...path, 'table', k], message),
  };
}

/** The function that takes a time or a crank angle to seconds. */
function clockOf(unit: string, { piston }: Settings, path: Path, at: Locator): (value: number) => number {
  if (unitNamed(unit, 'time')) return converter(unit, 'time');
  if (!piston?.crank)
    throw at.error(path, 'is against an angle, and there is no crank. Give it against time.');
  const { from, speed } = piston.crank;
  const [toDegrees, rate] = [converter(unit, 'angle'), (toSI(speed, 'angular speed') * 180) / Math.PI];
  return (value) => (toDegrees(value) - from) / rate;
}

/** The pressure that a reading of 0 stands for. `ambient` is the pressure at the gauge before anything happens. */
function zeroOf(
  { offset, scale = 1 }: TraceSettings,
  readings: Readings,
  ambient: number,
  path: Path,
  at: Locator,
): number {
  const { unit = 'Pa', datum, rows } = readings;
  const isGaugeUnit = converter(unit, 'pressure')(0) > 0;
  // An offset as large as the atmosphere is the atmosphere, and a smaller one corrects the gauge's zero.
  if (isGaugeUnit || datum === 'gauge') return (offset ?? 0) > ATMOSPHERE / 2 ? 0 : ATMOSPHERE;
  if (offset !== undefined) return 0;
  const startsAtZero =
    Math.abs(converter(unit, 'pressure')(scale * (rows.at(0)?.[1] ?? NaN))) < 0.05 * ambient;
  if (datum === 'overpressure' || (!datum && startsAtZero && readings.mayBeOverpressure)) {
    at.note(
      path,
      `is an overpressure, and is drawn above ${withUnit(ambient, 'Pa', 6)}. For another level, give offset.`,
    );
    // A state's pressure carries the rounding of its equation.
    return Number(ambient.toPrecision(12));
  }
  if (!datum && startsAtZero && readings.unit)
    at.warn(
      path,
      `starts near 0, where the run has ${withUnit(ambient, 'Pa', 6)}. If it is an overpressure, add "offset: ${withUnit(ambient, 'Pa', 6)}"; if not, "offset: 0".`,
    );
  return 0;
}

/** `ambientAt` takes a probe, or none for the piston. */
export function readMeasured(
  settings: Settings,
  ambientAt: (probe?: string) => number,
  at: Locator,
  readFile?: ReadFile,
): MeasuredTrace[] {
  const { measured = [] } = settings;
  return measured.map((given, k) => {
    const path = ['measured', k];
    const { scale = 1, offset = 0, shift = 0 } = given;
    const probe = probeOf(given, settings, path, at);
    const readings = readingsOf(given, path, at, readFile);
    const toSeconds = clockOf(readings.timeUnit, settings, path, at);
    const toPascals = converter(readings.unit ?? 'Pa', 'pressure rise');
    const zero = zeroOf(given, readings, ambientAt(probe), path, at) + offset;
    const rows = readings.rows.map(([t, p]): [number, number] => [
      toSeconds(t) + shift,
      toPascals(scale * p) + zero,
    ]);
    if (rows.length < 2) throw at.error(path, 'needs at least two rows of time and pressure.');
    for (const [n, [t, p]] of rows.entries()) {
      const fault = rangeFault(t, 'time', 'any') ?? rangeFault(p, 'pressure', 'any');
      if (fault) throw readings.refuse(n, fault);
    }
    const stray = rows.findIndex(([t], n) => n > 0 && t < rows[n - 1][0]);
    if (stray > 0)
      throw readings.refuse(stray, 'has an earlier time than the row before. Sort the rows by time.');

    const [[first], [last]] = [rows[0], rows[rows.length - 1]];
    if (last <= 0 || first >= (settings.time.end ?? Infinity))
      at.warn(
        path,
        `runs from ${withUnit(first, 's')} to ${withUnit(last, 's')}, outside the run, and is not drawn. Check shift and timeUnit.`,
      );
    const peak = max(rows, ([, p]) => Math.abs(p - zero)) ?? 0;
    if (!readings.unit && peak < 0.01 * (min(Object.values(settings.states), ({ p }) => p) ?? 0))
      at.warn(
        path,
        `has no unit, so it is read in pascals and reaches only ${withUnit(peak, 'Pa')}. Give its unit.`,
      );

    const name =
      given.name ?? (probe !== undefined && measured.length > 1 ? `${probe}, measured` : 'measured');
    return { name, probe, rows };
  });
}

/** A trace as the resolved case has it: rows in SI, in place of a file. */
export function traceSettings({ name, probe, rows }: MeasuredTrace): TraceSettings {
  return { name, ...(probe !== undefined && { probe }), table: rows };
}
