// What every equation of state answers. Each defines `struct Gas`, which a kernel binds as `gas`, and
//   fn gasState(rho: f32, internal: f32, kinetic: f32, guess: f32) -> GasState
// for a positive density, the internal and kinetic energy of a unit mass, and a nearby temperature.

struct GasState {
  p: f32,
  c: f32,
  T: f32,
  // SOUND, or what is amiss. The names come from src/schemes/solver.ts.
  condition: i32,
}
