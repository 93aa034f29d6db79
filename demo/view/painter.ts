import type { Geometry } from 'covolume';
import type { Fields } from '../engine/runner.js';
import type { Quantity, Range } from './quantities.js';

/** What stands for a solid cell among the values. */
export const SOLID = Math.fround(3e38);
/** A pick gives a cell's eight fields, and then the quantity. */
export const PICKED = 9;
export const MOST_PICKS = 1024;
const LEVELS = 14;

export interface Measured {
  extremes: Range;
  picked: Float32Array;
}

export interface Picture {
  quantity: Quantity;
  range: Range;
  contours: boolean;
  /** In pixels of the canvas. */
  size: readonly [number, number];
  /** Two numbers for each column of pixels and then each row: see shaders/render/draw.wgsl. */
  positions: Float32Array<ArrayBuffer>;
}

/** Colours a canvas. */
export interface Painter {
  /** Works out a quantity in every cell, and keeps it for drawing. */
  measure(
    fields: Fields,
    geometry: Geometry,
    quantity: Quantity,
    picks: Uint32Array<ArrayBuffer>,
  ): Promise<Measured>;
  draw(picture: Picture): void;
  /** Waits until what was drawn is done. */
  settled(): Promise<void>;
  destroy(): void;
}

export function cellsOf({ xEdges, yEdges }: Geometry): [number, number] {
  return [xEdges.length - 1, yEdges.length - 1];
}

/** The centres of the columns, and then those of the rows. */
export function centresOf({ xEdges, yEdges }: Geometry): Float32Array<ArrayBuffer> {
  // They are measured from the first mesh line, so that single precision can tell them apart.
  const between = (edges: Float64Array): number[] =>
    Array.from(edges.subarray(1), (edge, k) => (edge + edges[k]) / 2 - edges[0]);
  return Float32Array.from([...between(xEdges), ...between(yEdges)]);
}

export function levelsOf({ quantity, contours }: Picture): number {
  return contours && quantity.kind !== 'schlieren' ? LEVELS : 0;
}
