// The mesh as the implicit scheme sees it. Volumes and areas are in units of a mean cell's volume, so that what the
// device sums stays near 1 on any scale. What stretches with a piston is a pair: see Stretch.

import type { Case } from '../../case/case.js';
import type { Surface } from '../../case/resolve/boundaries.js';
import type { Grid, Point } from '../../mesh/grid.js';
import { mergeTargetsOf } from '../../mesh/merging/merge-targets.js';
import { AXES, type Axis } from '../../mesh/metrics.js';
import { Stretch } from '../../mesh/stretch.js';
import type { Problem } from '../../problem/problem.js';

/** For each cell, a fixed part and a part that is multiplied by the stretch. */
export type Stretchy = readonly [Float64Array, Float64Array];

/** Some of a cell's boundary that does not lead to another cell: a wall, or an open side of the mesh. */
export interface Patch {
  cell: number;
  area: [fixed: number, stretching: number];
  /** Out of the gas. */
  normal: [number, number];
  radius: number;
  /** Whether it is the piston's. */
  moves: boolean;
  /** An open one has none. */
  surface?: Surface;
  /** The side of the mesh, for an inflow. */
  inflow?: number;
}

export class Chamber {
  readonly grid: Grid;
  readonly mesh: Stretch;
  /** The volume that counts as 1, in m3. */
  readonly unit: number;
  readonly hosts: Uint32Array;
  /** Zero in a solid cell, and in one that has a host. */
  readonly volume: Stretchy;
  /** By axis: the open area of the face on each cell's high side, and the depth of the gas in the cell. */
  readonly area: readonly [Stretchy, Stretchy];
  readonly width: readonly [Stretchy, Stretchy];
  /** By side: what each face counts for in a mean over the cell. The walls have the rest. */
  readonly weights: readonly Float64Array[];
  /** What the piston's own acceleration counts for in the cell's. */
  readonly pistonWeight: Float64Array;
  /** The volume that a cell's high x face, and its walls, sweep for a unit of stretch. */
  readonly faceSweep: Float64Array;
  readonly wallSweep: Float64Array;
  /** In the order of their cells. Those of cell c start at firstPatch[c]. */
  readonly patches: Patch[];
  readonly firstPatch: Uint32Array;

  constructor(input: Case, problem: Problem) {
    const grid = (this.grid = problem.grid);
    const field = (): Float64Array => new Float64Array(grid.count);
    const pair = (): Stretchy => [field(), field()];
    this.mesh = problem.stroke?.mesh ?? Stretch.none(grid);
    this.unit = grid.rowVolume(grid.cells[1] >> 1);
    this.hosts = mergeTargetsOf(problem.groups, grid.count);
    [this.volume, this.area, this.width] = [pair(), [pair(), pair()], [pair(), pair()]];
    this.weights = [field(), field(), field(), field()];
    [this.pistonWeight, this.faceSweep, this.wallSweep] = [field(), field(), field()];
    this.measureCells(problem);
    this.patches = [...this.sidePatches(problem), ...this.bodyPatches(input, problem)].sort(
      (a, b) => a.cell - b.cell,
    );
    this.firstPatch = new Uint32Array(grid.count + 1);
    for (const { cell } of this.patches) this.firstPatch[cell + 1]++;
    for (let cell = 0; cell < grid.count; cell++) this.firstPatch[cell + 1] += this.firstPatch[cell];
    for (let cell = 0; cell < grid.count; cell++) if (this.holdsGas(cell)) this.weigh(cell, problem);
  }

  holdsGas(cell: number): boolean {
    return this.volume[0][cell] + this.volume[1][cell] > 0;
  }

  /** Across a side. It always wraps round; a face that is not periodic has no area there. */
  neighbour(cell: number, side: number): number {
    const [nx, ny] = this.grid.cells;
    const step = side % 2 === 0 ? -1 : 1;
    return side < 2 ? cell - (cell % nx) + ((cell + step + nx) % nx) : (cell + (step + ny) * nx) % (nx * ny);
  }

  /** At the start. */
  faceArea(cell: number, side: number): number {
    const [fixed, stretching] = this.area[side >> 1];
    const owner = side % 2 === 0 ? this.neighbour(cell, side) : cell;
    return fixed[owner] + stretching[owner];
  }

  patchesOf(cell: number): Patch[] {
    return this.patches.slice(this.firstPatch[cell], this.firstPatch[cell + 1]);
  }

  /** Of a whole face, whether or not its axis is active. */
  private wholeArea(j: number, side: number): number {
    const { grid } = this;
    const y = side < 2 ? grid.centre(1, j) : grid.edges[1][j + side - 2];
    return (grid.depth(y) * grid.spacing[side < 2 ? 1 : 0]) / this.unit;
  }

  /** The open part of something that spans column i, as a pair. All of the gap is open. */
  private split(whole: number, open: number, i: number): [number, number] {
    const share = Math.min(this.mesh.shareOf(i), open);
    return [open - share > 1e-9 * share ? whole * (open - share) : 0, whole * share];
  }

  private measureCells({ cut }: Problem): void {
    const { grid, hosts } = this;
    const add = (to: Stretchy, cell: number, parts: Point): void => {
      for (const n of [0, 1]) to[n][cell] += parts[n];
    };
    for (let cell = 0; cell < grid.count; cell++) {
      if (cut.open[cell] === 0) continue;
      const [[i, j], host] = [grid.indices(cell), hosts[cell]];
      add(this.volume, host, this.split(grid.rowVolume(j) / this.unit, cut.open[cell], i));
      for (const axis of AXES) {
        const side = 2 * axis + 1;
        const other = grid.isActive(axis) ? grid.neighbour(cell, side) : -1;
        // A small cell's face lives on only if it also parts the two hosts.
        if (
          other < 0 ||
          other === cell ||
          hosts[other] === host ||
          grid.neighbour(host, side) !== hosts[other]
        )
          continue;
        const [whole, open] = [this.wholeArea(j, side), cut.face(cell, side)];
        add(this.area[axis], host, axis === 0 ? [whole * open, 0] : this.split(whole, open, i));
      }
    }
    for (let cell = 0; cell < grid.count; cell++)
      this.faceSweep[cell] =
        this.area[0][0][cell] * this.mesh.before(grid.edges[0][(cell % grid.cells[0]) + 1]);
  }

  private *sidePatches({ cut, boundaries, stroke }: Problem): Generator<Patch> {
    const { grid } = this;
    const [nx, ny] = grid.cells;
    for (const [side, boundary] of boundaries.entries()) {
      const axis: Axis = side < 2 ? 0 : 1;
      const surface = boundary.kind === 'wall' ? (boundary.surface ?? {}) : undefined;
      // The sides of a tube of one row exist only if the case describes them.
      const isDescribed =
        boundary.kind === 'wall' && (boundary.surface !== undefined || (axis === 0 && stroke));
      if (boundary.kind === 'periodic' || !(grid.isActive(axis) || isDescribed)) continue;
      const sign = side % 2 === 0 ? -1 : 1;
      for (let k = 0; k < grid.cells[1 - axis]; k++) {
        const [i, j] = axis === 0 ? [sign < 0 ? 0 : nx - 1, k] : [k, sign < 0 ? 0 : ny - 1];
        const [whole, open] = [this.wholeArea(j, side), cut.face(i + j * nx, side)];
        if (whole * open === 0) continue;
        yield {
          cell: this.hosts[i + j * nx],
          area: axis === 0 ? [whole * open, 0] : this.split(whole, open, i),
          normal: axis === 0 ? [sign, 0] : [0, sign],
          radius: axis === 0 ? grid.centre(1, j) : grid.bounds[1][side - 2],
          moves: side === 1 && stroke !== undefined,
          surface,
          inflow: boundary.kind === 'inflow' ? side : undefined,
        };
      }
    }
  }

  /** One for each cell, body and way of facing. */
  private bodyPatches({ settings, boundaries }: Case, { cut }: Problem): Patch[] {
    const crown = boundaries[1].kind === 'wall' ? boundaries[1].surface : undefined;
    const found = new Map<string, Patch>();
    for (const {
      body: owner,
      cell,
      area,
      vector,
      middle: [, y],
      isOnBoundary,
    } of cut.walls) {
      const normal = vector.map((part) => -part / area);
      const host = this.hosts[cell];
      if (isOnBoundary || !this.holdsGas(host)) continue;
      const axis = Math.abs(normal[0]) > Math.abs(normal[1]) ? 0 : 1;
      const key = `${host} ${owner} ${axis} ${normal[axis] > 0}`;
      const moves = owner >= settings.bodies.length;
      const { T, slip } = moves ? (crown ?? {}) : settings.bodies[owner];
      const patch = found.get(key) ?? {
        cell: host,
        area: [0, 0],
        normal: [0, 0],
        radius: 0,
        moves,
        surface: { T, slip, swirl: moves ? crown?.swirl : 0 },
      };
      found.set(key, patch);
      patch.area[0] += area / this.unit;
      patch.radius += (y * area) / this.unit;
      for (const each of AXES) patch.normal[each] += area * normal[each];
    }
    return [...found.values()].map(({ area, normal, radius, ...rest }) => {
      const size = Math.hypot(...normal);
      return { ...rest, area, normal: [normal[0] / size, normal[1] / size], radius: radius / area[0] };
    });
  }

  private weigh(cell: number, { cut }: Problem): void {
    const { grid, volume, weights } = this;
    const j = Math.floor(cell / grid.cells[0]);
    const patches = this.patchesOf(cell);
    const whole = grid.rowVolume(j) / this.unit;
    for (const axis of AXES) {
      const sides = [2 * axis, 2 * axis + 1];
      const shares = sides.map((side) =>
        this.faceArea(cell, side) > 0 ? this.faceArea(cell, side) / this.wholeArea(j, side) : 0,
      );
      const widest = Math.max(...shares, ...sides.map((side) => cut.face(cell, side)));
      const depth = grid.spacing[axis] / (whole * (widest || 1));
      if (axis === 0) for (const n of [0, 1]) this.width[0][n][cell] = depth * volume[n][cell];
      else this.width[1][0][cell] = depth * (volume[0][cell] + volume[1][cell]);
      // Beside an open side the one inner face stands for both.
      const isOpen = patches.some(({ surface, normal }) => !surface && normal[axis] !== 0);
      const isLoop = grid.periodic[axis] && grid.cells[axis] === 1;
      for (const [n, side] of sides.entries())
        weights[side][cell] = isLoop ? 0.5 : shares[n] / ((isOpen ? 1 : 2) * (Math.max(...shares) || 1));
    }
    const facing = (some: Patch[]): number =>
      some.reduce((sum, { area, normal }) => sum + area[0] * Math.abs(normal[0]), 0);
    const moving = facing(patches.filter(({ moves }) => moves));
    if (moving > 0)
      this.pistonWeight[cell] = ((1 - weights[0][cell] - weights[1][cell]) * moving) / facing(patches);
    const swept = volume[1][cell] - this.faceSweep[cell] + this.faceSweep[this.neighbour(cell, 0)];
    this.wallSweep[cell] = Math.abs(swept) > 1e-9 * whole * grid.cells[0] ? swept : 0;
  }
}
