const MOST_POINTS = 8192;

export interface TraceState {
  /** Times and values, by turns. */
  points: Float64Array;
  stride: number;
  pending: [number, number][];
  seen: number;
}

/** A curve in time that stays small however long the run. It keeps the peaks of what it thins out. */
export class Trace {
  private points: [number, number][] = [];
  /** How many samples are thinned to one pair of points. `pending` has the extremes of the `seen` samples so far. */
  private stride = 2;
  private pending: [number, number][] = [];
  private seen = 0;

  add(time: number, value: number): void {
    this.pending = extremes([...this.pending, [time, value]]);
    if (++this.seen < this.stride) return;
    this.points.push(...this.pending);
    [this.pending, this.seen] = [[], 0];
    if (this.points.length < MOST_POINTS) return;
    const { points } = this;
    this.points = points.flatMap((_, k) => (k % 4 === 0 ? extremes(points.slice(k, k + 4)) : []));
    this.stride *= 2;
  }

  save(): TraceState {
    const { stride, pending, seen } = this;
    return { points: Float64Array.from(this.points.flat()), stride, pending, seen };
  }

  restore({ points, ...rest }: TraceState): void {
    Object.assign(this, rest);
    this.points = Array.from({ length: points.length / 2 }, (_, k) => [points[2 * k], points[2 * k + 1]]);
  }

  curve(): { x: number[]; y: number[] } {
    const all = [...this.points, ...this.pending];
    return { x: all.map(([time]) => time), y: all.map(([, value]) => value) };
  }
}

/** The first of the lowest points and the last of the highest, in their order in time. */
function extremes(points: [number, number][]): [number, number][] {
  const lowest = points.reduce((best, point) => (point[1] < best[1] ? point : best));
  const highest = points.reduce((best, point) => (point[1] >= best[1] ? point : best));
  return points.filter((point) => point === lowest || point === highest);
}
