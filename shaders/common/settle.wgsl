// Ends a cell's step: checks its new state, and writes it to the other buffers of the ping-pong pair.

@group(0) @binding(5) var<storage, read_write> nextState: array<vec4f>;
@group(0) @binding(6) var<storage, read_write> nextThermo: array<vec4f>;

// A compiler may assume that there is no NaN, and fold `x != x`. It cannot fold a test of the bits.
fn allFinite(values: vec4f) -> bool {
  return all((bitcast<vec4u>(values) & vec4u(0x7f800000)) != vec4u(0x7f800000));
}

fn settle(index: u32, conserved: vec4f, guess: f32) {
  var found = thermoOf(unpackFlow(conserved), guess);
  if (!allFinite(vec4f(conserved.w, found.p, found.c, conserved.y + conserved.z))) {
    found.condition = NO_TEMPERATURE;
  }
  // As integers, the positive normal numbers lie in one range.
  if (bitcast<u32>(conserved.x) - 0x00800000 >= 0x7f000000) {
    found.condition = NO_DENSITY;
  }
  nextState[index] = conserved;
  if (STORES_THERMO) {
    nextThermo[index] = vec4f(found.p, found.c, found.T, 0);
  }
  if (found.condition != SOUND) {
    atomicMin(&findings.cell[found.condition], index);
  }
}
