// The implicit scheme's rule for small cells. They would set the number of its subcycles, so each gives its volume to a
// neighbour, its merge target, and takes that one's state. Unlike a member of an explicit scheme's group, it keeps no
// faces of its own.

import type { CutGeometry } from '../cut/geometry.js';
import { axisOf, SIDES, type Side } from '../metrics.js';

/** A cell is small if it is less deep than this, in cells, behind its widest face. */
const LEAST_DEPTH = 0.3;

/** Returns each merge target, followed by the small cells that it takes in. */
export function mergeIntoTargets(cut: CutGeometry): number[][] {
  const { grid, open } = cut;
  /** The open share of a face that leads to another cell. */
  const passage = (cell: number, side: Side): number =>
    grid.isActive(axisOf(side)) && grid.neighbour(cell, side) >= 0 ? cut.face(cell, side) : 0;
  const isSmall = (cell: number): boolean =>
    open[cell] < LEAST_DEPTH && SIDES.some((side) => open[cell] < LEAST_DEPTH * passage(cell, side));
  /** The cells beside it must lie along the same wall. If they do not, it may be the only way into a crevice. */
  const canJoin = (cell: number, side: Side): boolean =>
    passage(cell, side) > 0 &&
    !isSmall(grid.neighbour(cell, side)) &&
    SIDES.every(
      (other) =>
        other === side ||
        passage(cell, other) === 0 ||
        (axisOf(other) !== axisOf(side) && passage(grid.neighbour(cell, other), side) > 0),
    );
  const groups = new Map<number, number[]>();
  for (let cell = 0; cell < grid.count; cell++) {
    if (open[cell] === 0 || !isSmall(cell)) continue;
    const sides = SIDES.filter((side) => canJoin(cell, side));
    const widest = sides.sort((a, b) => passage(cell, b) - passage(cell, a)).at(0);
    if (widest === undefined) continue;
    const target = grid.neighbour(cell, widest);
    groups.set(target, [...(groups.get(target) ?? [target]), cell]);
  }
  return [...groups.values()];
}

/** For each cell, the one whose state it has: itself, or the first of its group. */
export function mergeTargetsOf(groups: readonly number[][], cells: number): Uint32Array {
  const targets = new Uint32Array(cells).map((_, cell) => cell);
  for (const members of groups) for (const cell of members) targets[cell] = members[0];
  return targets;
}
