// The viscosity and conductivity of a dilute gas. Its twin, which makes the tables, is src/thermo/transport.ts.
// A kernel binds a TransportTables as `transport`.

const TABLE_ENTRIES = CONSTITUENTS * TABLE_NODES;

struct TransportTables {
  first: f32,
  step: f32,
  // The values that the case fixes, or zero.
  fixed: vec2f,
  // For each constituent and node: the logarithms of both, and the molar mass.
  entries: array<vec4f, TABLE_ENTRIES>,
}

fn diffusivities(T: f32, fractions: Fractions) -> vec2f {
  let position = (log(T) - transport.first) / transport.step;
  let n = clamp(i32(position), 0, TABLE_NODES - 2);
  var parts: array<vec3f, CONSTITUENTS>;
  for (var k = 0; k < CONSTITUENTS; k++) { // unroll
    let below = transport.entries[k * TABLE_NODES + n];
    let above = transport.entries[k * TABLE_NODES + n + 1];
    parts[k] = vec3f(exp(below.xy + (position - f32(n)) * (above.xy - below.xy)), below.z);
  }
  if (CONSTITUENTS == 1) {
    return parts[0].xy;
  }
  // Wilke's rule.
  var mixed = vec2f(0);
  for (var i = 0; i < CONSTITUENTS; i++) {
    var weight = 0.0;
    for (var j = 0; j < CONSTITUENTS; j++) {
      let massRatio = parts[i].z / parts[j].z;
      let size = 1 + sqrt(parts[i].x / parts[j].x * inverseSqrt(massRatio));
      weight += max(fractions[j], 0) / parts[j].z * size * size * inverseSqrt(8 + 8 * massRatio);
    }
    mixed += max(fractions[i], 0) / parts[i].z * parts[i].xy / weight;
  }
  return select(mixed, transport.fixed, transport.fixed > vec2f(0));
}
