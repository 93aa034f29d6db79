// What a picture shows of a mesh that may move.

import type { Case } from '../case/case.js';
import { strokeOf } from '../case/stroke.js';
import { CutCells } from '../mesh/cut-cells.js';
import { Grid } from '../mesh/grid.js';
import { boxShape, shifted, type Shape } from '../mesh/shapes.js';
import type { Snapshot } from '../run/snapshot.js';
import { reduce, resample, type Raster } from './figures/raster.js';

/** A picture has this many even columns for each of a moving mesh, whose own may differ widely. */
const FINER = 8;

/** The greatest x that the mesh reaches in a run. */
export function longestReach(input: Case): number {
  const { grid, piston, bodies, end } = input;
  if (!piston) return grid.bounds[0][1];
  const stroke = strokeOf(input, piston, new CutCells(grid, bodies));
  const widest = Math.max(...Array.from({ length: 257 }, (_, k) => stroke.at((k * end) / 256)));
  return grid.bounds[0][1] + (widest - 1) * stroke.mesh.length;
}

/** The mesh's own grid or, with a piston, one that ends at `reach`. */
export function viewOf({ grid, piston }: Case, reach: number): Grid {
  return piston
    ? new Grid([[grid.bounds[0][0], reach], grid.bounds[1]], grid.cells, grid.axisymmetric)
    : grid;
}

/** The bodies, with the piston where it stands. */
export function bodiesAt({ grid, bodies, piston, settings }: Case, { xEdges }: Snapshot): readonly Shape[] {
  if (!piston) return bodies;
  const [head, crown] = [xEdges[0], xEdges[xEdges.length - 1]];
  const [low, high] = grid.bounds[1];
  const moved = bodies.map((shape, k) =>
    k < settings.bodies.length ? shape : shifted(shape, crown - grid.bounds[0][1]),
  );
  const behind = 10 * Math.max(crown - head, grid.bounds[0][1] - head);
  return [...moved, boxShape([crown, crown + behind], [2 * low - high, 2 * high - low])];
}

/** A field across a view, with no side longer than `detail`. */
export function rasterOf(
  { grid, piston }: Case,
  snapshot: Snapshot,
  values: Float64Array,
  view: Grid,
  detail: number,
): Raster {
  const { open } = snapshot.fields;
  if (!piston || !grid.isActive(0)) return reduce(values, open, grid.cells, detail);
  return resample(
    values,
    open,
    snapshot.xEdges,
    view.bounds[0],
    Math.min(FINER * grid.cells[0], detail),
    detail,
  );
}
