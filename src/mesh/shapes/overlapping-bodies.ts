// Which bodies may cover part of another's outline.

import type { Point } from '../grid.js';
import { AXES } from '../metrics.js';
import { insideTest } from './polygon.js';
import { extentOf, type Shape } from './shapes.js';

/** A body with its bounding box. */
export interface BoxedBody {
  /** Its index among the bodies. */
  body: number;
  box: readonly Point[];
  contains: (point: Point) => boolean;
}

/** Whether a point lies inside a box, given as its range along each axis, or within a margin of it. */
export function isWithin([x, y]: Point, [xs, ys]: readonly Point[], margin = 0): boolean {
  return x > xs[0] - margin && x < xs[1] + margin && y > ys[0] - margin && y < ys[1] + margin;
}

/** For each body, the others whose bounding boxes come within a margin of its own. */
export function overlappingBodies(bodies: readonly Shape[], margin: number): BoxedBody[][] {
  const all = bodies.map((shape, body): BoxedBody => {
    const box = AXES.map((axis) => extentOf(shape, axis));
    let test: BoxedBody['contains'] | undefined;
    return { body, box, contains: (point) => isWithin(point, box) && (test ??= insideTest(shape))(point) };
  });
  const meet = (a: Point, b: Point): boolean => a[0] <= b[1] + margin && b[0] <= a[1] + margin;
  return all.map(({ body, box }) =>
    all.filter((other) => other.body !== body && meet(box[0], other.box[0]) && meet(box[1], other.box[1])),
  );
}
