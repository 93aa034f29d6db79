// Finds the figures that test/support/checks.ts kept, and writes them as cells of a table.

import { greatest } from 'd3-array';

const matches = (text, pattern) => (typeof pattern === 'string' ? text === pattern : pattern.test(text));

/** The error, or for a figure with a range, how far it is from the middle. */
const badness = ({ value, low, high }) => (low ? Math.abs(value - (low + high) / 2) : value);

export class Figures {
  constructor(readonly list) {}

  /** `test` is a pattern for "file > group > test". Finding none is an error, or a renamed check would vanish. */
  all(test, label = /./) {
    const found = this.list.filter(
      (figure) =>
        figure.label !== 'adapter' && new RegExp(test).test(figure.test) && matches(figure.label, label),
    );
    if (found.length === 0)
      throw new Error(`No test that matches /${test}/ has kept a figure named ${label}.`);
    return found;
  }

  worst(test, label = /./) {
    const found = this.all(test, label);
    return found.length === 1 ? found[0] : greatest(found, badness);
  }

  /** How many tests have such a figure. */
  count(test, label = /./) {
    return new Set(this.all(test, label).map((figure) => figure.test)).size;
  }

  get adapters() {
    return [...new Set(this.list.flatMap(({ adapter }) => adapter ?? []))];
  }
}

export function number(value, digits) {
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(digits));
  return (
    size !== 0 && (size < 1e-3 || size >= 1e6) ? rounded.toExponential().replace('+', '') : String(rounded)
  ).replace(/^-/, '−');
}

const percent = (share, digits) =>
  share >= 1e-5 ? `${number(100 * share, digits)}%` : number(share, digits);

/** How an error and its limit are written. Under a tight limit both are plain shares. */
const notationOf = ({ show, high }) => show ?? (high < 1e-3 ? number : percent);

/** A figure whose `ours` and `outside` are shown in another unit. */
export const inUnit = (figure, unit) => ({
  ...figure,
  ours: figure.ours / unit,
  outside: figure.outside / unit,
});

/** A figure whose error is a plain number, with any unit after it, and not a share. */
export const plain = (figure, unit = '') => ({
  ...figure,
  show: (value, digits) => `${number(value, digits)}${unit}`,
});

function limitOf(figure) {
  const [{ low, high }, show] = [figure, notationOf(figure)];
  if (high === undefined) return undefined;
  return low ? `${show(low, 4)} to ${show(high, 4)}` : show(high, 3);
}

/** More digits, the closer the two are. */
const digitsOf = ({ value }) => (value < 2e-5 ? 7 : value < 2e-3 ? 5 : 4);

const COLUMNS = {
  here: (figure) => (figure.ours === undefined ? undefined : number(figure.ours, digitsOf(figure))),
  outside: (figure) => (figure.outside === undefined ? undefined : number(figure.outside, digitsOf(figure))),
  error: (figure) => notationOf(figure)(figure.value, 2),
  value: ({ value }) => number(value, 3),
  limit: limitOf,
};

/** One column of a figure. */
export const cell = (column, figure) => COLUMNS[column](figure) ?? '';

export function table(headings, rows) {
  return [headings, headings.map(() => '-'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** Rows of `comparison` for one check: a figure under each name. */
export function parts(check, source, named) {
  return Object.entries(named).map(([name, figure]) => [`${check}: ${name}`, source, figure]);
}

/** Each row is the check, its source, and its figure. */
export function comparison(rows) {
  return table(
    ['Check', 'Here', 'Outside', 'Error', 'Limit', 'Source'],
    rows.map(([check, source, figure]) => [
      check,
      ...['here', 'outside', 'error', 'limit'].map((column) => cell(column, figure)),
      source,
    ]),
  );
}

export const picture = (name, words) => `![${words}](pictures/validation/${name}.png)`;
