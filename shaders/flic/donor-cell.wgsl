// Step 2 of FLIC: gas crosses the faces. Its twin is `transport` in src/schemes/flic/cpu/step.ts.

fn faceSpeed(a: Cell, b: Cell, normal: Vec) -> f32 {
  return 0.5 * dot(a.u + b.u, normal);
}

// Eqs. 8 to 12: the mass, momentum and energy that go from `a` to `b` through a unit of area in a unit of time.
// Both are tilde states, and the mass carries the state of the cell that it leaves.
fn donorFlux(a: Cell, b: Cell, normal: Vec) -> Conserved {
  let speed = faceSpeed(a, b, normal);
  let isFromA = speed > 0;
  let mass = speed * select(b.rho, a.rho, isFromA);
  return Conserved(mass, mass * select(b.u, a.u, isFromA), mass * select(b.energy, a.energy, isFromA));
}

// Adds the species that come into a cell through one face. `volume` is the donor's that comes in, as a share of the
// cell's. It is 0 where gas leaves.
fn addDonorSpecies(before: SpeciesFlux, own: Cell, donor: Cell, volume: f32) -> SpeciesFlux {
  var sum = before;
  if (TRANSPORTED) {
    for (var n = 0; n < CONSTITUENTS; n++) { // unroll
      sum.surplus[n] += volume * donor.rho * (donor.fractions[n] - own.fractions[n]);
    }
  }
  if (DOUBLE_FLUX) {
    let p = donor.p + donor.grueneisen * donor.rho * donor.energyGain;
    sum = addError(sum, own, volume, volume * (p - tangentPressure(own, donor.rho, internalEnergy(donor))));
    sum.jumps += abs(donor.p - own.p);
  }
  return sum;
}
