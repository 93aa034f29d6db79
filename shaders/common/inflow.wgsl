// The gas outside an inflow at one time. `packInflow` in src/schemes/physics/inflow.ts writes it.

const QUADS = (CONSTITUENTS + 3) / 4;

struct InflowState {
  // The mass fractions, four to an element, because the elements of a uniform array are 16 bytes apart.
  fractions: array<vec4f, QUADS>,
  // The rate of rotation, k and epsilon. Each is 0 where the case gives none.
  scalars: vec3f,
  rho: f32,
  u: Vec,
  // Internal plus kinetic, for a unit mass.
  energy: f32,
  p: f32,
  c: f32,
}
