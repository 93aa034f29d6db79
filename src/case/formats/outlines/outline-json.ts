// An outline as JSON or YAML: two arrays, a list of pairs, or a list of points with named coordinates.

import type { Point } from '../../../mesh/grid.js';
import { quote, type Path } from '../../errors.js';
import { rangeFault } from '../../schema/fields.js';
import { CaseSource } from '../../source.js';
import { converter } from '../../units.js';
import { numberFrom } from '../lines.js';
import type { TableFile } from '../tables/file.js';
import { readHeading, says, type Heading } from '../tables/headings.js';
import { NO_RADIUS, X } from '../tables/quantities.js';
import type { Outline } from './outline.js';
import { axesAmong, settleUnits } from './outline-columns.js';

const FORMS = 'Give arrays named x and y (or r), or one list of [x, y].';
const UNIT_KEY = /^(length.?)?units?$/i;
/** Keys that would move the points, if they were read. */
const PLACING_KEY = /scale|factor|multiplier|offset|origin|rotat|transform/i;

export function isStructured({ text, name }: TableFile): boolean {
  return /\.(json|ya?ml)$/i.test(name) || /^\s*(\{|\[\s*[[{])/.test(text);
}

interface Points {
  length: number;
  /** The names of the coordinates: x, y and any z. */
  names: string[];
  pathOf: (k: number, axis: number) => Path;
  /** The keys at the top of the file that hold them. */
  keys: string[];
}

function findPoints(source: CaseSource): Points {
  const lists = Object.entries(source.data).filter((entry): entry is [string, unknown[]] =>
    Array.isArray(entry[1]),
  );
  const axesOf = (names: string[]): string[] | undefined =>
    axesAmong(
      names.map((name) => [name]),
      (message) => source.error([], message),
    )?.map(({ index }) => names[index]);
  const arrays = axesOf(lists.map(([name]) => name));
  if (arrays) {
    const [length, other] = arrays.map((name) => (source.data[name] as unknown[]).length);
    if (length !== other)
      throw source.error(
        [arrays[1]],
        `has ${other} values, and ${arrays[0]} has ${length}. Give both the same number.`,
      );
    return { length, names: arrays, pathOf: (k, axis) => [arrays[axis], k], keys: arrays };
  }
  const nested = lists.filter(([, [first]]) => typeof first === 'object' && first !== null);
  if (nested.length !== 1)
    throw source.error([], `holds ${nested.length > 1 ? 'several lists' : 'no list'} of points. ${FORMS}`);
  const [[key, list]] = nested;
  const { length } = list;
  if (!Array.isArray(list[0])) {
    const names = axesOf(Object.keys(list[0] as object));
    if (!names) throw source.error([key, 0], `has no x and y. ${FORMS}`);
    return { length, names, pathOf: (k, axis) => [key, k, names[axis]], keys: [key] };
  }
  // A list of words beside the pairs names their columns.
  const [header, labels] = lists.find(([name]) => /^(columns|fields|headers?|names)$/i.test(name)) ?? [];
  if (header !== undefined && labels) {
    const names = axesOf(labels.map(String));
    if (!names) throw source.error([header], `names no x and y. ${FORMS}`);
    const places = names.map((name) => labels.indexOf(name));
    return { length, names, pathOf: (k, axis) => [key, k, places[axis]], keys: [key, header] };
  }
  if (says(readHeading([key], X), NO_RADIUS))
    throw source.error([key], `does not seem to hold x and y, or x and a radius. ${FORMS}`);
  const odd = list.findIndex((pair) => !Array.isArray(pair) || pair.slice(2).some((z) => z !== 0));
  if (odd >= 0) throw source.error([key, odd], `is ${quote(list[odd])}, and a point is [x, y].`);
  return { length, names: [key, key], pathOf: (k, axis) => [key, k, axis], keys: [key] };
}

/** Refuses or tells of what the file holds beside its points and their unit. */
function checkRest(file: TableFile, source: CaseSource, { length, names, pathOf, keys }: Points): void {
  for (let k = 1; names.length > 2 && k < length; k++) {
    if (source.raw(pathOf(k, 2)) !== source.raw(pathOf(0, 2)))
      throw source.error(pathOf(k, 2), 'differs from the first, and an outline lies in a plane. Remove z.');
  }
  const unread = Object.entries(source.data)
    .filter(([key, value]) => !keys.includes(key) && !UNIT_KEY.test(key) && typeof value !== 'string')
    .map(([key]) => key);
  const placing = Object.keys(source.data).find((key) => PLACING_KEY.test(key) && !keys.includes(key));
  if (placing !== undefined)
    throw source.error([placing], "would be ignored. Remove it, and use the body's scale, rotate and at.");
  if (unread.length > 0)
    file.note(`${unread.slice(0, 8).map(quote).join(', ')} ${unread.length > 1 ? 'are' : 'is'} not read.`);
}

export function readStructured(file: TableFile, unit: string | undefined): Outline {
  const { text } = file;
  const source = new CaseSource(
    /^\s*\[/.test(text) ? `{"points": ${text}\n}` : text,
    file.name,
    `holds no outline. ${FORMS}`,
  );
  const points = findPoints(source);
  const { length, names, pathOf } = points;
  checkRest(file, source, points);
  const stated = Object.entries(source.data).find(([key]) => UNIT_KEY.test(key));
  if (stated && typeof stated[1] !== 'string')
    throw source.error([stated[0]], 'must be one unit of length, such as "mm".');
  const headingOf = (name: string): Heading =>
    readHeading(stated ? [name, `[${String(stated[1])}]`] : [name], X);
  const units = settleUnits(names.slice(0, 2).map(headingOf), unit, (message) =>
    source.error(stated ? [stated[0]] : [], message),
  ).map((each) => converter(each, 'length'));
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
