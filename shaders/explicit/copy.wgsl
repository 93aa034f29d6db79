// Reads a perfect gas's state and writes it again: the least that any step must do, and so the ceiling on its rate.

@group(0) @binding(0) var<storage, read> state: array<vec4f>;
@group(0) @binding(1) var<storage, read_write> nextState: array<vec4f>;

@compute @workgroup_size(WORKGROUP)
fn copy(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let invocations = workgroups.x * workgroups.y * WORKGROUP;
  let last = arrayLength(&state) - 1;
  for (var row = 0u; row < ROWS; row++) {
    let first = (id.x + id.y * workgroups.x * WORKGROUP + row * invocations) * COLUMNS;
    for (var k = 0; k < COLUMNS; k++) { // unroll
      let index = min(first + u32(k), last);
      nextState[index] = state[index];
    }
  }
}
