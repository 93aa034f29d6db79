// Which rows of an earlier run give their gas to a cell of the new mesh. Near a thin wall, two cells may overlap although
// the wall parts their gas.

import type { EarlierRun } from '../case/resolve/initial/earlier-run.js';
import { CutCells } from '../mesh/cut/cut-cells.js';
import type { CutGeometry } from '../mesh/cut/geometry.js';
import { boxOverlap } from '../mesh/cut/overlap.js';
import { reachFrom } from '../mesh/cut/reach.js';
import { AXES } from '../mesh/metrics.js';

/** Shares of a cell that differ by less than this are of the same piece. */
const SAME_SHARE = 1e-8;

export function rowsOf({ rows, divided }: EarlierRun, old: number): readonly number[] {
  return divided.get(old) ?? (rows[old] < 0 ? [] : [rows[old]]);
}

/**
 * Gives those rows of an old cell whose gas a new cell can reach. A run does not say where in a cell its gas lay, so the
 * old mesh is cut again by this case's bodies. Where that gives other pieces than the run has, all its rows count.
 */
export function reachableRows(
  run: EarlierRun,
  cut: CutGeometry,
): (cell: number, old: number) => readonly number[] {
  const { grid } = cut;
  const isAlike =
    !run.grid.spherical && AXES.every((axis) => grid.isActive(axis) === run.grid.isActive(axis));
  if (cut.solids.length === 0 || !isAlike) return (_cell, old) => rowsOf(run, old);
  const before = new CutCells(run.grid, cut.solids);
  const overlap = boxOverlap(grid, run.grid);
  const reached = new Map<number, Set<number>[] | undefined>();

  /** For each of an old cell's rows, the new cells that its gas reaches within that cell. */
  const reachOf = (old: number): Set<number>[] | undefined => {
    const [pieces, rows] = [before.divided.get(old) ?? [old], rowsOf(run, old)];
    const isSame = (piece: number, k: number): boolean =>
      Math.abs(before.open[piece] - run.fields.open[rows[k]]) < SAME_SHARE;
    if (pieces.length !== rows.length || !pieces.every(isSame)) return undefined;
    const homes = new Set<number>();
    overlap(old, (home) => homes.add(home));
    return pieces.map((piece) => {
      const point = before.pointIn(piece);
      return reachFrom(cut, cut.pieceAt(grid.cellAt(point), point), (cell) => homes.has(cut.home(cell)));
    });
  };

  return (cell, old) => {
    const rows = rowsOf(run, old);
    if (!before.isCut(old) && !cut.isCut(cell)) return rows;
    if (!reached.has(old)) reached.set(old, reachOf(old));
    return rows.filter((_, k) => reached.get(old)?.[k].has(cell) ?? true);
  };
}
