// Reads --vary and --refine.

import { parseDocument } from 'yaml';
import { CaseError, quote } from '../../case/errors.js';
import { splitUnit } from '../../case/formats/tables/numbers.js';
import { dimensionOf, siUnit } from '../../case/units.js';
import { count } from '../../format.js';

export const MOST_POINTS = 10_000;

/** One `--vary`. */
export interface Axis {
  path: string;
  /** As they were typed, and as YAML reads them. */
  values: { text: string; data: unknown }[];
}

/** Splits at the commas outside brackets and quotes. As in YAML, a quote opens only at the start of a value. */
export function splitValues(list: string): string[] {
  const values = [''];
  let depth = 0;
  const tokens = /(?<=^|[,[{:])\s*(?:"(?:[^"\\]|\\.)*"|'(?:[^']|'')*')|./gsy;
  for (const [token] of list.matchAll(tokens)) {
    if (token === '[' || token === '{') depth++;
    else if (token === ']' || token === '}') depth--;
    if (token === ',' && depth <= 0) values.push('');
    else values[values.length - 1] += token;
  }
  return values.map((value) => value.trim());
}

/** The path of a `--set` or a `--vary`. */
export function pathOf(change: string): string {
  return change.slice(0, Math.max(change.indexOf('='), 0)).trim();
}

function readAxis(text: string): Axis {
  const refuse = (message: string): CaseError => new CaseError([{ file: `--vary ${quote(text)}`, message }]);
  const path = pathOf(text);
  if (path.split('.').includes('')) throw refuse('write it as PATH=A,B,C, as in states.stream.mach=2,3,4.');
  const texts = splitValues(text.slice(text.indexOf('=') + 1));
  if (texts.includes('')) throw refuse('has an empty value. Remove the stray comma, or give the value.');
  // In "100,200,300 degC" the unit may be meant for all three. An SI unit leaves no doubt.
  const bare = texts.find((value) => Number.isFinite(Number(value)) && Number(value) !== 0);
  const unit = texts
    .map((value) => splitUnit(value.replace(/["']/g, ''))?.[1])
    .find((name) => name !== undefined && name !== siUnit(dimensionOf(name) ?? 'number'));
  if (bare !== undefined && unit !== undefined)
    throw refuse(
      `${bare} has no unit, and another value has. Give each its own, as in "${bare} ${unit}", and write decimals with a point.`,
    );
  const seen = new Set<string>();
  const values = texts.map((value) => {
    const document = parseDocument(value, { prettyErrors: false, logLevel: 'error' });
    let data: unknown;
    let key: string;
    try {
      if (document.errors.length > 0) throw document.errors[0];
      data = document.toJS();
      key = JSON.stringify(data);
    } catch {
      throw refuse(`${quote(value)} is not valid YAML. Check its brackets and quotes.`);
    }
    if (seen.has(key)) throw refuse(`gives ${quote(data)} twice. Remove one.`);
    seen.add(key);
    return { text: value, data };
  });
  return { path, values };
}

/** The factors of `--refine`, from coarse to fine. */
function readFactors(text: string): number[] {
  const refuse = (message: string): CaseError => new CaseError([{ file: '--refine', message }]);
  const factors = text.split(',').map((word) => {
    if (/^\s*\d*\.?\d+\s*$/.test(word) && Number(word) > 0) return Number(word);
    throw refuse(`${quote(word)} is not a number above 0. Give factors for the cells, as in 1,2,4.`);
  });
  if (new Set(factors).size < factors.length) throw refuse('gives a factor twice. Remove one.');
  return factors.sort((a, b) => a - b);
}

export interface Axes {
  vary: Axis[];
  /** Empty without `--refine`. */
  factors: number[];
}

/** Throws a CaseError. */
export function readAxes(flags: { vary?: string[]; refine?: string; set?: string[] }): Axes {
  const refuse = (message: string): CaseError => new CaseError([{ file: '--vary', message }]);
  const vary = (flags.vary ?? []).map(readAxis);
  const factors = flags.refine === undefined ? [] : readFactors(flags.refine);
  if (vary.length + factors.length === 0)
    throw refuse('is missing. Add it, as in --vary states.stream.mach=2,3,4, or add --refine 1,2,4.');
  for (const [k, { path }] of vary.entries()) {
    if (vary.findIndex((other) => other.path === path) < k)
      throw refuse(`${path} is varied twice. Give all its values in one list.`);
    if (flags.set?.some((change) => pathOf(change) === path))
      throw refuse(`${path} is given by --set as well. Remove one.`);
  }
  const points = vary.reduce((product, { values }) => product * values.length, factors.length || 1);
  if (points > MOST_POINTS)
    throw refuse(
      `would make ${count(points)} points, and a sweep has at most ${count(MOST_POINTS)}. Split it, or use fewer values.`,
    );
  return { vary, factors };
}
