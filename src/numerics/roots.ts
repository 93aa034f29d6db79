/** The root of `f` between two points at which its signs differ, to the last bit. */
export function bisect(f: (x: number) => number, from: number, to: number): number {
  const atFrom = f(from);
  if (atFrom === 0) return from;
  for (;;) {
    const middle = (from + to) / 2;
    if (middle === from || middle === to || Number.isNaN(middle)) return middle;
    if (f(middle) < 0 === atFrom < 0) from = middle;
    else to = middle;
  }
}

/**
 * Narrows a pair of positive numbers, of which only `inside` passes a test, until their ratio is within a
 * tolerance of 1.
 */
export function narrow(
  passes: (x: number) => boolean,
  inside: number,
  outside: number,
  tolerance = 1e-14,
): { inside: number; outside: number } {
  while (Math.abs(inside / outside - 1) > tolerance) {
    const middle = inside * Math.sqrt(outside / inside);
    if (passes(middle)) inside = middle;
    else outside = middle;
  }
  return { inside, outside };
}

/**
 * The least and the greatest root of x^3 + a x^2 + b x + c above `floor`, where it must be negative; or its only
 * one. The closed formulas lose a liquid root at low pressure. Newton's method from the outside does not, and
 * it cannot overshoot.
 */
export function outerCubicRoots(a: number, b: number, c: number, floor: number): number[] {
  const f = (x: number): number => ((x + a) * x + b) * x + c;
  const approach = (x: number, direction: number): number => {
    for (let n = 0; n < 400; n++) {
      const next = x - f(x) / ((3 * x + 2 * a) * x + b);
      if (!((next - x) * direction > 0) || !Number.isFinite(next)) break;
      x = next;
    }
    return x;
  };
  const spread = a * a - 3 * b;
  const far = -(a + (a < 0 ? -1 : 1) * Math.sqrt(Math.max(spread, 0)));
  const near = spread > 0 ? b / far : far / 3;
  const [peak, trough] = [Math.min(near, far / 3), Math.max(near, far / 3)];
  const roots = peak > floor && f(peak) >= 0 ? [approach(floor, 1)] : [];
  if (roots.length === 0 || f(trough) < 0)
    roots.push(approach(1 + Math.max(Math.abs(a), Math.abs(b), Math.abs(c), floor), -1));
  return roots;
}
