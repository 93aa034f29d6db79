import { bisectRight } from 'd3-array';

/** The last of some rising values that does not exceed x, or 0 if all do. */
export function intervalOf(xs: ArrayLike<number>, x: number): number {
  return Math.max(bisectRight(xs, x) - 1, 0);
}

/**
 * A curve with a continuous slope that never overshoots its points (Fritsch and Butland, 1984).
 * The xs must rise strictly. It is constant beyond them.
 */
export function monotoneCubic(xs: readonly number[], ys: readonly number[]): (x: number) => number {
  const last = xs.length - 1;
  const width = (k: number): number => xs[k + 1] - xs[k];
  const chord = (k: number): number => (ys[k + 1] - ys[k]) / width(k);
  /** The slope of the parabola through the three points at one end, kept monotone. */
  const atEnd = (near: number, far: number): number => {
    if (last < 2) return chord(0);
    const slope = chord(near) + ((chord(near) - chord(far)) * width(near)) / (width(near) + width(far));
    return chord(near) === 0 ? 0 : chord(near) * Math.min(Math.max(slope / chord(near), 0), 3);
  };
  const slopes = xs.map((_, k) => {
    if (k === 0 || k === last) return k === 0 ? atEnd(0, 1) : atEnd(last - 1, last - 2);
    if (chord(k - 1) * chord(k) <= 0) return 0;
    const [before, after] = [2 * width(k) + width(k - 1), width(k) + 2 * width(k - 1)];
    return (before + after) / (before / chord(k - 1) + after / chord(k));
  });
  return (x) => {
    const k = intervalOf(xs, x);
    if (x <= xs[0] || k === last) return ys[k];
    const t = (x - xs[k]) / width(k);
    const bend = (1 - t) * (slopes[k] - chord(k)) - t * (slopes[k + 1] - chord(k));
    return ys[k] + width(k) * t * (chord(k) + (1 - t) * bend);
  };
}
