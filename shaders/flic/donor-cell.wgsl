// Step 2 of FLIC: gas crosses the faces.

fn faceSpeed(a: Cell, b: Cell, normal: vec2f) -> f32 {
  return 0.5 * dot(a.u + b.u, normal);
}

// Eqs. 8 to 12: the mass, momentum and energy that go from `a` to `b` through a unit of area in a unit of time.
// Both are tilde states, and the mass carries that of the cell that it leaves.
fn donorFlux(a: Cell, b: Cell, normal: vec2f) -> vec4f {
  let speed = faceSpeed(a, b, normal);
  let donor = select(vec4f(b.rho, b.u, b.energy), vec4f(a.rho, a.u, a.energy), speed > 0);
  return speed * donor.x * vec4f(1, donor.yzw);
}
