// The first half of MUSCL-Hancock: a cell's limited slopes, and its state half a step on.
// Its twin is src/schemes/godunov/cpu/profiles.ts. Lengths are in cells.

// A cell at the middle of the step, as a linear function of position.
struct Profile {
  middle: Primitive,
  slopes: array<Primitive, 2>,
  c: f32,
  // From 0 to 1: how surely a shock crosses the cell along each axis.
  shock: vec2f,
  // The sum of the sizes of the pressure jumps across it.
  jumps: f32,
}

// The gas on one side of a face.
struct Face {
  gas: Primitive,
  c: f32,
  // How surely a shock runs along the face.
  shock: f32,
}

// What a cell's surroundings say of it.
struct Trend {
  slopes: array<Primitive, 2>,
  // Not limited, over two cells along each axis: how fast the gas closes, and how much its pressure rises.
  closing: vec2f,
  rise: vec2f,
}

// The place of a cell in the mesh.
struct Metric {
  // The most that a face lies from its centroid.
  extent: vec2f,
  // For each axis, how fast the area of the flow grows along it, over that area.
  spread: vec2f,
}

// The monotonised central limiter. `mean` is one over the distance between the two neighbours.
fn limited(below: f32, above: f32, mean: f32) -> f32 {
  return clamp(mean * (below + above), 2 * min(max(below, above), 0), 2 * max(min(below, above), 0));
}

// The slope along x, limited wave by wave: two of sound, one of shear, and what the stream carries of each load.
fn waveSlope(low: Primitive, own: Primitive, high: Primitive, c: f32, mean: f32) -> Primitive {
  let below = minus(own, low);
  let above = minus(high, own);
  let impedance = densityOf(own) * c;
  let admittance = 1 / impedance;
  let forwards = limited(below.p + impedance * below.u.x, above.p + impedance * above.u.x, mean);
  let backwards = limited(below.p - impedance * below.u.x, above.p - impedance * above.u.x, mean);
  var slope = own;
  slope.p = 0.5 * (forwards + backwards);
  slope.u = vec2f(0.5 * admittance * (forwards - backwards), limited(below.u.y, above.u.y, mean));
  for (var n = 0; n < LOADS; n++) { // unroll
    let sound = bulkOf(own, n) * admittance * (1 / c);
    slope.loads[n] = limited(below.loads[n] - sound * below.p, above.loads[n] - sound * above.p, mean) + sound * slope.p;
  }
  return slope;
}

// For a whole cell among whole cells, which are given in the order of the sides.
fn regularTrend(own: Primitive, c: f32, around: array<Primitive, 4>, radialMean: f32) -> Trend {
  let alongX = waveSlope(around[0], own, around[1], c, 0.5);
  let alongY = turned(waveSlope(turned(around[2]), turned(own), turned(around[3]), c, radialMean));
  let closing = vec2f(around[0].u.x - around[1].u.x, around[2].u.y - around[3].u.y);
  return Trend(array(alongX, alongY), closing, vec2f(around[1].p - around[0].p, around[3].p - around[2].p));
}

fn sizesOf(gas: Primitive) -> vec4f {
  return abs(vec4f(densityOf(gas), gas.u, gas.p));
}

fn predict(own: Primitive, c: f32, trend: Trend, metric: Metric) -> Profile {
  let x = trend.slopes[0];
  let y = trend.slopes[1];
  let rho = densityOf(own);
  let stiffness = rho * c * c;
  let half = 0.5 * step.dt * settings.inverseSpacing;
  let drift = half * own.u;
  let growth = half * vec2f(x.u.x, y.u.y) + drift * metric.spread;
  let swelling = growth.x + growth.y;
  var loss = plus(scaled(drift.x, x), scaled(drift.y, y));
  loss.u += half * vec2f(x.p, y.p) * (1 / rho);
  loss.p += stiffness * swelling;
  for (var n = 0; n < LOADS; n++) { // unroll
    loss.loads[n] += bulkOf(own, n) * swelling;
  }

  // No face may stray from the cell by more than a share of its density, sound speed or pressure.
  let stray = sizesOf(loss) + max(metric.extent.x * sizesOf(x), metric.extent.y * sizesOf(y));
  let worst = max(max(stray.x * (1 / rho), max(stray.y, stray.z) * (1 / c)), stray.w / max(own.p, 1e-6 * stiffness));
  // Gas that closes along one axis and opens along the other is a shear layer.
  let shock = saturate(4 * (1 / c) * min(trend.closing, vec2f(trend.closing.x + trend.closing.y)) - 1);
  // A shock with its slopes halved rings less, and loses less total pressure where it is curved.
  let kept = min(step.leeway / max(worst, 1e-6), 1 - 0.5 * max(shock.x, shock.y));
  return Profile(minus(own, scaled(kept, loss)), array(scaled(kept, x), scaled(kept, y)), c, shock, abs(trend.rise.x) + abs(trend.rise.y));
}

fn faceOf(profile: Profile, offset: vec2f, axis: i32) -> Face {
  var gas = plus(profile.middle, plus(scaled(offset.x, profile.slopes[0]), scaled(offset.y, profile.slopes[1])));
  for (var n = 0; n < CONSTITUENTS; n++) { // unroll
    gas.loads[n] = select(gas.loads[n], max(gas.loads[n], 0), TRANSPORTED);
  }
  return Face(gas, profile.c, select(profile.shock.x, profile.shock.y, axis == 0));
}

// See selectCell.
fn selectFace(no: Face, yes: Face, condition: bool) -> Face {
  var face = no;
  if (condition) {
    face = yes;
  }
  return face;
}

// What meets `inner` across a face: `other`, unless the face is at a side of the mesh.
fn faceAcross(inner: Face, other: Face, side: i32, isAtSide: bool) -> Face {
  let held = heldCell(step.inflow[side]);
  var image = inner;
  image.gas.u *= reflection(side);
  let beyond = selectFace(image, Face(primitiveOf(held), held.c, inner.shock), settings.sides[side] == INFLOW);
  return selectFace(other, beyond, isAtSide);
}
