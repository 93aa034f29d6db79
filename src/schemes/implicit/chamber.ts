// The mesh as the implicit scheme sees it, packed from the answers of Metrics and CutGeometry. Volumes and areas are in
// units of a mean cell's volume, so that the device's sums stay near 1 on any scale.
//
// A cell keeps the face on its high side along each axis. The face on its low side is kept by the neighbour there.
//
//                   area[1][cell]
//                  +-------------+
//                  |             |
//    area[0][west] |    cell     | area[0][cell]       y
//                  |             |                     ^
//                  +-------------+                     |
//                  area[1][south]                      +--> x, towards the piston
//
// A face that leads to no other cell has no area here. It is a BoundaryFace instead.

import { flatGroup, maxIndex, sum } from 'd3-array';
import type { Surface } from '../../case/resolve/boundaries.js';
import { pointOf, type Grid, type Point } from '../../mesh/grid.js';
import { mergeTargetsOf } from '../../mesh/merging/merge-targets.js';
import {
  AXES,
  axisOf,
  endOf,
  highSide,
  lowSide,
  RADIAL_AXIS,
  SIDES,
  signOf,
  type Axis,
  type Side,
} from '../../mesh/metrics.js';
import { PISTON_AXIS, PISTON_SIDE, Stretch } from '../../mesh/stretch.js';
import type { Problem } from '../../problem/problem.js';

/** A size is its fixed part, plus its stretching part times the stretch of the mesh. See `Stretch`. */
export interface Parts<Value> {
  fixed: Value;
  stretching: Value;
}

export function sizeAt({ fixed, stretching }: Parts<Float64Array>, cell: number, stretch: number): number {
  return fixed[cell] + stretch * stretching[cell];
}

/** Some of a cell's boundary that does not lead to another cell: a wall, or an open side of the mesh. */
export interface BoundaryFace {
  cell: number;
  area: Parts<number>;
  /** It points out of the gas. */
  normal: Point;
  radius: number;
  /** Whether it is part of the piston. */
  moves: boolean;
  /** An open side has none. */
  surface?: Surface;
  /** The side of the mesh, if it is an inflow. */
  inflow?: Side;
}

export class Chamber {
  readonly grid: Grid;
  readonly mesh: Stretch;
  /** The volume that counts as 1, in m3. */
  readonly unit: number;
  /** For each cell, the one whose state it has. That is the cell itself, unless it is small. */
  readonly mergeTargets: Uint32Array;
  /** It is zero in a solid cell, and in one that has given its volume to another. */
  readonly volume: Parts<Float64Array>;
  /** By axis: the open area of the face on each cell's high side, and the depth of the gas in the cell. */
  readonly area: readonly Parts<Float64Array>[];
  readonly width: readonly Parts<Float64Array>[];
  /** By side: the weight of each face in a mean over the cell along that axis. The walls have the rest. */
  readonly weights: readonly Float64Array[];
  /** The weight of the piston's own acceleration in that mean. */
  readonly pistonWeight: Float64Array;
  /** The volumes that a cell's face towards the piston, and its walls, sweep for a unit of stretch. */
  readonly faceSweep: Float64Array;
  readonly wallSweep: Float64Array;
  /** In the order of their cells. Those of cell c start at firstBoundaryFace[c]. */
  readonly boundaryFaces: BoundaryFace[];
  readonly firstBoundaryFace: Uint32Array;

  constructor(private readonly problem: Problem) {
    const grid = (this.grid = problem.grid);
    const field = (): Float64Array => new Float64Array(grid.count);
    const parts = (): Parts<Float64Array> => ({ fixed: field(), stretching: field() });
    this.mesh = problem.stroke?.mesh ?? Stretch.none(grid);
    this.unit = grid.rowVolume(grid.cells[RADIAL_AXIS] >> 1);
    this.mergeTargets = mergeTargetsOf(problem.groups, grid.count);
    [this.volume, this.area, this.width] = [parts(), AXES.map(parts), AXES.map(parts)];
    this.weights = SIDES.map(field);
    [this.pistonWeight, this.faceSweep, this.wallSweep] = [field(), field(), field()];

    for (let cell = 0; cell < grid.count; cell++) if (problem.cut.open[cell] > 0) this.addToTarget(cell);
    for (let cell = 0; cell < grid.count; cell++) {
      const position = grid.edges[PISTON_AXIS][grid.indexAlong(PISTON_AXIS, cell) + 1];
      this.faceSweep[cell] = this.area[PISTON_AXIS].fixed[cell] * this.mesh.before(position);
    }

    this.boundaryFaces = [...this.facesOfSides(), ...this.facesOfBodies()].sort((a, b) => a.cell - b.cell);
    const first = (this.firstBoundaryFace = new Uint32Array(grid.count + 1));
    for (const { cell } of this.boundaryFaces) first[cell + 1]++;
    for (let cell = 0; cell < grid.count; cell++) first[cell + 1] += first[cell];

    for (let cell = 0; cell < grid.count; cell++) {
      if (!this.holdsGas(cell)) continue;
      const faces = this.boundaryFaces.slice(first[cell], first[cell + 1]);
      for (const axis of AXES) this.findWidthAndWeights(cell, axis, faces);
      this.findPistonTerms(cell, faces);
    }
  }

  holdsGas(cell: number): boolean {
    return sizeAt(this.volume, cell, 1) > 0;
  }

  /** The open area, at the start, of the face between a cell and its neighbour on one side. */
  faceArea(cell: number, side: Side): number {
    const keeper = signOf(side) > 0 ? cell : this.grid.neighbour(cell, side);
    return keeper < 0 ? 0 : sizeAt(this.area[axisOf(side)], keeper, 1);
  }

  /** The open part of something that spans a cell along the piston's axis. All of the stretching gap is open. */
  private partsOf(whole: number, open: number, cell: number): Parts<number> {
    const share = Math.min(this.mesh.shareOf(this.grid.indexAlong(PISTON_AXIS, cell)), open);
    return { fixed: open - share > 1e-9 * share ? whole * (open - share) : 0, stretching: whole * share };
  }

  private openArea(cell: number, side: Side): Parts<number> {
    const [whole, open] = [this.grid.faceSize(cell, side) / this.unit, this.problem.cut.face(cell, side)];
    return axisOf(side) === PISTON_AXIS
      ? { fixed: whole * open, stretching: 0 }
      : this.partsOf(whole, open, cell);
  }

  /** Adds a cell's volume, and the areas of its high faces, to those of its merge target. */
  private addToTarget(cell: number): void {
    const { grid, mergeTargets } = this;
    const target = mergeTargets[cell];
    const add = (to: Parts<Float64Array>, { fixed, stretching }: Parts<number>): void => {
      to.fixed[target] += fixed;
      to.stretching[target] += stretching;
    };
    add(this.volume, this.partsOf(grid.volume(cell) / this.unit, this.problem.cut.open[cell], cell));
    for (const axis of AXES) {
      const side = highSide(axis);
      const other = grid.isActive(axis) ? grid.neighbour(cell, side) : -1;
      // A small cell's face counts only if the two merge targets are neighbours across that side too.
      if (
        other >= 0 &&
        mergeTargets[other] !== target &&
        mergeTargets[other] === grid.neighbour(target, side)
      )
        add(this.area[axis], this.openArea(cell, side));
    }
  }

  private *facesOfSides(): Generator<BoundaryFace> {
    const { grid } = this;
    const { boundaries, stroke } = this.problem;
    for (const [side, boundary] of boundaries.entries()) {
      const axis = axisOf(side);
      // The sides of a tube of one row exist only if the case describes them.
      const isDescribed =
        boundary.kind === 'wall' && (boundary.surface !== undefined || (axis === PISTON_AXIS && stroke));
      if (boundary.kind === 'periodic' || !(grid.isActive(axis) || isDescribed)) continue;
      for (let cell = 0; cell < grid.count; cell++) {
        if (grid.neighbour(cell, side) >= 0) continue;
        const area = this.openArea(cell, side);
        if (area.fixed + area.stretching === 0) continue;
        yield {
          cell: this.mergeTargets[cell],
          area,
          normal: pointOf((each) => (each === axis ? signOf(side) : 0)),
          radius: axis === RADIAL_AXIS ? grid.bounds[axis][endOf(side)] : grid.centreOf(cell)[RADIAL_AXIS],
          moves: side === PISTON_SIDE && stroke !== undefined,
          surface: boundary.kind === 'wall' ? (boundary.surface ?? {}) : undefined,
          inflow: boundary.kind === 'inflow' ? side : undefined,
        };
      }
    }
  }

  /** The pieces of one body that face nearly the same way in one cell make one face. */
  private facesOfBodies(): BoundaryFace[] {
    const { cut, bodyWalls } = this.problem;
    const groups = flatGroup(
      cut.walls.filter(({ cell, isOnBoundary }) => !isOnBoundary && this.holdsGas(this.mergeTargets[cell])),
      ({ cell }) => this.mergeTargets[cell],
      ({ body }) => body,
      ({ vector }) => nearestSide(vector),
    );
    return groups.map(([cell, body, , pieces]) => {
      const area = sum(pieces, (piece) => piece.area);
      const inward = pointOf((axis) => sum(pieces, ({ vector }) => -vector[axis]));
      return {
        cell,
        area: { fixed: area / this.unit, stretching: 0 },
        normal: pointOf((axis) => inward[axis] / Math.hypot(...inward)),
        radius: sum(pieces, (piece) => piece.area * piece.middle[RADIAL_AXIS]) / area,
        ...bodyWalls[body],
      };
    });
  }

  /** A cell's width is its volume over its widest face across that axis. */
  private findWidthAndWeights(cell: number, axis: Axis, faces: readonly BoundaryFace[]): void {
    const { grid, volume } = this;
    const sides = [lowSide(axis), highSide(axis)];
    const shares = sides.map((side) => {
      const area = this.faceArea(cell, side);
      return area > 0 ? area / (grid.faceSize(cell, side) / this.unit) : 0;
    });
    const widest = Math.max(...shares, ...sides.map((side) => this.problem.cut.face(cell, side)));
    const whole = grid.volume(cell) / this.unit;
    const perVolume = grid.width(axis, grid.indexAlong(axis, cell)) / (whole * (widest || 1));
    const { fixed, stretching } = this.width[axis];
    fixed[cell] = perVolume * sizeAt(volume, cell, axis === PISTON_AXIS ? 0 : 1);
    if (axis === PISTON_AXIS) stretching[cell] = perVolume * volume.stretching[cell];
    // Beside an open side, the one inner face stands for both.
    const isOpen = faces.some(({ surface, normal }) => !surface && normal[axis] !== 0);
    const isLoop = grid.neighbour(cell, sides[0]) === cell;
    for (const [end, side] of sides.entries())
      this.weights[side][cell] = isLoop ? 0.5 : shares[end] / ((isOpen ? 1 : 2) * (Math.max(...shares) || 1));
  }

  private findPistonTerms(cell: number, faces: readonly BoundaryFace[]): void {
    const { grid, weights, faceSweep } = this;
    const [low, high] = [lowSide(PISTON_AXIS), highSide(PISTON_AXIS)];
    const projected = (some: readonly BoundaryFace[]): number =>
      some.reduce((total, { area, normal }) => total + area.fixed * Math.abs(normal[PISTON_AXIS]), 0);
    const moving = projected(faces.filter(({ moves }) => moves));
    if (moving > 0)
      this.pistonWeight[cell] = ((1 - weights[low][cell] - weights[high][cell]) * moving) / projected(faces);
    // The walls sweep whatever growth of the cell its two faces do not account for.
    const behind = grid.neighbour(cell, low);
    const swept = this.volume.stretching[cell] - faceSweep[cell] + (behind < 0 ? 0 : faceSweep[behind]);
    const rounding = 1e-9 * (grid.volume(cell) / this.unit) * grid.cells[PISTON_AXIS];
    this.wallSweep[cell] = Math.abs(swept) > rounding ? swept : 0;
  }
}

/** The side whose outward normal is nearest to a direction. */
function nearestSide(direction: Point): Side {
  return maxIndex(SIDES, (side) => signOf(side) * direction[axisOf(side)]);
}
