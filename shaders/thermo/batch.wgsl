// Many states from density and energy, by the code that the flow solver runs.

@group(0) @binding(0) var<uniform> gas: Gas;
@group(0) @binding(1) var<storage, read> inputs: array<vec2f>;
// All the values of one property, then all of the next, so that the host only has to copy them.
@group(0) @binding(2) var<storage, read_write> outputs: array<f32>;

@compute @workgroup_size(WORKGROUP)
fn evaluateStates(@builtin(global_invocation_id) id: vec3u) {
  let count = arrayLength(&inputs);
  if (id.x < count) {
    let input = inputs[id.x];
    let at = gasState(GasQuery(input.x, Fractions(), input.y, false, 0, FIRST_GUESS));
    let found = input.x > 0 && (at.conditions & (NO_TEMPERATURE | NO_VOLUME)) == 0;
    // In the order of NAMES in src/thermo/bulk.ts.
    let values = array(at.T, at.p, at.c, at.eDep, at.cv, at.heating * input.x, at.dpdrho);
    for (var n = 0; n < PROPERTIES; n++) { // unroll
      outputs[u32(n) * count + id.x] = select(0, values[n], found);
    }
  }
}
