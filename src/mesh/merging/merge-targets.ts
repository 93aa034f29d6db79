// Small cells, for the implicit scheme. They would set the number of its subcycles, so each gives its volume to a
// neighbour and takes that one's state. Unlike an explicit scheme's group, it has no faces of its own.

import type { CutGeometry } from '../cut/geometry.js';
import { SIDES } from '../metrics.js';

/** A cell is small if it is less deep than this, in cells, behind its widest face. */
const LEAST_DEPTH = 0.3;

/** For each cell, the one that stands for it: itself, unless it is small. */
export function mergeTargets(cut: CutGeometry): Uint32Array {
  const { grid, open } = cut;
  const way = (cell: number, side: number): number =>
    grid.isActive(side < 2 ? 0 : 1) && grid.neighbour(cell, side) >= 0 ? cut.face(cell, side) : 0;
  const isSmall = (cell: number): boolean =>
    open[cell] < LEAST_DEPTH && SIDES.some((side) => open[cell] < LEAST_DEPTH * way(cell, side));
  /** Whether the cells beside it lie along the same wall. If not, it may be the only way into a crevice. */
  const canJoin = (cell: number, side: number): boolean =>
    way(cell, side) > 0 &&
    !isSmall(grid.neighbour(cell, side)) &&
    SIDES.every(
      (other) =>
        other === side ||
        way(cell, other) === 0 ||
        (other >> 1 !== side >> 1 && way(grid.neighbour(cell, other), side) > 0),
    );
  return Uint32Array.from(open, (share, cell) => {
    if (share === 0 || !isSmall(cell)) return cell;
    const sides = SIDES.filter((side) => canJoin(cell, side)).sort((a, b) => way(cell, b) - way(cell, a));
    return sides.length > 0 ? grid.neighbour(cell, sides[0]) : cell;
  });
}

/** Each host that has guests, followed by them. */
export function groupsOf(hosts: Uint32Array): number[][] {
  const groups = new Map<number, number[]>();
  for (const [cell, host] of hosts.entries()) {
    if (host !== cell) groups.set(host, [...(groups.get(host) ?? [host]), cell]);
  }
  return [...groups.values()];
}
