// What gas carries across a face in the rezone. The twin is src/schemes/implicit/cpu/rezone.ts, which has a drawing.

// The values that have a linear profile in each cell.
struct Advected {
  // The density, u, v, and the internal energy of a unit volume.
  flow: vec4f,
  // The angular momentum of a unit mass, k, epsilon, and for the contact cure p / CURE_GRUENEISEN.
  scalars: vec4f,
  fractions: Fractions,
}

// What a cell's totals gain. See `State`, and `pressureEnergy` in `Cell`.
struct Carried {
  flow: vec4f,
  scalars: vec3f,
  volume: f32,
  pressureEnergy: f32,
  masses: Fractions,
}

// For a unit mass with u, v and a rate of rotation.
fn kineticEnergy(motion: vec3f, radius: f32) -> f32 {
  let velocity = vec3f(motion.xy, motion.z * radius);
  return 0.5 * dot(velocity, velocity);
}

// Half of van Leer's slope, which is the harmonic mean of two differences, or zero at an extremum.
fn halfSlope(behind: vec4f, ahead: vec4f) -> vec4f {
  return 0.5 * (behind * abs(ahead) + abs(behind) * ahead) / max(abs(behind) + abs(ahead), vec4f(1e-30));
}

// The mean over the share `1 - staying` of the donor that lies next to the cell ahead.
fn reconstructed(behind: Advected, donor: Advected, ahead: Advected, staying: f32) -> Advected {
  var values = donor;
  values.flow += staying * halfSlope(donor.flow - behind.flow, ahead.flow - donor.flow);
  values.scalars += staying * halfSlope(donor.scalars - behind.scalars, ahead.scalars - donor.scalars);
  if (CONSTITUENTS > 1) {
    var whole = 0.0;
    for (var k = 0; k < CONSTITUENTS; k++) { // unroll
      values.fractions[k] += staying * halfSlope(vec4f(donor.fractions[k] - behind.fractions[k]), vec4f(ahead.fractions[k] - donor.fractions[k])).x;
      whole += values.fractions[k];
    }
    for (var k = 0; k < CONSTITUENTS; k++) { // unroll
      values.fractions[k] /= whole;
    }
  }
  return values;
}

// Adds a volume of gas to `gain`, or takes it away if the volume is negative.
fn addVolume(gain: ptr<function, Carried>, values: Advected, volume: f32, radius: f32) {
  let mass = volume * values.flow.x;
  let kinetic = kineticEnergy(vec3f(values.flow.yz, values.scalars.x / (radius * radius)), radius);
  (*gain).flow += vec4f(mass, mass * values.flow.yz, volume * values.flow.w + mass * kinetic);
  (*gain).scalars += mass * values.scalars.xyz;
  (*gain).pressureEnergy += volume * values.scalars.w + mass * kinetic;
  (*gain).volume += volume;
  for (var k = 0; k < CONSTITUENTS; k++) { // unroll
    (*gain).masses[k] += mass * values.fractions[k];
  }
}
