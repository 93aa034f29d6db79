// Step 1 of FLIC: pressure accelerates the gas and does work on it, while nothing moves.
// `normal` points from the first cell to the second. Everything is for a unit of face area.

// Positive where the artificial viscosity may act, below Mach 1 / sqrt(K).
fn subsonicMargin(cell: Cell, K: f32) -> f32 {
  return cell.c * cell.c - K * dot(cell.u, cell.u);
}

// Eq. 7.
fn viscousPressure(a: Cell, b: Cell, normal: vec2f, B: f32, K: f32) -> f32 {
  let closing = max(dot(a.u - b.u, normal), 0);
  let q = 0.25 * B * (a.c + b.c) * (a.rho + b.rho) * closing;
  return select(0, q, subsonicMargin(a, K) + subsonicMargin(b, K) > 0);
}

// Eq. 18, along the wall's own normal: the force of a wall, given as its area times that normal.
fn wallForce(cell: Cell, wall: vec2f, B: f32, K: f32) -> vec2f {
  let towards = dot(cell.u, wall);
  let size = length(wall);
  if (towards <= 0 || size <= 0 || subsonicMargin(cell, K) <= 0) {
    return vec2f(0);
  }
  return -2 * B * cell.c * cell.rho * (towards / size) * wall;
}

// Eqs. 3, 4, 14 and 15: the force on `own`. Taking off its own pressure supplies the force of walls and the
// hoop stress, and keeps gas at rest beside any body.
fn faceForce(own: Cell, other: Cell, q: f32, normal: vec2f) -> vec2f {
  return -(0.5 * (other.p - own.p) + q) * normal;
}

// Eqs. 5, 6 and 16 in the zip form: the power that `a` gives to `b`. Each cell's pressure meets the other's
// time-centred velocity.
fn faceWork(a: Cell, b: Cell, tildeA: vec2f, tildeB: vec2f, q: f32, normal: vec2f) -> f32 {
  return 0.25 * ((a.p + q) * dot(b.u + tildeB, normal) + (b.p + q) * dot(a.u + tildeA, normal));
}

// A cell after a unit of its volume has gained some momentum (change.yz) and energy (change.w).
fn tildeState(cell: Cell, change: vec4f) -> Cell {
  let specific = change.yzw * (1 / cell.rho);
  var tilde = cell;
  tilde.u += specific.xy;
  tilde.energy += specific.z;
  tilde.heat = specific.z - dot(cell.u + 0.5 * specific.xy, specific.xy);
  return tilde;
}
