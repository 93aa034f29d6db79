// Numbers for people.

const PREFIXES = ['n', 'µ', 'm', '', 'k', 'M', 'G'];
const PREFIXED = ['m', 's', 'Pa'];

export function brief(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const text =
    size !== 0 && (size < 1e-3 || size >= 1e6) ? rounded.toExponential().replace('e+', 'e') : String(rounded);
  return text.replace(/^-/, '−');
}

/** The unit in which values up to some size read best, and what it is in SI. */
export function unitFor(size: number, unit: string): { unit: string; factor: number } {
  const step = PREFIXED.includes(unit) && size > 0 ? Math.floor(Math.log10(size) / 3 + 1e-9) : 0;
  const isPlain = Math.abs(step) > 3 || (step === -1 && size >= 0.2);
  return isPlain ? { unit, factor: 1 } : { unit: PREFIXES[step + 3] + unit, factor: 1000 ** step };
}

export function measure(value: number, unit: string, digits = 4): string {
  const shown = unitFor(Math.abs(value), unit);
  return `${brief(value / shown.factor, digits)} ${shown.unit}`.trim();
}

export function axisLabel(name: string, unit: string): string {
  return unit ? `${name} (${unit})` : name;
}
