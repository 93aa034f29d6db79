// The fields that a simulation hands out on the device. See src/schemes/export-fields.ts.

struct ExportedCell {
  // rho, u, v and p.
  flow: vec4f,
  // T, c, Z and the field that was chosen.
  state: vec4f,
}

struct Choice {
  // The weights of w, k and epsilon in the chosen field.
  transported: vec4f,
  // For each constituent: its gas constant, and its weight in the chosen field.
  constituents: array<vec4f, CONSTITUENTS>,
}

@group(0) @binding(20) var<uniform> choice: Choice;
@group(0) @binding(21) var<storage, read_write> exported: array<ExportedCell>;

fn exportedCell(flow: vec4f, T: f32, c: f32, fractions: Fractions, transported: vec3f) -> ExportedCell {
  var mixed = vec2f(0);
  for (var k = 0; k < CONSTITUENTS; k++) { // unroll
    mixed += select(fractions[k], 1, CONSTITUENTS == 1) * choice.constituents[k].xy;
  }
  let Z = select(1, flow.w / (flow.x * mixed.x * T), REAL_GAS);
  return ExportedCell(flow, vec4f(T, c, Z, mixed.y + dot(transported, choice.transported.xyz)));
}
