// Walls and open sides. The twin is src/schemes/implicit/cpu/boundary-faces.ts.

fn isWall(k: u32) -> bool {
  return patches[k].kind <= SLIP;
}

fn wallMotion(k: u32, pistonSpeed: f32) -> vec3f {
  return patches[k].motion + vec3f(patches[k].moves * pistonSpeed, 0, 0);
}

// From the wall to the middle of the gas in its cell.
fn wallDistance(k: u32, width: vec2f) -> f32 {
  return 0.5 * length(patches[k].normal * width);
}

// The conductances of shear and of heat for a unit area, by the law of the wall. `friction` is u*, or 0 if laminar.
fn wallLaw(rho: f32, cp: f32, molecular: vec2f, friction: f32, y: f32) -> vec2f {
  let yPlus = rho * friction * y / molecular.x;
  if (yPlus <= SUBLAYER) {
    return molecular / y;
  }
  let uPlus = log(yPlus) / KARMAN + LOG_LAW_OFFSET;
  let tPlus = TURBULENT_PRANDTL * uPlus + SUBLAYER * (molecular.x * cp / molecular.y - TURBULENT_PRANDTL);
  return rho * friction * vec2f(1 / uPlus, cp / tPlus);
}

// The impulse, angular impulse and heat that a wall gives to gas with u, v, the rate of rotation and T.
fn wallFlux(k: u32, value: vec4f) -> vec4f {
  let wall = patches[k];
  let slip = value.xyz - wallMotion(k, control.plan.pistonSpeed);
  let into = dot(slip.xy, wall.normal);
  let impulse = -wall.grip.x * (slip.xy - into * wall.normal) + (wall.grip.w - wall.grip.y * into) * wall.normal;
  return vec4f(impulse, -wall.grip.x * wall.radius * wall.radius * slip.z, wall.grip.z * (wall.T - value.w));
}

// No less than how fast wallFlux falls as each value rises.
fn wallConductance(k: u32) -> vec4f {
  let wall = patches[k];
  let squares = wall.normal * wall.normal;
  let crossing = abs(wall.normal.x * wall.normal.y * (wall.grip.y - wall.grip.x));
  return vec4f(wall.grip.x * squares.yx + wall.grip.y * squares + crossing, wall.grip.x * wall.radius * wall.radius, wall.grip.z);
}

// An open side keeps the sound wave that comes in as it is outside: u = u_out + (p - p_out) / (rho c).
// Outside an outflow is the cell as it was at the start of the step.
fn openGrip(k: u32, rho: f32, velocity: vec2f, p: f32, c: f32) -> vec4f {
  var outside = vec4f(rho * c, dot(velocity, patches[k].normal), p, c);
  if (patches[k].kind >= INFLOW) {
    let side = patches[k].kind - INFLOW;
    let inflow = control.plan.inflows[side];
    outside = vec4f(inflow.rho * inflow.c, dot(inflow.u, patches[k].normal), inflow.p, inflow.c);
  }
  // No wave runs up a supersonic stream.
  let admittance = select(1 / outside.x, 0, outside.y < -outside.w);
  return vec4f(outside.y + admittance * (control.p0 - outside.z), admittance, 0, 0);
}

fn openFlux(k: u32, excess: f32) -> f32 {
  return patches[k].grip.x + patches[k].grip.y * (control.rise + excess);
}
