// What bodies leave of a mesh. A scheme sees bodies only through this, so it does not matter what kind of shape cut the
// cells.

import type { Grid, Point } from '../grid.js';
import type { Side } from '../metrics.js';

/** A nearly flat part of a body's wetted surface, which lies in one cell. */
export interface WallPiece {
  /** The index of the body. */
  body: number;
  /** The cell of the gas that wets it. */
  cell: number;
  middle: Point;
  area: number;
  /** Its area times its normal, which points out of the body. */
  vector: Point;
  /** Whether it lies in a side of the mesh, with the body outside. That side's boundary condition then holds there. */
  isOnBoundary: boolean;
}

/** Where the open parts of cells and of their faces lie. Positions are in cells, from the middle of the cell. */
export interface Centroids {
  /** Of a cell's open volume. */
  ofVolume(cell: number): Point;
  /** Of its open area in the plane of the mesh. */
  ofSection(cell: number): Point;
  /** Of the open part of the face on one side. */
  ofFace(cell: number, side: Side): Point;
  /** How far the centroid of a whole cell in row j lies beyond its middle. It is zero unless the cell is a ring. */
  ringShift(j: number): number;
  /** The same for a shell of a spherical mesh, along x. */
  shellShift(i: number): number;
}

/** The open shares are the fractions f and A of the FLIC paper, section III. */
export interface CutGeometry {
  readonly grid: Grid;
  /** The open share of each cell's volume, which is 0 in a solid cell. */
  readonly open: Float64Array;
  /** The open share of the face on one side of a cell. */
  face(cell: number, side: Side): number;
  /** Whether a cell holds gas, and a body takes some of it or lies against it. */
  isCut(cell: number): boolean;
  /** A cell's open area in the plane of the mesh. */
  section(cell: number): number;
  readonly centroids: Centroids;
  /** The wetted surface of each body in turn. */
  readonly walls: readonly WallPiece[];
  /** Narrows a face to at most the given open share, for the cells on both sides. Only a merging rule calls this. */
  narrow(cell: number, side: Side, share: number): void;
}
