import type { Grid } from './grid.js';
import type { Shape } from './shapes.js';
import { forWholeRows, piecesOf, sweep } from './sweep.js';

/** The layer given to gas that no layer covers. */
export const BARE = -1;
const SOLID = -2;

/**
 * Lays shapes over one another in order, with bodies on top, and calls `visit` with the share of a cell's
 * whole volume in which each layer shows. It may call more than once for the same cell and layer.
 */
export function paint(
  grid: Grid,
  layers: readonly Shape[],
  bodies: readonly Shape[],
  visit: (cell: number, layer: number, share: number) => void,
): void {
  for (const column of sweep(grid, [...layers, ...bodies], (top) => (top < layers.length ? top : SOLID))) {
    const show = (j: number, layer: number, share = 1): void => {
      if (layer !== SOLID) visit(column.i + j * grid.cells[0], layer, share);
    };
    forWholeRows(grid, column, show);
    for (const strip of column.strips) {
      for (const { j, label, share } of piecesOf(grid, strip, column.cutRows)) show(j, label, share);
    }
  }
}
