// A mixture: ideal, or with the departure of a cubic equation of state (LA-13981 eqs. 1 to 21).
// Its twins are fluid.ts and mixture-medium.ts in src/thermo/eos/, and mixture-shader.ts there gives its constants.

// The ideal energy in one range of temperature: the coefficients of t^0 to t^3, and of t^4 and t^5, with t = T / 1000 K.
struct Piece {
  low: vec4f,
  high: vec2f,
  // Those of 1 / t and ln t, which only NASA9 and Shomate fits have. Without INVERSE_TERMS nothing reads them.
  inverse: vec2f,
}

// The coefficients of one constituent, for a unit mass.
struct Constituent {
  gasConstant: f32,
  b: f32,
  shift: f32,
  // The range of its heat-capacity fits.
  coldest: f32,
  // The critical temperature and density.
  critical: vec2f,
  hottest: f32,
  pieces: array<Piece, PIECES>,
  // The temperatures of src/thermo/equilibrium/saturation-table.ts, four to an element.
  saturation: array<vec4f, SATURATION_QUADS>,
}

const PAIRS = CONSTITUENTS * CONSTITUENTS;

struct Gas {
  u: f32,
  w: f32,
  // sqrt(u^2 - 4 w)
  spread: f32,
  soundFloor: f32,
  condensesBelow: f32,
  pure: f32,
  present: f32,
  saturationFirst: f32,
  saturationStep: f32,
  // In x, the temperature at which each piece ends.
  limits: array<vec4f, PIECES>,
  // a_ij(T), as the coefficients of T^(-1/2), 1, T^(1/2) and T.
  pairs: array<vec4f, PAIRS>,
  parts: array<Constituent, CONSTITUENTS>,
}

// The coefficients of one cell's gas, mixed from those of its constituents.
struct Blend {
  gasConstant: f32,
  b: f32,
  shift: f32,
  a: vec4f,
  pieces: array<Piece, PIECES>,
}

const NEWTON_STEPS = 40;
// Newton's method leaves an error of about the square of its last change.
const LAST_CHANGE = 3e-4;

fn shareOf(fractions: Fractions, k: i32) -> f32 {
  return select(fractions[k], 1, CONSTITUENTS == 1);
}

// Eqs. 2 and 3. For a unit mass they are linear and quadratic in the mass fractions.
fn blend(fractions: Fractions) -> Blend {
  var mixed: Blend;
  for (var i = 0; i < CONSTITUENTS; i++) { // unroll
    let share = shareOf(fractions, i);
    mixed.gasConstant += share * gas.parts[i].gasConstant;
    mixed.b += share * gas.parts[i].b;
    mixed.shift += select(0, share * gas.parts[i].shift, SHIFTED);
    for (var n = 0; n < PIECES; n++) { // unroll
      mixed.pieces[n].low += share * gas.parts[i].pieces[n].low;
      mixed.pieces[n].high += share * gas.parts[i].pieces[n].high;
      if (INVERSE_TERMS) {
        mixed.pieces[n].inverse += share * gas.parts[i].pieces[n].inverse;
      }
    }
    var attraction = share * gas.pairs[i * CONSTITUENTS + i];
    for (var j = 0; j < CONSTITUENTS; j++) { // unroll
      if (j < i) {
        attraction += 2 * fractions[j] * gas.pairs[i * CONSTITUENTS + j];
      }
    }
    mixed.a += share * attraction;
  }
  mixed.a.x = select(0, mixed.a.x, FADES);
  return mixed;
}

// J = (2 / gap) atanh(z). WGSL's log is only accurate in absolute terms near 1, so small z takes the series.
fn attractionIntegral(b: f32, density: f32) -> f32 {
  let gap = gas.spread * b;
  let half = density / (2 + gas.u * b * density);
  let z = gap * half;
  let zz = z * z;
  if (z < 0.3) {
    return 2 * half * (1 + zz * (1.0 / 3 + zz * (1.0 / 5 + zz * (1.0 / 7 + zz * (1.0 / 9 + zz * (1.0 / 11))))));
  }
  return log((1 + z) / (1 - z)) / gap;
}

// Eqs. 1, 12, 13, 14 and 20. `shiftRatio` is the density that the cubic sees, over the true one.
fn evaluate(mixed: Blend, rho: f32, shiftRatio: f32, J: f32, T: f32) -> GasState {
  var k = mixed.pieces[0];
  for (var n = 1; n < PIECES; n++) { // unroll
    let inside = T > gas.limits[n - 1].x;
    k.low = select(k.low, mixed.pieces[n].low, inside);
    k.high = select(k.high, mixed.pieces[n].high, inside);
    if (INVERSE_TERMS) {
      k.inverse = select(k.inverse, mixed.pieces[n].inverse, inside);
    }
  }
  let t = T * 1e-3;
  let density = rho * shiftRatio;
  let packing = mixed.b * density;
  let inverseFreeShare = 1 / (1 - packing);
  var at: GasState;
  at.T = T;
  at.e = k.low.x + t * (k.low.y + t * (k.low.z + t * (k.low.w + t * (k.high.x + t * k.high.y))));
  at.cv = 1e-3 * (k.low.y + t * (2 * k.low.z + t * (3 * k.low.w + t * (4 * k.high.x + t * 5 * k.high.y))));
  if (INVERSE_TERMS) {
    let above = max(t, 1e-20);
    let reciprocal = k.inverse.x / above;
    at.e += reciprocal + k.inverse.y * log(above);
    at.cv += 1e-3 * (k.inverse.y - reciprocal) / above;
  }
  at.heating = mixed.gasConstant * inverseFreeShare;
  at.p = density * at.heating * T;
  at.dpdrho = at.heating * T * inverseFreeShare;
  if (REAL_GAS) {
    let root = sqrt(T);
    let inverse = 1 / root;
    let terms = mixed.a * vec4f(inverse, 1, root, T);
    let a = dot(terms, vec4f(1));
    let shape = 1 / (1 + packing * (gas.u + gas.w * packing));
    at.p -= a * density * density * shape;
    at.heating -= (0.5 * (terms.z - terms.x) * inverse * inverse + mixed.a.w) * density * shape;
    at.dpdrho -= a * (2 + gas.u * packing) * density * shape * shape;
    at.eDep = -(1.5 * terms.x + terms.y + 0.5 * terms.z) * J;
    at.e += at.eDep;
    at.cv += (0.75 * terms.x - 0.25 * terms.z) * inverse * inverse * J;
  }
  at.heating *= shiftRatio;
  at.dpdrho *= shiftRatio * shiftRatio;
  return at;
}

fn isInsideDome(k: i32, rho: f32, T: f32) -> bool {
  let packing = min(rho * (gas.parts[k].b + gas.parts[k].shift), 0.99);
  let position = (log(max(packing, 1e-20) / (1 - packing)) - gas.saturationFirst) / gas.saturationStep;
  let n = clamp(i32(position), 0, 4 * SATURATION_QUADS - 2);
  let saturation = mix(gas.parts[k].saturation[n / 4][n % 4], gas.parts[k].saturation[(n + 1) / 4][(n + 1) % 4], position - f32(n));
  return position >= 0 && position < 4 * SATURATION_QUADS - 1 && T < saturation;
}

fn conditionsOf(query: GasQuery, at: GasState) -> u32 {
  var found = 0u;
  var pure = -1;
  for (var k = 0; k < CONSTITUENTS; k++) { // unroll
    let share = shareOf(query.fractions, k);
    found |= select(0u, EXTRAPOLATED, share > gas.present && (at.T < gas.parts[k].coldest || at.T > gas.parts[k].hottest));
    pure = select(pure, k, CONSTITUENTS == 1 || share > gas.pure);
  }
  if (REAL_GAS && (at.dpdrho <= 0 || at.p <= 0)) {
    found |= UNSTABLE;
  } else if (REAL_GAS && at.T < gas.condensesBelow) {
    let critical = gas.parts[max(pure, 0)].critical;
    let liquid = select(0u, LIQUID, at.T < critical.x && query.rho > critical.y);
    found |= select(select(liquid, TWO_PHASE, isInsideDome(max(pure, 0), query.rho, at.T)), COLD_MIXTURE, pure < 0);
  }
  return found;
}

fn gasState(query: GasQuery) -> GasState {
  let mixed = blend(query.fractions);
  let rho = query.rho;
  let freeShare = 1 - (mixed.b + mixed.shift) * rho;
  if (freeShare <= 0) {
    return GasState(0, 0, query.guess, 0, 0, 0, 0, 0, NO_VOLUME);
  }
  let shiftRatio = 1 / (1 - mixed.shift * rho);
  // J is fixed by the density, so no cubic is solved.
  var J = 0.0;
  if (REAL_GAS) {
    J = attractionIntegral(mixed.b, rho * shiftRatio);
  }
  // The energy of a dense gas passes through zero for good reason, so only a thin one has a floor.
  let least = FLOOR * query.kinetic - mixed.a.y * J;
  let floored = !query.isPressure && freeShare > 0.999 && query.wanted < least && query.wanted > least - ROUNDING * query.kinetic;
  let wanted = select(query.wanted, least, floored);
  var T = query.guess;
  var converged = false;
  for (var n = 0; n < NEWTON_STEPS && !converged; n++) {
    let at = evaluate(mixed, rho, shiftRatio, J, T);
    let slope = select(at.cv, rho * at.heating, query.isPressure);
    let change = (wanted - select(at.e, at.p, query.isPressure)) / max(slope, 1e-20);
    converged = abs(change) < LAST_CHANGE * T;
    T = clamp(T + change, 0.5 * T, 4 * T);
  }

  var at = evaluate(mixed, rho, shiftRatio, J, T);
  at.conditions = select(NO_TEMPERATURE, conditionsOf(query, at) | select(0u, FLOORED, floored), converged && at.cv > 0);
  // Eq. 17.
  let floor = select(0, gas.soundFloor * T * abs(at.heating) * freeShare, (at.conditions & UNSTABLE) != 0);
  at.c = sqrt(max(at.dpdrho + T * at.heating * at.heating / max(at.cv, 1e-3), floor));
  return at;
}

fn energyDensity(p: f32, kept: f32) -> f32 {
  return kept;
}

fn gasAt(rho: f32, T: f32, fractions: Fractions) -> GasState {
  let mixed = blend(fractions);
  if ((mixed.b + mixed.shift) * rho >= 1) {
    return GasState(0, 0, T, 0, 0, 0, 0, 0, NO_VOLUME);
  }
  let shiftRatio = 1 / (1 - mixed.shift * rho);
  var J = 0.0;
  if (REAL_GAS) {
    J = attractionIntegral(mixed.b, rho * shiftRatio);
  }
  var at = evaluate(mixed, rho, shiftRatio, J, T);
  at.conditions = select(NO_TEMPERATURE, select(0u, UNSTABLE, at.dpdrho <= 0 || at.p <= 0), at.cv > 0);
  return at;
}
