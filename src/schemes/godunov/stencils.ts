// The geometry that second order needs, for both engines. A node is a cell, or a group of merged cells. Its average
// belongs to its centroid, and lengths are in cells.

import { openArea, openVolume, wallVector } from '../../mesh/cut/walls.js';
import type { Point } from '../../mesh/grid.js';
import { AXES, SIDES } from '../../mesh/metrics.js';
import type { Problem } from '../../problem/problem.js';
import { tamed } from './fit.js';

/** Neighbours that span one direction this much less than the other say nothing of the slope along it. */
const LEAST_SPAN = 0.02;
/**
 * The share of a shell's faces that limits the step. The ball at the centre is a third of a cell deep, but its
 * deeper neighbour steadies it: noise grows at a Courant number of 0.8 there, and this keeps that below 0.6.
 */
const SHELL_OUTLET = 0.6;

/** One neighbour in a least-squares fit: see `Link` in band-layouts.wgsl. */
export interface Link {
  /** The cell, or -1 - side for the node's own image in a side of the mesh. */
  cell: number;
  offset: Point;
  weight: Point;
}

/** What a node's profile needs: see `Patch` in band-layouts.wgsl. */
export interface Stencil {
  /** A regular cell takes its slopes from the four beside it, and has no links. */
  isRegular: boolean;
  links: Link[];
  extent: Point;
  spread: Point;
  mean: number;
}

const sum = (a: Point, b: Point): Point => [a[0] + b[0], a[1] + b[1]];
const times = (weight: number, [x, y]: Point): Point => [weight * x, weight * y];
const less = (a: Point, b: Point): Point => sum(a, times(-1, b));
const dot = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1];
const normalOf = (side: number): Point => (side < 2 ? [2 * side - 1, 0] : [0, 2 * side - 5]);

/** Weights of one over the distance squared. */
function fitted(neighbours: Omit<Link, 'weight'>[]): Link[] {
  const pulls = neighbours.map(({ offset }) => times(1 / Math.max(dot(offset, offset), 0.01), offset));
  const moment = (a: number, b: number): number =>
    neighbours.reduce((total, { offset }, k) => total + pulls[k][a] * offset[b], 0);
  const [xx, xy, yy] = [moment(0, 0), moment(0, 1), moment(1, 1)];
  const [determinant, traceSquared] = [xx * yy - xy * xy, Math.max((xx + yy) ** 2, 1e-12)];
  const [a, b, d] =
    determinant > LEAST_SPAN * traceSquared
      ? [yy, -xy, xx].map((part) => part / determinant)
      : [xx, xy, yy].map((part) => part / traceSquared);
  return neighbours.map((link, k) => ({ ...link, weight: [dot([a, b], pulls[k]), dot([b, d], pulls[k])] }));
}

export class Stencils {
  private readonly groups = new Map<number, number[]>();

  constructor(private readonly problem: Problem) {
    for (const members of problem.groups) for (const cell of members) this.groups.set(cell, members);
  }

  membersOf(cell: number): number[] {
    return this.groups.get(cell) ?? [cell];
  }

  /** Whether a body cuts a cell's node, or lies against it. */
  isCut(cell: number): boolean {
    return this.groups.has(cell) || this.problem.cut.isCut(cell);
  }

  /** Whether a cell's node may be shallower than a cell behind its faces, as the shells near a centre are. */
  isShallow(cell: number): boolean {
    return this.problem.grid.spherical || this.isCut(cell);
  }

  /** The side of a single cell that is the axis or the centre, if it has one: see `poleDrag` in hllc.wgsl. */
  poleOf(cell: number): number | undefined {
    const { grid, cut } = this.problem;
    const axis = grid.spherical ? 0 : 1;
    const isAtZero =
      (grid.spherical || grid.axisymmetric) && grid.isActive(axis) && grid.bounds[axis][0] === 0;
    const touches = grid.indices(cell)[axis] === 0 && cut.face(cell, 2 * axis) > 0;
    return isAtZero && touches && !this.groups.has(cell) ? 2 * axis : undefined;
  }

  /** Of a whole cell in row j, among whole cells. Its twin is shaders/godunov/rings.wgsl. */
  ofRow(j: number): Stencil {
    const shift = this.shiftOf(j);
    const radius = 1 / (12 * shift);
    const [below, above] = [j > 0 ? this.shiftOf(j - 1) : -shift, 1 / (12 * (radius + 1))];
    return {
      isRegular: true,
      links: [],
      extent: [0.5, 0.5 + shift],
      spread: [0, 1 / (radius + shift)],
      mean: 1 / (2 + above - below),
    };
  }

  /** Of the node that a cell belongs to. */
  of(cell: number): Stencil {
    const { grid, cut } = this.problem;
    const members = this.membersOf(cell);
    const row = this.ofRow(grid.indices(cell)[1]);
    if (grid.spherical) return { ...row, ...this.ofShell(cell) };
    const spread = this.isCut(cell) ? this.spreadOf(members) : row.spread;
    const beside = this.openSides(cell).map((side) => grid.neighbour(cell, side));
    const isRegular =
      !this.isOdd(cell) && beside.every((other) => other < 0 || !this.isOdd(other) || this.isWhole(other));
    if (isRegular) return { ...row, spread };
    const points = members.flatMap((member) => [
      ...this.openSides(member).map((side) => this.faceOffset(member, side)),
      ...(cut.isCut(member) ? [this.wallOffset(member)] : []),
    ]);
    const extent = Math.max(...points.map(([x, y]) => Math.abs(x) + Math.abs(y)));
    return {
      ...row,
      isRegular,
      links: tamed(this.problem, members, fitted(this.neighboursOf(members)), points),
      extent: [extent, extent],
      spread,
    };
  }

  /** The middle of the open part of a face, from the centroid of the cell's node. */
  faceOffset(cell: number, side: number): Point {
    return less(this.active(this.problem.cut.centroids.ofFace(cell, side)), this.centroidFrom(cell));
  }

  /**
   * The middle of the wall in a cell, from the centroid of its node. By the divergence theorem, the wall's moments
   * are what the open faces leave of the volume's.
   */
  wallOffset(cell: number): Point {
    const { grid, cut } = this.problem;
    const wall = wallVector(cut, cell);
    const size = dot(wall, wall);
    const volume = openVolume(cut, cell);
    if (size * Math.max(...grid.spacing) ** 2 < 1e-12 * volume ** 2) return [0, 0];
    let moment: Point = [(volume * wall[0]) / grid.spacing[0], (volume * wall[1]) / grid.spacing[1]];
    if (grid.axisymmetric)
      moment = sum(moment, times(2 * Math.PI * cut.section(cell) * wall[1], cut.centroids.ofSection(cell)));
    for (const side of SIDES) {
      const area = openArea(cut, cell, side) * dot(normalOf(side), wall);
      moment = less(moment, times(area, cut.centroids.ofFace(cell, side)));
    }
    const [x, y] = moment.map((part) => Math.min(Math.max(part / size, -0.5), 0.5));
    return less(this.active([x, y]), this.centroidFrom(cell));
  }

  /** For each side, the open area of a shallow node over its volume. */
  outlets(cell: number): number[] {
    const { grid, cut } = this.problem;
    const members = this.isShallow(cell) ? this.membersOf(cell) : [];
    const volume = this.volumeOf(this.membersOf(cell)) / (grid.spherical ? SHELL_OUTLET : 1);
    return SIDES.map((side) =>
      members
        .filter((member) => !members.includes(grid.neighbour(member, side)))
        .reduce((total, member) => total + openArea(cut, member, side) / volume, 0),
    );
  }

  /** A shell's average belongs to its centroid, and the area of its flow grows as the radius squared. */
  private ofShell(cell: number): Pick<Stencil, 'extent' | 'spread'> {
    const { grid, cut } = this.problem;
    const shift = cut.centroids.shellShift(cell);
    return { extent: [0.5 + shift, 0.5], spread: [2 / (grid.centre(0, cell) / grid.spacing[0] + shift), 0] };
  }

  /** Whether a cell cannot take regular slopes itself. Along a duct only the ends and the merged cells are so. */
  private isOdd(cell: number): boolean {
    const { grid } = this.problem;
    if (!grid.isOneDimensional) return this.isCut(cell);
    return this.groups.has(cell) || this.openSides(cell).length < 2;
  }

  /** Whether its average lies where a regular cell's would. */
  private isWhole(cell: number): boolean {
    return this.problem.cut.open[cell] === 1 && !this.groups.has(cell);
  }

  private openSides(cell: number): number[] {
    const { grid, cut } = this.problem;
    return SIDES.filter((side) => grid.isActive(side < 2 ? 0 : 1) && cut.face(cell, side) > 0);
  }

  private shiftOf(j: number): number {
    return this.active([0, this.problem.cut.centroids.ringShift(j)])[1];
  }

  private active([x, y]: Point): Point {
    const { grid } = this.problem;
    return [grid.isActive(0) ? x : 0, grid.isActive(1) ? y : 0];
  }

  private volumeOf(members: number[]): number {
    return members.reduce((total, cell) => total + openVolume(this.problem.cut, cell), 0);
  }

  /** From the middle of one cell to that of another, the short way round. */
  private between(from: number, to: number): Point {
    const { grid } = this.problem;
    const [start, end] = [grid.indices(from), grid.indices(to)];
    const [x, y] = AXES.map((axis) => {
      const [way, length] = [end[axis] - start[axis], grid.cells[axis]];
      return grid.periodic[axis] && Math.abs(way) > length / 2 ? way - Math.sign(way) * length : way;
    });
    return [x, y];
  }

  /** The centroid of a cell's node, from the middle of that cell. */
  private centroidFrom(cell: number): Point {
    const { grid, cut } = this.problem;
    if (grid.spherical) return cut.centroids.ofVolume(cell);
    if (!this.isOdd(cell)) return [0, this.shiftOf(grid.indices(cell)[1])];
    const members = this.membersOf(cell);
    const moments = members.map((member) =>
      times(openVolume(cut, member), sum(this.between(cell, member), cut.centroids.ofVolume(member))),
    );
    return this.active(times(1 / this.volumeOf(members), moments.reduce(sum)));
  }

  private spreadOf(members: number[]): Point {
    const { grid } = this.problem;
    const [cell] = members;
    if (grid.isOneDimensional) {
      const [west, east, south, north] = this.outlets(cell);
      const along = (low: number, high: number): number => (low > 0 && high > 0 ? high - low : 0);
      return [along(west, east) * grid.spacing[0], along(south, north) * grid.spacing[1]];
    }
    const radius = grid.centreOf(cell)[1] / grid.spacing[1] + this.centroidFrom(cell)[1];
    return [0, grid.axisymmetric ? 1 / radius : 0];
  }

  /** The nodes that gas can reach through one face, or through two at a right angle. */
  private neighboursOf(members: number[]): Omit<Link, 'weight'>[] {
    const { grid } = this.problem;
    const found = new Map<string, Omit<Link, 'weight'>>();
    const note = (cell: number, offset: Point): void => {
      const key = `${cell} ${offset.map((part) => Math.round(1e6 * part) + 0).join()}`;
      if (!members.includes(cell)) found.set(key, { cell, offset });
    };
    for (const member of members) {
      const home = this.centroidFrom(member);
      const visit = (cell: number, way: Point): void => {
        note(this.membersOf(cell)[0], less(sum(way, this.centroidFrom(cell)), home));
      };
      for (const side of this.openSides(member)) {
        const [next, normal] = [grid.neighbour(member, side), normalOf(side)];
        if (next < 0) {
          note(-1 - side, times(1 - 2 * dot(home, normal), normal));
          continue;
        }
        visit(next, normal);
        for (const turn of this.openSides(next)) {
          const corner = grid.neighbour(next, turn);
          if (turn >> 1 !== side >> 1 && corner >= 0) visit(corner, sum(normal, normalOf(turn)));
        }
      }
    }
    return [...found.values()];
  }
}
