// Walls and open sides in the step in hand, by their index in `boundaryFaces`. The twin is
// src/schemes/implicit/cpu/boundary-faces.ts.

fn isWall(k: u32) -> bool {
  return boundaryFaces[k].kind <= SLIP;
}

fn areaOf(k: u32) -> f32 {
  return stretched(boundaryFaces[k].area, control.plan.stretch);
}

fn wallMotion(k: u32, pistonSpeed: f32) -> vec3f {
  var motion = boundaryFaces[k].motion;
  motion[PISTON_AXIS] += boundaryFaces[k].moves * pistonSpeed;
  return motion;
}

// What a wall gives to gas with these values of u, v, the rate of rotation and T.
fn fluxFrom(k: u32, value: vec4f) -> vec4f {
  let wall = boundaryFaces[k];
  let slip = value.xyz - wallMotion(k, control.plan.pistonSpeed);
  return wallFlux(wall.coefficients, wall.normal, wall.radius, slip, value.w - wall.T);
}

// An open side keeps the incoming sound wave as it is outside: u = u_out + (p - p_out) / (rho c). Outside an outflow is
// the cell itself, as it was at the start of the step.
fn setOpenFace(k: u32, ownRho: f32, ownVelocity: Vec, ownP: f32, ownC: f32) {
  var rho = ownRho;
  var velocity = ownVelocity;
  var p = ownP;
  var c = ownC;
  if (boundaryFaces[k].kind >= INFLOW) {
    let inflow = control.plan.inflows[boundaryFaces[k].kind - INFLOW];
    rho = inflow.rho;
    velocity = inflow.u;
    p = inflow.p;
    c = inflow.c;
  }
  let speed = dot(velocity, boundaryFaces[k].normal);
  // No wave runs up a supersonic stream.
  let admittance = select(1 / (rho * c), 0, speed < -c);
  let scale = control.plan.dt * areaOf(k);
  boundaryFaces[k].outflow = scale * (speed + admittance * (control.p0 - p));
  boundaryFaces[k].admittance = scale * admittance;
}

// The volume that leaves at the iterate's pressure, which is zero at a wall.
fn openFlux(k: u32, perturbation: f32) -> f32 {
  return boundaryFaces[k].outflow + boundaryFaces[k].admittance * (control.p0Change + perturbation);
}
