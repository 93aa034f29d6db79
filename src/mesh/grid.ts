export type Point = readonly [number, number];
export type Axis = 0 | 1;
export const AXES: readonly Axis[] = [0, 1];

/** Sides are numbered 2 * axis at the low end, and one more at the high end. */
export const SIDES = ['xMin', 'xMax', 'yMin', 'yMax'] as const;

/** A coordinate within this share of a cell from a mesh line lies on it. */
const SNAP = 1e-9;

/** The volume between two radii. */
export function shellVolume(inner: number, outer: number): number {
  return (4 / 3) * Math.PI * (outer - inner) * (inner * inner + inner * outer + outer * outer);
}

/** A rectangular mesh. Cell (i, j) has the index i + j * cells[0]. */
export class Grid {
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

  /** Nothing moves along an axis that is one cell long, so one row is a 1-D problem. */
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

  centreOf(cell: number): Point {
    const [i, j] = this.indices(cell);
    return [this.centre(0, i), this.centre(1, j)];
  }

  /** The length, at height y, of the dimension that is not computed: a circumference, or one metre. */
  depth(y: number): number {
    return this.axisymmetric ? 2 * Math.PI * y : 1;
  }

  /** Of a whole cell in row j (FLIC table I), unless the mesh is spherical. */
  volume(j: number): number {
    return this.depth(this.centre(1, j)) * this.spacing[0] * this.spacing[1];
  }

  /** Of the whole face on one side of a cell in row j; zero across an inactive axis. */
  area(j: number, side: number): number {
    if (!this.isActive(side < 2 ? 0 : 1)) return 0;
    if (side < 2) return this.depth(this.centre(1, j)) * this.spacing[1];
    return this.depth(this.edges[1][j + side - 2]) * this.spacing[0];
  }

  /** Of a whole cell, in any geometry. */
  cellVolume(cell: number): number {
    if (this.spherical) return shellVolume(this.edges[0][cell], this.edges[0][cell + 1]);
    return this.volume(Math.floor(cell / this.cells[0]));
  }

  /** Of the whole face on one side of a cell, in any geometry. */
  faceArea(cell: number, side: number): number {
    if (this.spherical && side < 2) return 4 * Math.PI * this.edges[0][cell + side] ** 2;
    return this.area(Math.floor(cell / this.cells[0]), side);
  }

  /** The cell across one side, or -1 beyond a boundary that is not periodic. */
  neighbour(cell: number, side: number): number {
    const axis = side < 2 ? 0 : 1;
    const [nx] = this.cells;
    const n = this.cells[axis];
    const from = axis === 0 ? cell % nx : Math.floor(cell / nx);
    const to = from + (side % 2 === 0 ? -1 : 1);
    if ((to < 0 || to >= n) && !this.periodic[axis]) return -1;
    return cell + (((to + n) % n) - from) * (axis === 0 ? 1 : nx);
  }

  /** The cell along an axis that holds a coordinate: the upper one on a mesh line, the nearest outside. */
  locate(axis: Axis, value: number): number {
    const k = Math.floor((value - this.bounds[axis][0]) / this.spacing[axis] + SNAP);
    return Math.min(Math.max(k, 0), this.cells[axis] - 1);
  }

  /** Puts a coordinate on the mesh line that only rounding keeps it from. */
  snap(axis: Axis, value: number): number {
    const position = (value - this.bounds[axis][0]) / this.spacing[axis];
    const k = Math.round(position);
    return Math.abs(position - k) < SNAP && k >= 0 && k <= this.cells[axis] ? this.edges[axis][k] : value;
  }
}
