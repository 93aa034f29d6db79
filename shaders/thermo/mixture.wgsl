// A mixture of fixed composition: ideal, or with the departure of a cubic equation of state
// (LA-13981 eqs. 1 to 21). Its twin is src/thermo/mixture.ts. Constants: CUBIC, PIECES.

// The ideal energy above a least temperature: the coefficients of (T / 1000 K)^0 to ^3, and of ^4 and ^5.
struct Piece {
  low: vec4f,
  high: vec2f,
  least: f32,
}

struct Gas {
  gasConstant: f32,
  b: f32,
  u: f32,
  w: f32,
  gap: f32,
  soundFloor: f32,
  // a(T) = a.x + a.y sqrt(T) + a.z T
  a: vec3f,
  pieces: array<Piece, 8>,
}

const NEWTON_STEPS = 40;
// Newton's method leaves an error of about the square of its last change.
const LAST_CHANGE = 3e-4;

// The energy and cv of the ideal gas.
fn idealEnergy(T: f32) -> vec2f {
  var low = gas.pieces[0].low;
  var high = gas.pieces[0].high;
  for (var n = 1; n < PIECES; n++) { // unroll
    let inside = T > gas.pieces[n].least;
    low = select(low, gas.pieces[n].low, inside);
    high = select(high, gas.pieces[n].high, inside);
  }
  let t = T * 1e-3;
  let energy = low.x + t * (low.y + t * (low.z + t * (low.w + t * (high.x + t * high.y))));
  let slope = low.y + t * (2 * low.z + t * (3 * low.w + t * (4 * high.x + t * 5 * high.y)));
  return vec2f(energy, slope * 1e-3);
}

// J = (2 / gap) atanh(z). WGSL's log is only accurate in absolute terms near 1, so small z takes the series.
fn attractionIntegral(rho: f32) -> f32 {
  let half = rho / (2 + gas.u * gas.b * rho);
  let z = gas.gap * half;
  let zz = z * z;
  if (z < 0.3) {
    return 2 * half * (1 + zz * (1.0 / 3 + zz * (1.0 / 5 + zz * (1.0 / 7 + zz * (1.0 / 9 + zz * (1.0 / 11))))));
  }
  return log((1 + z) / (1 - z)) / gas.gap;
}

fn gasState(rho: f32, internal: f32, kinetic: f32, guess: f32) -> GasState {
  let packing = gas.b * rho;
  if (packing >= 1) {
    return GasState(0, 0, guess, NO_VOLUME);
  }

  // The departure energy (eq. 12) is -(a.x + a.y sqrt(T) / 2) J, and J is fixed by the density.
  var wanted = internal;
  var perRoot = 0.0;
  if (CUBIC) {
    let J = attractionIntegral(rho);
    wanted += gas.a.x * J;
    perRoot = -0.5 * gas.a.y * J;
  }
  var T = guess;
  var condition = NO_TEMPERATURE;
  for (var n = 0; n < NEWTON_STEPS; n++) {
    let ideal = idealEnergy(T);
    let root = sqrt(T);
    let cv = ideal.y + 0.5 * perRoot / root;
    let change = (wanted - ideal.x - perRoot * root) / max(cv, 1);
    let converged = abs(change) < LAST_CHANGE * T && cv > 1;
    T = clamp(T + change, 0.5 * T, 4 * T);
    if (converged) {
      condition = SOUND;
      break;
    }
  }

  let root = sqrt(T);
  let cv = max(idealEnergy(T).y + 0.5 * perRoot / root, 1);
  let crowding = 1 / (1 - packing);
  // dp/dT at constant density, over the density.
  var heating = gas.gasConstant * crowding;
  var p = rho * heating * T;
  var dpdrho = heating * T * crowding;
  if (CUBIC) {
    let a = gas.a.x + gas.a.y * root + gas.a.z * T;
    let shape = 1 / (1 + packing * (gas.u + gas.w * packing));
    p -= a * rho * rho * shape;
    heating -= (0.5 * gas.a.y / root + gas.a.z) * rho * shape;
    dpdrho -= a * (2 + gas.u * packing) * rho * shape * shape;
    if (condition == SOUND && (dpdrho <= 0 || p <= 0)) {
      condition = UNSTABLE;
    }
  }
  let floor = select(0, gas.soundFloor * T * abs(heating) * (1 - packing), condition != SOUND);
  return GasState(p, sqrt(max(dpdrho + T * heating * heating / cv, floor)), T, condition);
}
