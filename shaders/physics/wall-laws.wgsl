// Friction and heat transfer at a wall. These functions know no scheme. Their twins are in
// src/schemes/physics/wall-laws.ts, which gives the formulas and the constants.
//
// A motion is u, v and the rate of rotation about the axis of symmetry. A wall's normal points out of the gas.

// A wall's fluxes are linear in the gas's slip and temperature. The caller scales these by an area and a time.
struct WallCoefficients {
  // The stress for a unit of slip along the wall, and for a unit of velocity into it.
  tangential: f32,
  normal: f32,
  // The heat flux for a unit difference of temperature.
  heat: f32,
  // The part of the normal stress that comes from stretching along the wall.
  dilatation: f32,
}

// Sums over the walls of a cell, each at its own distance y.
struct WallSums {
  area: f32,
  areaOverDistance: f32,
  shearForceOverDistance: f32,
}

// The distance y from a wall to the middle of a cell of gas with these widths.
fn wallDistance(normal: Vec, width: Vec) -> f32 {
  return 0.5 * length(normal * width);
}

// u* = c_mu^(1/4) k^(1/2).
fn frictionVelocityOf(k: f32, cmu: f32) -> f32 {
  return sqrt(sqrt(cmu) * k);
}

// The coefficients `tangential` and `heat`, as rho u* / u+ and rho u* cp / T+. `molecular` is the viscosity and the
// conductivity. A laminar flow has a friction velocity of zero, and so lies wholly in the sublayer.
fn lawOfTheWall(rho: f32, cp: f32, molecular: vec2f, frictionVelocity: f32, y: f32) -> vec2f {
  let yPlus = rho * frictionVelocity * y / molecular.x;
  if (yPlus <= SUBLAYER) {
    return molecular / y;
  }
  let uPlus = log(yPlus) / KARMAN + LOG_LAW_OFFSET;
  let tPlus = TURBULENT_PRANDTL * uPlus + SUBLAYER * (molecular.x * cp / molecular.y - TURBULENT_PRANDTL);
  return rho * frictionVelocity * vec2f(1 / uPlus, cp / tPlus);
}

// In the log layer, epsilon = u*^3 / (kappa y) and the production of k is tau u* / (kappa y). These are means by area.
fn logLayerTurbulence(frictionVelocity: f32, sums: WallSums) -> vec2f {
  let scale = frictionVelocity / (KARMAN * sums.area);
  return scale * vec2f(sums.areaOverDistance * frictionVelocity * frictionVelocity, sums.shearForceOverDistance);
}

// The part of a motion that runs along a normal.
fn normalPart(motion: vec3f, normal: Vec) -> f32 {
  return dot(motion.xy, normal);
}

// The share of a velocity along each axis that shear acts on: the square of the sine of its angle to the normal.
fn tangentialShare(normal: Vec) -> Vec {
  return normal.yx * normal.yx;
}

// The speed along a wall of gas whose motion exceeds the wall's by `slip`.
fn slipSpeed(slip: vec3f, normal: Vec, radius: f32) -> f32 {
  return length(vec2f(slip.x * normal.y - slip.y * normal.x, slip.z * radius));
}

// What a wall gives to gas that is `overheat` hotter than it: an impulse along each axis, an angular impulse and heat.
fn wallFlux(wall: WallCoefficients, normal: Vec, radius: f32, slip: vec3f, overheat: f32) -> vec4f {
  let into = normalPart(slip, normal);
  let impulse = -wall.tangential * (slip.xy - into * normal) + (wall.dilatation - wall.normal * into) * normal;
  return vec4f(impulse, -wall.tangential * radius * radius * slip.z, -wall.heat * overheat);
}

// For each part of `wallFlux`, a bound on how fast it falls as the gas's own value rises. A sloping wall couples the
// velocities, and the bound includes that coupling so that they may be solved for separately.
fn wallConductance(wall: WallCoefficients, normal: Vec, radius: f32) -> vec4f {
  let coupling = abs(normal.x * normal.y * (wall.normal - wall.tangential));
  let ofVelocity = wall.tangential * tangentialShare(normal) + wall.normal * (normal * normal) + coupling;
  return vec4f(ofVelocity, wall.tangential * radius * radius, wall.heat);
}
