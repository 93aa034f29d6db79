import type { Grid, Point } from '../grid.js';
import type { Shape } from '../shapes/shapes.js';
import { forWholeRows, piecesOf, scanColumns } from './scanline.js';

/** The layer given to gas that no layer covers. */
export const BARE = -1;
const SOLID = -2;

/**
 * Lays shapes over one another in order, with bodies on top, and calls `visit` with the share of a cell's
 * whole volume in which each layer shows. It may call more than once for the same cell and layer. With `reach`,
 * it may leave out the columns beyond that range of x.
 */
export function paint(
  grid: Grid,
  layers: readonly Shape[],
  bodies: readonly Shape[],
  visit: (cell: number, layer: number, share: number) => void,
  reach?: Point,
): void {
  const labelOf = (top: number): number => (top < layers.length ? top : SOLID);
  for (const blocks of scanColumns(grid, [...layers, ...bodies], labelOf, reach)) {
    for (const block of blocks) {
      const visitRow = (j: number, layer: number, share = 1): void => {
        if (layer !== SOLID) visit(block.i + j * grid.cells[0], layer, share);
      };
      forWholeRows(grid, block, visitRow);
      for (const strip of block.strips)
        for (const { j, label, share } of piecesOf(grid, strip, block.cutRows)) visitRow(j, label, share);
    }
  }
}
