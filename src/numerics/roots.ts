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

/** The real roots of x^3 + a x^2 + b x + c above `floor`, in rising order. */
export function cubicRoots(a: number, b: number, c: number, floor: number): number[] {
  const f = (x: number): number => ((x + a) * x + b) * x + c;
  // The closed formulas lose a liquid root at low pressure. Bisecting between the turning points does not.
  const spread = a * a - 3 * b;
  const far = spread > 0 ? -(a + (a < 0 ? -1 : 1) * Math.sqrt(spread)) : 0;
  const turns = spread > 0 ? [far / 3, b / far].sort((x, y) => x - y) : [];
  const ceiling = 1 + Math.max(Math.abs(a), Math.abs(b), Math.abs(c), floor);
  const fences = [floor, ...turns.filter((x) => x > floor), ceiling];
  return fences
    .slice(1)
    .flatMap((to, k) => (f(fences[k]) < 0 === f(to) < 0 ? [] : [bisect(f, fences[k], to)]));
}
