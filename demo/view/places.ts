// Where points lie among the cells.

import type { Geometry, Point } from 'covolume';
import { bisectRight } from 'd3-array';
import { isMirrored, type Camera } from './camera.js';

function cellAlong(edges: Float64Array, value: number): number {
  const isInside = value >= edges[0] && value <= edges[edges.length - 1];
  return isInside ? Math.min(bisectRight(edges, value) - 1, edges.length - 2) : -1;
}

/** A point in the mirror half is taken to the half that is computed. */
export function folded(geometry: Geometry, [x, y]: Point): Point {
  return [x, isMirrored(geometry) ? Math.abs(y) : y];
}

export function cellAt(geometry: Geometry, point: Point): number | undefined {
  const [x, y] = folded(geometry, point);
  const [i, j] = [cellAlong(geometry.xEdges, x), cellAlong(geometry.yEdges, y)];
  return i < 0 || j < 0 ? undefined : i + j * (geometry.xEdges.length - 1);
}

/** A position counted in cell centres, or -1 if it is off the mesh. */
function positionAlong(edges: Float64Array, value: number): number {
  const own = cellAlong(edges, value);
  if (own < 0) return -1;
  const centre = (k: number): number => (edges[k] + edges[k + 1]) / 2;
  const low = value < centre(own) ? own - 1 : own;
  return low < 0 || low === edges.length - 2
    ? own
    : low + (value - centre(low)) / (centre(low + 1) - centre(low));
}

/** For a canvas of some size that covers the camera's frame: see shaders/render/draw.wgsl. */
export function positionsOf(
  geometry: Geometry,
  camera: Camera,
  [width, height]: Point,
): Float32Array<ArrayBuffer> {
  const { frame } = camera;
  const [first, last] = [
    camera.toWorld([frame.left, frame.top]),
    camera.toWorld([frame.left + frame.width, frame.top + frame.height]),
  ];
  const positions = new Float32Array(2 * (width + height));
  for (let k = 0; k < width; k++)
    positions[2 * k] = positionAlong(geometry.xEdges, first[0] + ((k + 0.5) * (last[0] - first[0])) / width);
  for (let k = 0; k < height; k++) {
    const y = first[1] + ((k + 0.5) * (last[1] - first[1])) / height;
    const [, own] = folded(geometry, [0, y]);
    positions.set([positionAlong(geometry.yEdges, own), Number(own !== y)], 2 * (width + k));
  }
  return positions;
}
