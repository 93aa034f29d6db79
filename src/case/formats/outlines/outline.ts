import type { Point } from '../../../mesh/grid.js';

/** The points of a body's outline, in the order in which they were written. */
export interface Outline {
  /** In metres. */
  points: readonly Point[];
  /** Where a point was written, as in "line 12". */
  nameOf: (k: number) => string;
  /** The message goes on from "the outline", and may be about one point. */
  refuse: (message: string, k?: number) => Error;
}
