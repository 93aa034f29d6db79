import { SIDES } from '../../mesh/metrics.js';
import type { Chamber } from './chamber.js';

/** A cell of the smallest body of gas, if walls part the gas into several. */
export function disconnectedRegion(chamber: Chamber): number | undefined {
  const seen = new Uint8Array(chamber.grid.count);
  const regions: { first: number; size: number }[] = [];
  for (let first = 0; first < seen.length; first++) {
    if (seen[first] || !chamber.holdsGas(first)) continue;
    const region = [first];
    seen[first] = 1;
    for (const cell of region) {
      for (const side of SIDES) {
        const other = chamber.neighbour(cell, side);
        if (seen[other] || chamber.faceArea(cell, side) === 0) continue;
        seen[other] = 1;
        region.push(other);
      }
    }
    regions.push({ first, size: region.length });
  }
  return regions.length > 1 ? regions.sort((a, b) => a.size - b.size)[0].first : undefined;
}
