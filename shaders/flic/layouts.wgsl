// What the host and FLIC's kernels share, beyond explicit/layouts.wgsl.

// The coefficients of the artificial viscosity (eq. 7).
struct Viscosity {
  B: f32,
  K: f32,
}

// What a unit of a node's volume gains in step 1, kept between the passes over the irregular cells.
struct TildeChange {
  impulse: Vec,
  work: f32,
}
