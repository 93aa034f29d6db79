// Vectors for setting up a run. They allocate, so no step uses them.

import type { Point } from '../../mesh/grid.js';
import { axisOf, signOf, type Axis, type Side } from '../../mesh/metrics.js';

export const byAxis = (component: (axis: Axis) => number): Point => [component(0), component(1)];

export const ZERO = byAxis(() => 0);

export const plus = (a: Point, b: Point): Point => byAxis((axis) => a[axis] + b[axis]);
export const minus = (a: Point, b: Point): Point => byAxis((axis) => a[axis] - b[axis]);
export const times = (weight: number, a: Point): Point => byAxis((axis) => weight * a[axis]);
export const dot = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1];

export const outwardNormal = (side: Side): Point =>
  byAxis((axis) => (axis === axisOf(side) ? signOf(side) : 0));
