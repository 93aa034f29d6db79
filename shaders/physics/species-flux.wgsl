// What gas brings into a cell beside its mass, momentum and energy: other constituents, and the error of
// pressure that the contact cure takes out. Its twin is src/schemes/explicit/cpu/species-flux.ts. Constants: CURE.

struct Cargo {
  // For each constituent, the mass that came in beyond the cell's own share of it.
  surplus: Fractions,
  // The sum of the pressure errors that came in, and of their sizes.
  error: f32,
  errorSize: f32,
  // The sum of the sizes of the pressure jumps to the neighbours.
  jumps: f32,
}

// The cure acts where the error is above this share of the pressure, and the jumps show no shock.
const LEAST_ERROR = 1e-4;
const MOST_JUMPS = 0.1;
// As a mass fraction.
const MOST_OVERDRAFT = 1e-4;

// By the tangent to a cell's equation of state: how far its pressure rises when a unit of its volume gains some
// mass, and some heat beyond the cell's own internal energy for that mass.
fn tangentRise(own: Cell, mass: f32, heat: f32) -> f32 {
  return own.grueneisen * (heat - own.p * mass / own.rho) + own.c * own.c * mass;
}

fn tangentPressure(own: Cell, rho: f32, e: f32) -> f32 {
  return own.p + tangentRise(own, rho - own.rho, rho * (e - internalEnergy(own)));
}

// `volume` of the donor, as a share of the cell's, comes in through a face. It is 0 where gas leaves.
fn carry(before: Cargo, own: Cell, donor: Cell, volume: f32) -> Cargo {
  var cargo = before;
  if (TRANSPORTED) {
    for (var n = 0; n < CONSTITUENTS; n++) { // unroll
      cargo.surplus[n] += volume * donor.rho * (donor.fractions[n] - own.fractions[n]);
    }
  }
  if (CURE) {
    let p = donor.p + donor.grueneisen * donor.rho * donor.heat;
    let error = volume * (p - tangentPressure(own, donor.rho, internalEnergy(donor)));
    cargo.error += error;
    cargo.errorSize += abs(error);
    cargo.jumps += abs(donor.p - own.p);
  }
  return cargo;
}

// Whether more of some constituent has left a cell than it had. To clip that would add to the constituent's mass.
fn isOverdrawn(before: Cell, rho: f32, cargo: Cargo) -> bool {
  var least = 0.0;
  for (var n = 0; n < CONSTITUENTS; n++) { // unroll
    least = min(least, before.fractions[n] * rho + cargo.surplus[n]);
  }
  return TRANSPORTED && least < -MOST_OVERDRAFT * rho;
}

// What to ask the equation of state about a cell at the end of its step.
fn arrivalQuery(before: Cell, after: Cell, cargo: Cargo) -> GasQuery {
  var query = queryOf(after);
  query.guess = before.T;
  if (TRANSPORTED) {
    var sum = 0.0;
    for (var n = 0; n < CONSTITUENTS; n++) { // unroll
      query.fractions[n] = max(before.fractions[n] + cargo.surplus[n] / after.rho, 0);
      sum += query.fractions[n];
    }
    for (var n = 0; n < CONSTITUENTS; n++) { // unroll
      query.fractions[n] = min(query.fractions[n] / sum, 1);
    }
  }
  if (CURE) {
    let p = tangentPressure(before, after.rho, query.wanted) + cargo.error;
    query.isPressure = cargo.errorSize > LEAST_ERROR * before.p && cargo.jumps < MOST_JUMPS * before.p && p > 0;
    query.wanted = select(query.wanted, p, query.isPressure);
  }
  return query;
}
