import { AXES, Grid, type Point } from '../mesh/grid.js';
import { boxShape, extentOf, type Shape } from '../mesh/shapes.js';
import type { Locator, Path } from './errors.js';
import type { Settings, ShapeSettings } from './schema.js';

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

function isFlat(polygon: readonly Point[]): boolean {
  const [[x0, y0]] = polygon;
  const [x1, y1] = polygon.find(([x, y]) => x !== x0 || y !== y0) ?? [x0, y0];
  return polygon.every(([x, y]) => (x1 - x0) * (y - y0) === (y1 - y0) * (x - x0));
}

/** The one shape of an entry of `initial` or `bodies`, if it has any. */
export function readShape(
  { box, circle, polygon }: ShapeSettings,
  grid: Grid,
  path: Path,
  at: Locator,
): Shape | undefined {
  const shapes: Shape[] = [];
  if (box) shapes.push(boxShape(box.x ?? grid.bounds[0], box.y ?? grid.bounds[1]));
  if (circle) shapes.push({ circle });
  if (polygon) shapes.push({ polygon });
  if (shapes.length > 1)
    throw at.error(path, 'has more than one shape. Give each an entry of its own, starting with "-".');
  if (polygon && isFlat(polygon))
    throw at.error([...path, 'polygon'], 'has no area, as its corners lie on one line. Check them.');
  const shape = shapes.at(0);
  const misses = (axis: number): boolean => {
    const [low, high] = shape ? extentOf(shape, axis) : grid.bounds[axis];
    return high <= grid.bounds[axis][0] || low >= grid.bounds[axis][1];
  };
  if (AXES.some(misses)) at.warn(path, 'lies outside the mesh, and has no effect. Check its units.');
  return shape;
}
