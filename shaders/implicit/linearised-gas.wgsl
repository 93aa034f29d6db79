// The thermodynamics of the outer iteration. Its twins are in src/schemes/implicit/cpu/temperature.ts, which gives the
// equations, and in properties.ts beside it.

// The gas about the latest T and v, for a unit mass. With it no cubic need be solved.
struct LinearisedGas {
  // At the iterate's pressure, a change dT makes the specific volume grow by isothermalChange + dvdT dT (LA-13981
  // eq. 25), and needs the heat heatDeficit + heatCapacity dT (eqs. 24 and 28).
  isothermalChange: f32,
  dvdT: f32,
  heatDeficit: f32,
  heatCapacity: f32,
  // Along an isentrope, -dp/dv, which is (rho c)^2 (eq. 32), and -dT/dv.
  impedanceSquared: f32,
  isentropicCooling: f32,
}

// `pressureGap` is the iterate's pressure less the gas's own. `energyGain` is the gas's internal energy less that after
// phase A, and `volumeChange` is the growth of its specific volume in the step. `stiffness` is that of a shock's viscosity.
fn linearise(rho: f32, at: GasState, pressureGap: f32, workPressure: f32, energyGain: f32, volumeChange: f32, stiffness: f32) -> LinearisedGas {
  let dpdT = rho * at.heating;
  let dpdv = -rho * rho * at.dpdrho - stiffness;
  let isothermalChange = pressureGap / dpdv;
  let latent = at.T * dpdT - at.p + workPressure;
  return LinearisedGas(
    isothermalChange,
    -dpdT / dpdv,
    energyGain + workPressure * volumeChange + latent * isothermalChange,
    max(at.cv - latent * dpdT / dpdv, 0.5 * at.cv),
    at.T * dpdT * dpdT / at.cv - dpdv,
    at.T * dpdT / at.cv,
  );
}

// The enthalpy that a constituent brings at constant T and p. `there` is the gas at the same density and T, with its
// composition moved by COMPOSITION_STEP towards that constituent.
fn partialEnthalpy(rho: f32, at: GasState, there: GasState) -> f32 {
  return (there.e - at.e + at.T * at.heating * (there.p - at.p) / (rho * at.dpdrho)) / COMPOSITION_STEP;
}
