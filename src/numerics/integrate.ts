/** Gauss and Legendre's three points on [0, 1], with their weights. */
const POINTS = [
  [0.5 - Math.sqrt(0.15), 5 / 18],
  [0.5, 8 / 18],
  [0.5 + Math.sqrt(0.15), 5 / 18],
];

/** The integral of a smooth function, in panels no wider than `width`. */
export function integrate(f: (x: number) => number, from: number, to: number, width: number): number {
  const panels = Math.max(Math.ceil(Math.abs(to - from) / width), 1);
  const step = (to - from) / panels;
  let sum = 0;
  for (let n = 0; n < panels; n++) {
    for (const [at, weight] of POINTS) sum += weight * f(from + (n + at) * step);
  }
  return sum * step;
}

export function total(values: Iterable<number>): number {
  let sum = 0;
  for (const value of values) sum += value;
  return sum;
}

/** Amounts as shares that sum to 1. */
export function normalised(amounts: readonly number[]): number[] {
  const sum = total(amounts);
  return amounts.map((amount) => amount / sum);
}
