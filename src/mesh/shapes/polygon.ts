// Questions about polygons, answered fast enough for a hundred thousand corners.

import { intervalOf } from '../../numerics/interpolate.js';
import type { Point } from '../grid.js';
import { AXES } from '../metrics.js';
import { contains, type Shape } from './shapes.js';

export interface Crossing {
  point: Point;
  /** Two edges, each as the indices of its ends. */
  edges: [Point, Point];
}

/** The box round the edges from `first` on, which its two halves share among them. */
interface Run {
  first: number;
  left: number;
  right: number;
  bottom: number;
  top: number;
  halves?: [Run, Run];
}

/** About two seconds' worth of comparisons. A smooth outline needs a few for each corner. */
const MOST_COMPARISONS = 3e7;

function same(a: Point, b: Point): boolean {
  return a[0] === b[0] && a[1] === b[1];
}

/** Whether two paths through one corner pass through each other there, rather than touch. */
function interleave([x, y]: Point, neighbours: Point[]): boolean {
  const [a, b, c, d] = neighbours.map((point) => Math.atan2(point[1] - y + 0, point[0] - x));
  if ([c - a, c - b, d - a, d - b].some((angle) => Math.abs(Math.sin(angle / 2)) < 1e-9)) return false;
  return (c - a) * (c - b) < 0 !== (d - a) * (d - b) < 0;
}

/** A place where a closed polygon passes through itself. A touch, as at a cusp or along a slit, is no crossing. */
export function selfCrossing(polygon: readonly Point[]): Crossing | 'intricate' | undefined {
  const kept = [...polygon.keys()].filter((k) => !same(polygon[k], polygon[(k + 1) % polygon.length]));
  const n = kept.length;
  if (n < 4) return undefined;
  const corner = (k: number): Point => polygon[kept[(k + n) % n]];
  const tolerance = 1e-13 * polygon.reduce((most, [x, y]) => Math.max(most, Math.abs(x), Math.abs(y)), 0);
  /** The distance of a corner to the left of an edge. */
  const offset = (edge: number, k: number): number => {
    const [a, b, p] = [corner(edge), corner(edge + 1), corner(k)];
    const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
    const distance = (dx * (p[1] - a[1]) - dy * (p[0] - a[0])) / Math.sqrt(dx * dx + dy * dy);
    return Math.abs(distance) > tolerance ? distance : 0;
  };
  const parts = (edge: number, from: number, to: number): boolean =>
    offset(edge, from) * offset(edge, to) < 0;
  const meeting = (i: number, j: number): Point | undefined => {
    const [a, b, c] = [corner(i), corner(i + 1), corner(j)];
    if (same(a, c)) return interleave(a, [i - 1, i + 1, j - 1, j + 1].map(corner)) ? a : undefined;
    const [partsJ, partsI] = [parts(i, j, j + 1), parts(j, i, i + 1)];
    if (partsI && partsJ) {
      const share = offset(j, i) / (offset(j, i) - offset(j, i + 1));
      return [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])];
    }
    // A corner that lies on the other edge.
    if (partsI && offset(i, j) === 0 && parts(i, j - 1, j + 1)) return c;
    return partsJ && offset(j, i) === 0 && parts(j, i - 1, i + 1) ? a : undefined;
  };
  const runOf = (first: number, end: number): Run => {
    if (end - first === 1) {
      const [[ax, ay], [bx, by]] = [corner(first), corner(end)];
      const [left, right] = [Math.min(ax, bx), Math.max(ax, bx)];
      return { first, left, right, bottom: Math.min(ay, by), top: Math.max(ay, by), halves: undefined };
    }
    const [a, b] = [runOf(first, (first + end) >> 1), runOf((first + end) >> 1, end)];
    const [left, right] = [Math.min(a.left, b.left), Math.max(a.right, b.right)];
    return {
      first,
      left,
      right,
      bottom: Math.min(a.bottom, b.bottom),
      top: Math.max(a.top, b.top),
      halves: [a, b],
    };
  };
  const ends = (edge: number): Point => [kept[edge], (kept[edge] + 1) % polygon.length];
  const size = ({ left, right, bottom, top }: Run): number => right - left + top - bottom;
  let comparisons = 0;
  const between = (a: Run, b: Run): ReturnType<typeof selfCrossing> => {
    if (++comparisons > MOST_COMPARISONS) return 'intricate';
    if (a.left > b.right || b.left > a.right || a.bottom > b.top || b.bottom > a.top) return undefined;
    if (a.halves && (!b.halves || size(a) > size(b)))
      return between(a.halves[0], b) ?? between(a.halves[1], b);
    if (b.halves) return between(a, b.halves[0]) ?? between(a, b.halves[1]);
    const apart = b.first - a.first;
    const point = apart > 1 && apart < n - 1 ? meeting(a.first, b.first) : undefined;
    return point && { point, edges: [ends(a.first), ends(b.first)] };
  };
  const within = ({ halves }: Run): ReturnType<typeof selfCrossing> =>
    halves && (within(halves[0]) ?? within(halves[1]) ?? between(...halves));
  return within(runOf(0, n));
}

/** Whether an open line of points passes through the inside of a box, given as its range along each axis. */
export function entersBox(points: readonly Point[], box: readonly Point[]): boolean {
  return points.slice(1).some((b, k) => {
    const a = points[k];
    let [enters, leaves] = [0, 1];
    for (const axis of AXES) {
      const step = b[axis] - a[axis];
      if (step === 0 && (a[axis] <= box[axis][0] || a[axis] >= box[axis][1])) return false;
      const shares = box[axis].map((side) => (side - a[axis]) / step);
      enters = Math.max(enters, Math.min(...shares));
      leaves = Math.min(leaves, Math.max(...shares));
    }
    return enters < leaves;
  });
}

/** `contains` for many points. A long polygon's edges are sorted into vertical slabs, and only one slab is asked. */
export function insideTest(shape: Shape): (point: Point) => boolean {
  if ('circle' in shape || shape.polygon.length < 64) return (point) => contains(shape, point);
  const { polygon } = shape;
  const stride = Math.max(16, Math.ceil(polygon.length / 4096));
  const slabEdges = Float64Array.from(polygon, ([x]) => x)
    .sort()
    .filter((_, k) => k % stride === 0);
  const slabs = Array.from(slabEdges, (): number[] => []);
  for (const [k, [ax]] of polygon.entries()) {
    const [bx] = polygon[(k + 1) % polygon.length];
    const last = ax === bx ? -1 : intervalOf(slabEdges, Math.max(ax, bx));
    for (let slab = intervalOf(slabEdges, Math.min(ax, bx)); slab <= last; slab++) slabs[slab].push(k);
  }
  return ([x, y]) =>
    slabs[intervalOf(slabEdges, x)].reduce((inside, k) => {
      const [a, b] = [polygon[k], polygon[(k + 1) % polygon.length]];
      return inside !== (a[0] > x !== b[0] > x && y < a[1] + ((b[1] - a[1]) * (x - a[0])) / (b[0] - a[0]));
    }, false);
}
