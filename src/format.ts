// Numbers and text for people, in messages, figures and the workbench alike.

/** A number for people: no more digits than asked for, and no trailing zeros. */
export function round(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e7)
    ? rounded.toExponential().replace('e+', 'e')
    : String(rounded);
}

/** Fifteen digits drop the rounding error of a sum or a product, so that 3 x 0.1 is the same number as 0.3. */
export function roundTo15Digits(value: number): number {
  return Number(value.toPrecision(15));
}

const PREFIXES = new Map([
  [-9, 'n'],
  [-6, 'µ'],
  [-3, 'm'],
  [0, ''],
  [3, 'k'],
  [6, 'M'],
  [9, 'G'],
]);

/** The prefix that puts a size between 1 and 1000. There is none beyond nano and giga, nor from 0.1 to 1. */
function prefixFor(size: number): { prefix: string; factor: number } {
  const power = 3 * Math.floor(Math.log10(Math.abs(size)) / 3 + 1e-9);
  const prefix = PREFIXES.get(power);
  return prefix === undefined || (power === -3 && Math.abs(size) >= 0.1)
    ? { prefix: '', factor: 1 }
    : { prefix, factor: 10 ** power };
}

/** The units that people are used to seeing with a prefix. */
const PREFIXED_UNITS = ['m', 's', 'Pa'];

/** The unit in which values up to some size read best, and the size of that unit in SI. */
export function unitFor(size: number, unit: string): { unit: string; factor: number } {
  const { prefix, factor } = prefixFor(PREFIXED_UNITS.includes(unit) ? size : 1);
  return { unit: prefix + unit, factor };
}

/** A value with its unit, for people: 0.00025 and 's' give '250 µs'. */
export function withUnit(value: number, unit: string, digits = 4): string {
  const best = unitFor(value, unit);
  return `${round(value / best.factor, digits)} ${best.unit}`.trimEnd();
}

export function axisLabel(name: string, unit: string): string {
  return unit ? `${name} (${unit})` : name;
}

export function count(value: number): string {
  return Math.round(value).toLocaleString('en-US');
}

export function plural(value: number, noun: string, nouns = `${noun}s`): string {
  return `${count(value)} ${value === 1 ? noun : nouns}`;
}

export function bytes(value: number): string {
  const step = Math.min(Math.max(Math.floor(Math.log2(value) / 10), 0), 4);
  return `${round(value / 1024 ** step, 4)} ${['B', 'KiB', 'MiB', 'GiB', 'TiB'][step]}`;
}

export function place([x, y]: readonly [number, number]): string {
  return `x = ${round(x, 6)} m, y = ${round(y, 6)} m`;
}

/** Users' text without the control characters that a terminal would obey and XML forbids. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]|[\p{Bidi_Control}\u2028\u2029\uFFFE\uFFFF]/gu, ' ');
}

/** The same without line ends, so that a name cannot start a row or a message of its own. */
export function oneLine(text: string): string {
  return printable(text).replaceAll('\n', ' ');
}

export function shorten(words: string, most: number): string {
  return words.length > most ? `${words.slice(0, most - 1).replace(/[\uD800-\uDBFF]$/, '')}…` : words;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
