// The perfect gas. Its twin is src/thermo/perfect.ts.

struct Gas {
  gamma: f32,
  gammaLessOne: f32,
  inverseCv: f32,
}

// In a cold, fast stream the internal energy can be smaller than the rounding error of the total.
// It is then read as FLOOR times the kinetic energy. Below -ROUNDING times that, it is truly lost.
const FLOOR = 0x1p-24f;
const ROUNDING = 0x1p-16f;

fn gasState(rho: f32, internal: f32, kinetic: f32, guess: f32) -> GasState {
  let e = max(internal, FLOOR * kinetic);
  var condition = select(SOUND, FLOORED, internal < e);
  if (internal <= -ROUNDING * kinetic) {
    condition = NO_TEMPERATURE;
  }
  let pv = gas.gammaLessOne * max(e, 0);
  return GasState(rho * pv, sqrt(gas.gamma * pv), e * gas.inverseCv, condition);
}
