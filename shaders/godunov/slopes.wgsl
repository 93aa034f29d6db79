// Step 1 of MUSCL-Hancock: a cell's limited slopes. Its twin is src/schemes/godunov/cpu/profiles.ts.
// Lengths are in cells.

struct Slopes {
  along: array<Primitive, DIM>,
  // These are not limited, and span two cells along each axis: the fall in the normal velocity, and the rise in pressure.
  compression: Vec,
  pressureRise: Vec,
}

// The monotonised central limiter (van Leer, J. Comput. Phys. 23, 1977; LeVeque, Finite Volume Methods for Hyperbolic
// Problems, eq. 6.29), of the differences to the neighbours below and above:
//
//   minmod((below + above) / span, 2 below, 2 above)
//
// The span is the distance between the two neighbours' centroids.
fn limited(below: f32, above: f32, inverseSpan: f32) -> f32 {
  return clamp(inverseSpan * (below + above), 2 * min(max(below, above), 0), 2 * max(min(below, above), 0));
}

// The slope along x, limited in the characteristic variables: the sound waves dp + rho c du and dp - rho c du, the shear
// wave, and the part of each density's change that sound does not account for.
fn characteristicSlope(low: Primitive, own: Primitive, high: Primitive, c: f32, inverseSpan: f32) -> Primitive {
  let below = minus(own, low);
  let above = minus(high, own);
  let impedance = densityOf(own) * c;
  let admittance = 1 / impedance;
  let forwards = limited(below.p + impedance * below.u.x, above.p + impedance * above.u.x, inverseSpan);
  let backwards = limited(below.p - impedance * below.u.x, above.p - impedance * above.u.x, inverseSpan);
  var slope = own;
  slope.p = 0.5 * (forwards + backwards);
  slope.u.x = 0.5 * admittance * (forwards - backwards);
  for (var tangent = 1; tangent < DIM; tangent++) { // unroll
    slope.u[tangent] = limited(below.u[tangent], above.u[tangent], inverseSpan);
  }
  for (var n = 0; n < DENSITIES; n++) { // unroll
    let perPressure = isentropicGrowth(own, n) * admittance * (1 / c);
    let restBelow = below.partialDensities[n] - perPressure * below.p;
    let restAbove = above.partialDensities[n] - perPressure * above.p;
    slope.partialDensities[n] = limited(restBelow, restAbove, inverseSpan) + perPressure * slope.p;
  }
  return slope;
}

// For a whole cell among whole cells.
//
//            high[1]
//   low[0]     own     high[0]
//             low[1]
fn regularSlopes(low: array<Primitive, DIM>, own: Primitive, high: array<Primitive, DIM>, c: f32, inverseSpan: Vec) -> Slopes {
  var slopes: Slopes;
  for (var axis = 0; axis < DIM; axis++) { // unroll
    let slope = characteristicSlope(rotated(low[axis], axis), rotated(own, axis), rotated(high[axis], axis), c, inverseSpan[axis]);
    slopes.along[axis] = rotated(slope, axis);
    slopes.compression[axis] = low[axis].u[axis] - high[axis].u[axis];
    slopes.pressureRise[axis] = high[axis].p - low[axis].p;
  }
  return slopes;
}
