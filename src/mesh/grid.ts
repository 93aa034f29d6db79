import { AXES, axisOf, endOf, SIDES, signOf, type Axis, type Metrics, type Side } from './metrics.js';

export type Point = readonly [number, number];

export function pointOf(along: (axis: Axis) => number): Point {
  return [along(0), along(1)];
}

/** A coordinate within this share of a cell from a mesh line lies on it. */
const SNAP = 1e-9;

/** The volume between two radii. */
export function shellVolume(inner: number, outer: number): number {
  return (4 / 3) * Math.PI * (outer - inner) * (inner * inner + inner * outer + outer * outer);
}

/**
 * A rectangular mesh. Cell (i, j) has the index i + j * cells[0], and its sides are numbered as in metrics.ts.
 *
 * ```text
 *                        side 3
 *   edges[1][j + 1] +-------------+
 *                   |             |
 *            side 0 |   (i, j)    | side 1
 *                   |             |
 *       edges[1][j] +-------------+
 *                   |    side 2   |
 *              edges[0][i]   edges[0][i + 1]
 * ```
 */
export class Grid implements Metrics {
  readonly axes = AXES;
  readonly sides = SIDES;
  /** The cells along an axis are all alike, so neither of these needs the index. */
  readonly width: Metrics['width'] = (axis) => this.spacing[axis];
  readonly inverseWidth: Metrics['inverseWidth'] = (axis) => this.inverseSpacing[axis];
  readonly count: number;
  readonly spacing: Point;
  /** One over the cell size along each axis; zero along an inactive one. */
  readonly inverseSpacing: Point;
  /** The mesh lines of each axis. */
  readonly edges: readonly [Float64Array, Float64Array];

  constructor(
    readonly bounds: readonly [Point, Point],
    readonly cells: readonly [number, number],
    /** If so, y is the radius. */
    readonly axisymmetric: boolean,
    readonly periodic: readonly [boolean, boolean] = [false, false],
    /** If so, the mesh is one row of shells: x is the radius, and y means nothing. */
    readonly spherical = false,
  ) {
    const lines = (axis: Axis): Float64Array => {
      const [low, high] = bounds[axis];
      const n = cells[axis];
      return new Float64Array(n + 1).map((_, k) => (k === n ? high : low + ((high - low) * k) / n));
    };
    this.count = cells[0] * cells[1];
    this.spacing = [(bounds[0][1] - bounds[0][0]) / cells[0], (bounds[1][1] - bounds[1][0]) / cells[1]];
    this.inverseSpacing = [
      Number(this.isActive(0)) / this.spacing[0],
      Number(this.isActive(1)) / this.spacing[1],
    ];
    this.edges = [lines(0), lines(1)];
  }

  isActive(axis: Axis): boolean {
    return this.cells[axis] > 1 || (axis === 0 && this.count === 1);
  }

  get isOneDimensional(): boolean {
    return !this.isActive(0) || !this.isActive(1);
  }

  centre(axis: Axis, k: number): number {
    return (this.edges[axis][k] + this.edges[axis][k + 1]) / 2;
  }

  indices(cell: number): [number, number] {
    return [cell % this.cells[0], Math.floor(cell / this.cells[0])];
  }

  indexAlong(axis: Axis, cell: number): number {
    return axis === 0 ? cell % this.cells[0] : Math.floor(cell / this.cells[0]);
  }

  centreOf(cell: number): Point {
    const [i, j] = this.indices(cell);
    return [this.centre(0, i), this.centre(1, j)];
  }

  /** The length, at height y, of the dimension that is not computed: a circumference, or one metre. */
  depth(y: number): number {
    return this.axisymmetric ? 2 * Math.PI * y : 1;
  }

  /** Of a whole cell in row j (FLIC table I), unless the mesh is spherical. */
  rowVolume(j: number): number {
    return this.depth(this.centre(1, j)) * this.spacing[0] * this.spacing[1];
  }

  /** Of the whole face on one side of a cell in row j; zero across an inactive axis. */
  rowArea(j: number, side: Side): number {
    return this.isActive(axisOf(side)) ? this.rowFaceSize(j, side) : 0;
  }

  private rowFaceSize(j: number, side: Side): number {
    if (axisOf(side) === 0) return this.depth(this.centre(1, j)) * this.spacing[1];
    return this.depth(this.edges[1][j + endOf(side)]) * this.spacing[0];
  }

  volume(cell: number): number {
    if (this.spherical) return shellVolume(this.edges[0][cell], this.edges[0][cell + 1]);
    return this.rowVolume(Math.floor(cell / this.cells[0]));
  }

  area(cell: number, side: Side): number {
    return this.isActive(axisOf(side)) ? this.faceSize(cell, side) : 0;
  }

  faceSize(cell: number, side: Side): number {
    if (this.spherical && axisOf(side) === 0) return 4 * Math.PI * this.edges[0][cell + endOf(side)] ** 2;
    return this.rowFaceSize(Math.floor(cell / this.cells[0]), side);
  }

  neighbour(cell: number, side: Side): number {
    const axis = axisOf(side);
    const [nx] = this.cells;
    const n = this.cells[axis];
    const from = this.indexAlong(axis, cell);
    const to = from + signOf(side);
    if ((to < 0 || to >= n) && !this.periodic[axis]) return -1;
    return cell + (((to + n) % n) - from) * (axis === 0 ? 1 : nx);
  }

  /** The cell along an axis that holds a coordinate: the upper one on a mesh line, the nearest outside. */
  locate(axis: Axis, value: number): number {
    const k = Math.floor((value - this.bounds[axis][0]) / this.spacing[axis] + SNAP);
    return Math.min(Math.max(k, 0), this.cells[axis] - 1);
  }

  /** The cell that holds a point, in the same way. */
  cellAt([x, y]: Point): number {
    return this.locate(0, x) + this.locate(1, y) * this.cells[0];
  }

  /** Puts a coordinate on the mesh line that only rounding keeps it from. */
  snap(axis: Axis, value: number): number {
    const position = (value - this.bounds[axis][0]) / this.spacing[axis];
    const k = Math.round(position);
    return Math.abs(position - k) < SNAP && k >= 0 && k <= this.cells[axis] ? this.edges[axis][k] : value;
  }
}
