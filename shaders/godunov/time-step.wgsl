// The limit on the step in a cut cell. Its twin is `timeStep` in src/schemes/godunov/cpu/step.ts.

// A node may be shallower than a cell behind its open faces, so the rate at which gas and sound leave it counts too.
fn nodeRate(cell: Cell, inverseWidths: Vec, areaRatios: array<f32, SIDES>) -> f32 {
  var outflow = 0.0;
  var inverseDepth = 0.0;
  for (var side = 0; side < SIDES; side++) { // unroll
    outflow += areaRatios[side] * max(f32(signOf(side)) * cell.u[axisOf(side)], 0);
    inverseDepth = max(inverseDepth, areaRatios[side]);
  }
  return max(crossingRate(cell.u, cell.c, inverseWidths), outflow + SHALLOW_SOUND * cell.c * inverseDepth);
}
