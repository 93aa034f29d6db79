// The one scale that all the frames of a film share.

import { quantile } from 'd3-array';
import type { Point } from '../../mesh/grid.js';
import { rangeOf } from '../figures/raster.js';

/** An early frame is left off the scale if it would widen it by more than this factor. */
const MOST_WIDENING = 2;
/** Later frames that span less than this share of their values are calm, and do not set the scale. */
const CALM = 0.1;
/** The scale is logarithmic if its top is this many times the value that most of the gas has. */
const MOST_CONTRAST = 20;

/** A charge starts hundreds of times as dense as its wave will be. So the first third of the frames may go off the scale. */
export function filmRange(frames: readonly Float64Array[]): Point {
  const ranges = frames.map((values) => rangeOf([values]));
  const from = (first: number): Point => rangeOf(ranges.slice(first).filter(([low, high]) => low <= high));
  const span = ([low, high]: Point): number => high - low;
  const settled = Math.min(Math.ceil(frames.length / 3), frames.length - 1);
  const later = from(settled);
  const widest = MOST_WIDENING * Math.max(span(later), CALM * Math.max(...later.map(Math.abs)));
  let first = 0;
  while (first < settled && span(from(first)) > widest) first++;
  // If all that is left is calm, the start is all that there is to see.
  while (first > 0 && span(from(first)) < 0.01 * widest) first--;
  return from(first);
}

/**
 * For a density. Where a tank stays far denser than the gas that its wave runs through, this is the range of a logarithmic
 * scale that shows both.
 */
export function logarithmicRange(frames: readonly Float64Array[], [low, high]: Point): Point | undefined {
  const usual = quantile(frames[0], 0.25) ?? high;
  return high > MOST_CONTRAST * usual ? [Math.log10(Math.max(low, usual / 3)), Math.log10(high)] : undefined;
}
