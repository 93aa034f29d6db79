// An outline as JSON or YAML: two arrays, a list of pairs, or a list of points with named coordinates.

import type { Point } from '../mesh/grid.js';
import { quote, type Path } from './errors.js';
import { rangeFault } from './fields.js';
import { numberFrom } from './lines.js';
import type { Outline } from './outline-file.js';
import { axesAmong, settleUnits, type OutlineOptions } from './outline-header.js';
import { CaseSource } from './source.js';
import { unitOf } from './table-layout.js';
import { converter } from './units.js';

const FORMS = 'Give arrays named x and y (or r), or one list of [x, y].';

export function isStructured(text: string, file: string): boolean {
  return /\.(json|ya?ml)$/i.test(file) || /^\s*(\{|\[\s*[[{])/.test(text);
}

/** Where the points are: their number, the names of their coordinates, and the path to each. */
function findPoints(source: CaseSource): {
  length: number;
  names: string[];
  pathOf: (k: number, axis: number) => Path;
} {
  const lists = Object.entries(source.data).filter((entry): entry is [string, unknown[]] =>
    Array.isArray(entry[1]),
  );
  const axesOf = (names: string[]): string[] | undefined =>
    axesAmong(
      names.map((name) => [name]),
      (message) => source.error([], message),
    )?.map((k) => names[k]);
  const arrays = axesOf(lists.map(([name]) => name));
  if (arrays) {
    const [length, other] = arrays.map((name) => (source.data[name] as unknown[]).length);
    if (length !== other)
      throw source.error(
        [arrays[1]],
        `has ${other} values, and ${arrays[0]} has ${length}. Give both the same number.`,
      );
    return { length, names: arrays, pathOf: (k, axis) => [arrays[axis], k] };
  }
  const nested = lists.filter(([, [first]]) => typeof first === 'object' && first !== null);
  if (nested.length !== 1)
    throw source.error([], `holds ${nested.length > 1 ? 'several lists' : 'no list'} of points. ${FORMS}`);
  const [[key, list]] = nested;
  if (Array.isArray(list[0])) {
    const odd = list.findIndex((pair) => !Array.isArray(pair) || pair.slice(2).some((z) => z !== 0));
    if (odd >= 0) throw source.error([key, odd], `is ${quote(list[odd])}, and a point is [x, y].`);
    return { length: list.length, names: [key, key], pathOf: (k, axis) => [key, k, axis] };
  }
  const names = axesOf(Object.keys(list[0] as object));
  if (!names) throw source.error([key, 0], `has no x and y. ${FORMS}`);
  return { length: list.length, names, pathOf: (k, axis) => [key, k, names[axis]] };
}

export function readStructured(text: string, file: string, options: OutlineOptions): Outline {
  const source = new CaseSource(
    /^\s*\[/.test(text) ? `{"points": ${text}\n}` : text,
    file,
    `holds no outline. ${FORMS}`,
  );
  const { length, names, pathOf } = findPoints(source);
  const stated = Object.entries(source.data).find(([key]) => /^(length.?)?units?$/i.test(key));
  if (stated && typeof stated[1] !== 'string')
    throw source.error([stated[0]], 'must be one unit of length, such as "mm".');
  const units = settleUnits(
    names.map((name) => unitOf(name, 'length') ?? (stated?.[1] as string | undefined)),
    options,
    (message) => source.error(stated ? [stated[0]] : [], message),
  ).map((unit) => converter(unit, 'length'));
  const coordinate = (k: number, axis: number): number => {
    const given = source.raw(pathOf(k, axis));
    const value = numberFrom(given);
    const fault = Number.isNaN(value)
      ? `is ${quote(given)}, which is not a number. Mend it.`
      : rangeFault(value, 'length', 'any');
    if (fault) throw source.error(pathOf(k, axis), fault);
    return units[axis](value);
  };
  return {
    points: Array.from({ length }, (_, k): Point => [coordinate(k, 0), coordinate(k, 1)]),
    nameOf: (k) => `point ${k}`,
    refuse: (message, k = length) => source.error(k < length ? pathOf(k, 0) : [], `the outline ${message}`),
  };
}
