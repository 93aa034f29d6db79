import { AXES, Grid } from '../mesh/grid.js';
import type { Locator } from './errors.js';
import type { Settings } from './schema.js';

/** Builds the grid, and fills the default height of one row into `settings`. */
export function readGrid({ mesh, geometry, boundaries }: Settings, at: Locator): Grid {
  const axisymmetric = geometry === 'axisymmetric';
  if (!mesh.y && (axisymmetric || mesh.cells[1] > 1))
    throw at.error(['mesh', 'y'], 'is missing. Add it, as in "y: [0, 1]".');
  const bounds = [mesh.x, (mesh.y ??= [0, 1])] as const;
  if (axisymmetric && bounds[1][0] < 0)
    throw at.error(['mesh', 'y'], 'is a radius, and cannot be negative. Start it at 0.');
  for (const axis of AXES) {
    const [low, high] = bounds[axis];
    if ((high - low) / mesh.cells[axis] < Math.max(1e-9 * Math.abs(low), 1e-9 * Math.abs(high), 1e-15)) {
      throw at.error(
        ['mesh', 'xy'[axis]],
        'gives cells too thin to tell apart at these coordinates. Widen it, or move it nearer to 0.',
      );
    }
  }
  return new Grid(bounds, mesh.cells, axisymmetric, [
    boundaries.xMin === 'periodic',
    boundaries.yMin === 'periodic',
  ]);
}
