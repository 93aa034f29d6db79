// What gas can reach through the openings of cells.

import type { CutGeometry } from './geometry.js';

/** The cells that can be reached from one, by way of those that are `allowed`. */
export function reachFrom(cut: CutGeometry, start: number, allowed: (cell: number) => boolean): Set<number> {
  const reached = new Set([start]);
  for (const cell of reached)
    for (const { across } of cut.openings(cell)) if (across >= 0 && allowed(across)) reached.add(across);
  return reached;
}

/** Some cells, as the parts within which they are connected. */
export function connectedParts(cut: CutGeometry, cells: Iterable<number>): Set<number>[] {
  const left = new Set(cells);
  const parts: Set<number>[] = [];
  for (const first of left) {
    const part = reachFrom(cut, first, (cell) => left.has(cell));
    for (const cell of part) left.delete(cell);
    parts.push(part);
  }
  return parts;
}
