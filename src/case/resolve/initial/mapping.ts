// Where the last state of an earlier run goes on this mesh.

import type { Grid, Point } from '../../../mesh/grid.js';
import type { Shape } from '../../../mesh/shapes/shapes.js';
import type { Locator, Path } from '../../errors.js';
import type { EarlierRun } from './earlier-run.js';

export interface Mapping {
  run: EarlierRun;
  shape: Shape;
  /** Where on the axis the centre of a spherical run goes; undefined if the two meshes have the same axes. */
  center: number | undefined;
  /** How many of the layers lie beneath it. */
  after: number;
  path: Path;
}

function geometryOf({ spherical, axisymmetric }: Grid): string {
  return spherical ? 'spherical' : axisymmetric ? 'axisymmetric' : 'planar';
}

/** Checks that a run suits a mesh, and gives the `center` of its mapping. */
export function placeRun(
  { grid: old }: EarlierRun,
  center: Point | undefined,
  grid: Grid,
  path: Path,
  at: Locator,
): number | undefined {
  const [before, now] = [geometryOf(old), geometryOf(grid)];
  if (old.spherical && grid.axisymmetric) {
    if (center?.[1])
      throw at.error([...path, 'center'], 'lies off the axis, where a ball would be a ring. Make its y 0.');
    return center?.[0] ?? 0;
  }
  const isTube = old.cells[1] === 1 && !old.spherical && !grid.spherical;
  if (before !== now && !isTube)
    throw at.error(
      [...path, 'from'],
      `that run is ${before} and this mesh is ${now}, so no mapping keeps its mass. Set geometry to ${old.spherical ? 'axisymmetric or spherical' : before}.`,
    );
  if (center?.some(Boolean))
    throw at.error(
      [...path, 'center'],
      'only places a spherical run on an axisymmetric mesh; any other keeps its coordinates. Remove it.',
    );
  return undefined;
}
