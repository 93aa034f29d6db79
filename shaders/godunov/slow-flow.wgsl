// The correction for slow flow. Its twins are in profiles.ts and hllc.ts of src/schemes/godunov/cpu/.
//
// An upwind flux turns a jump in velocity into a pressure of rho c du / 2. In a slow flow that swamps the flow's own
// rho u du (Guillard and Viozat, Comput. Fluids 28, 1999). So only a share of it is kept, much as in Rieper's fix (J. Comput.
// Phys. 230, 2011). Sound needs all of it, or it grows in cut cells. Two things tell sound from slow flow: it changes the
// volume of the gas, and its jumps in pressure match those in velocity.
//
// Constants: whether the case is a SLOW_FLOW.

// See `leastDamping` in src/schemes/godunov/slow-flow.ts.
@group(0) @binding(13) var<uniform> leastDamping: f32;

// The share that a cell keeps. `compression` is the rate at which it is squeezed along each axis. In a slow flow those
// rates cancel. A cell with no slopes keeps all.
fn dampingOf(u: Vec, c: f32, compression: Vec) -> f32 {
  if (SLOW_FLOW) {
    let gross = sumOf(abs(compression));
    let sound = select(1, abs(sumOf(compression)) / max(gross, 1e-30), gross > 0);
    return clamp(max(length(u) / c, sound), leastDamping, 1);
  }
  return 1;
}

// The part of HLLC's pressure that is taken off. `m` has the mass fluxes through its two outer waves.
fn excessPressure(left: Face, right: Face, m: vec2f) -> f32 {
  let viscous = m.x * m.y * (left.gas.u.x - right.gas.u.x) / (m.x - m.y);
  let kept = max(max(left.damping, right.damping) * abs(viscous), 0.5 * abs(right.gas.p - left.gas.p));
  return viscous - clamp(viscous, -kept, kept);
}
