// Step 2 of MUSCL-Hancock: a cell's state half a step on, and the states at its faces (Toro, Riemann Solvers and
// Numerical Methods for Fluid Dynamics, 3rd edition, section 14.4). Its twin is src/schemes/godunov/cpu/profiles.ts.

// The gas on one side of a face.
struct Face {
  gas: Primitive,
  c: f32,
  // How surely a shock crosses the cell along the face.
  shock: f32,
  damping: f32,
}

// How far a change moves the density, the velocity and the pressure.
struct Deviation {
  rho: f32,
  u: Vec,
  p: f32,
}

fn deviationOf(change: Primitive, weight: f32) -> Deviation {
  return Deviation(weight * abs(densityOf(change)), weight * abs(change.u), weight * abs(change.p));
}

// The half step, from the Euler equations in primitive form:
//
//   du/dt = -(u . grad) u - grad p / rho
//   dp/dt = -(u . grad) p - rho c^2 div u
//   dm/dt = -(u . grad) m - m div u          for a partial density m; for rho e the last term has rho e + p
fn predict(own: Primitive, c: f32, slopes: Slopes, shape: NodeShape, inverseWidths: Vec) -> Profile {
  let rho = densityOf(own);
  let bulkModulus = rho * c * c;
  let half = 0.5 * step.dt * inverseWidths;
  let drift = half * own.u;
  var stretching: Vec;
  for (var axis = 0; axis < DIM; axis++) { // unroll
    stretching[axis] = slopes.along[axis].u[axis];
  }
  let dilatation = sumOf(half * stretching + drift * shape.areaGrowth);
  var loss = changeOver(drift, slopes.along);
  loss.u += half * pressureSlope(slopes.along) * (1 / rho);
  loss.p += bulkModulus * dilatation;
  for (var n = 0; n < DENSITIES; n++) { // unroll
    loss.partialDensities[n] += isentropicGrowth(own, n) * dilatation;
  }

  // No face may differ from the cell by more than `slopeBound` times its density, sound speed or pressure.
  var inSpace = deviationOf(slopes.along[0], shape.extent[0]);
  for (var axis = 1; axis < DIM; axis++) { // unroll
    let next = deviationOf(slopes.along[axis], shape.extent[axis]);
    inSpace = Deviation(max(inSpace.rho, next.rho), max(inSpace.u, next.u), max(inSpace.p, next.p));
  }
  let inTime = deviationOf(loss, 1);
  let worst = max(
    max((inTime.rho + inSpace.rho) * (1 / rho), largestOf(inTime.u + inSpace.u) * (1 / c)),
    (inTime.p + inSpace.p) / max(own.p, 1e-6 * bulkModulus),
  );
  // Gas that is compressed along one axis and expands along another is a shear layer, and no shock.
  let shock = saturate(4 * (1 / c) * min(slopes.compression, Vec(sumOf(slopes.compression))) - 1);
  // A shock with its slopes halved rings less, and loses less total pressure where it is curved.
  let factor = min(step.slopeBound / max(worst, 1e-6), 1 - 0.5 * largestOf(shock));
  let damping = dampingOf(own.u, c, slopes.compression * inverseWidths);
  var profile = Profile(minus(own, scaled(factor, loss)), slopes.along, shock, c, sumOf(abs(slopes.pressureRise)), damping);
  for (var axis = 0; axis < DIM; axis++) { // unroll
    profile.slopes[axis] = scaled(factor, slopes.along[axis]);
  }
  return profile;
}

fn pressureSlope(slopes: array<Primitive, DIM>) -> Vec {
  var slope: Vec;
  for (var axis = 0; axis < DIM; axis++) { // unroll
    slope[axis] = slopes[axis].p;
  }
  return slope;
}

// The state at an offset from the centroid, on a face across an axis.
fn faceOf(profile: Profile, offset: Vec, axis: i32) -> Face {
  var gas = plus(profile.middle, changeOver(offset, profile.slopes));
  for (var n = 0; n < CONSTITUENTS; n++) { // unroll
    gas.partialDensities[n] = select(gas.partialDensities[n], max(gas.partialDensities[n], 0), TRANSPORTED);
  }
  let shocks = normalFirst(profile.shock, axis);
  var shock = shocks[1];
  for (var tangent = 2; tangent < DIM; tangent++) { // unroll
    shock = max(shock, shocks[tangent]);
  }
  return Face(gas, profile.c, shock, select(1, profile.damping, SLOW_FLOW));
}
