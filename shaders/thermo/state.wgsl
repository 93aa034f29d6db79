// What every gas model's shader must define. A kernel binds its `struct Gas` as `gas`, and calls these functions:
//
//   fn gasState(query: GasQuery) -> GasState
//     gives the state from the density and either the energy or the pressure.
//   fn gasAt(rho: f32, T: f32, fractions: Fractions) -> GasState
//     gives the state from the density and the temperature. It may leave out c, and conditions that only warn.
//   fn energyDensity(p: f32, kept: f32) -> f32
//     gives rho e from p if the pressure alone fixes it, and otherwise returns the value that the caller kept.
//
// Energies are for a unit mass, less the gas's energyZero. The compiler drops whatever a kernel does not use.

// The mass fraction of each constituent.
alias Fractions = array<f32, CONSTITUENTS>;

struct GasQuery {
  rho: f32,
  fractions: Fractions,
  // The internal energy or, with isPressure, the pressure.
  wanted: f32,
  isPressure: bool,
  // What was taken from the total energy to give `wanted`.
  kinetic: f32,
  // A nearby temperature.
  guess: f32,
}

struct GasState {
  p: f32,
  c: f32,
  T: f32,
  e: f32,
  eDep: f32,
  cv: f32,
  // dp/dT at constant density, over the density.
  heating: f32,
  dpdrho: f32,
  // The bits of the conditions that hold. Their names come from src/thermo/conditions.ts.
  conditions: u32,
}

// In a cold, fast stream the internal energy can be smaller than the rounding error of the total.
// It is then read as FLOOR times the kinetic energy. Below -ROUNDING times that, it is truly lost.
const FLOOR = 0x1p-24f;
const ROUNDING = 0x1p-16f;
