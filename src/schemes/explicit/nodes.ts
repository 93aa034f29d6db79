// The control volumes of the explicit schemes. A node is a cell that holds gas, or a group of merged cells with one state.
// Both engines pack these answers, which come from `CutGeometry` and `Metrics` alone.

import type { CutGeometry } from '../../mesh/cut/geometry.js';
import { limitedWallVector, openArea, openVolume } from '../../mesh/cut/walls.js';
import type { Point } from '../../mesh/grid.js';
import type { Side } from '../../mesh/metrics.js';

/** Each method takes any cell of a node. */
export class Nodes {
  private readonly groups = new Map<number, readonly number[]>();

  constructor(
    readonly cut: CutGeometry,
    groups: readonly (readonly number[])[],
  ) {
    for (const members of groups) for (const cell of members) this.groups.set(cell, members);
  }

  membersOf(cell: number): readonly number[] {
    return this.groups.get(cell) ?? [cell];
  }

  isMerged(cell: number): boolean {
    return this.groups.has(cell);
  }

  /** Whether a body cuts the node, or lies against it. */
  isCut(cell: number): boolean {
    return this.isMerged(cell) || this.cut.isCut(cell);
  }

  /** The open volume of the whole node. */
  volume(cell: number): number {
    return this.membersOf(cell).reduce((total, member) => total + openVolume(this.cut, member), 0);
  }

  /** The open area on one side of this cell. It is zero for a face within the node. */
  area(cell: number, side: Side): number {
    const isInner = this.groups.get(cell)?.includes(this.cut.grid.neighbour(cell, side));
    return isInner ? 0 : openArea(this.cut, cell, side);
  }

  /** The area of the wall in this cell times its normal, which points into the body. */
  wall(cell: number): Point {
    return limitedWallVector(this.cut, cell, this.membersOf(cell));
  }
}
