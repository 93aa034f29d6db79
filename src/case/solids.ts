import { AXES, type Grid, type Point } from '../mesh/grid.js';
import { boxShape, extentOf, type Shape } from '../mesh/shapes.js';
import type { Locator, Path } from './errors.js';
import type { Settings, ShapeSettings } from './schema.js';

import type { ReadFile } from './text.js';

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

/** The fixed bodies, and then the piston's. */
export function readSolids(settings: Settings, grid: Grid, at: Locator, _readFile?: ReadFile): Shape[] {
  const solids = (entries: readonly ShapeSettings[], path: Path): Shape[] =>
    entries.map((entry, k) => {
      const shape = readShape(entry, grid, [...path, k], at);
      if (!shape) throw at.error([...path, k], 'has no shape. Add a box, a circle or a polygon.');
      return shape;
    });
  return [
    ...solids(settings.bodies, ['bodies']),
    ...solids(settings.piston?.shape ?? [], ['piston', 'shape']),
  ];
}
