// Whole fields into the device and out of it.

@group(0) @binding(8) var<uniform> window: Window;
@group(0) @binding(9) var<storage, read_write> readings: array<Reading>;

// Evaluates the initial state. The host has put a nearby temperature in each cell's place for T.
@compute @workgroup_size(WORKGROUP)
fn prime(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let index = invocation(id, workgroups);
  if (index < u32(settings.cells.x * settings.cells.y)) {
    raise(index, settle(index, loadCell(index), state[index], Cargo()).conditions);
  }
}

@compute @workgroup_size(WORKGROUP)
fn readWindow(@builtin(global_invocation_id) id: vec3u) {
  if (id.x < window.count) {
    readings[id.x] = readCell(window.first + id.x);
  }
}
