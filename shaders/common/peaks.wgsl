// Keeps each cell's peak pressure and its impulse. It runs before every second step, which halves its cost.

@group(0) @binding(5) var<uniform> step: Step;
@group(0) @binding(6) var<storage, read_write> peaks: array<vec2f>;

@compute @workgroup_size(WORKGROUP)
fn sampleBlast(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  if (step.open == 0) {
    return;
  }
  let count = u32(settings.cells.x * settings.cells.y);
  for (var index = invocation(id, workgroups); index < count; index += workgroups.x * workgroups.y * WORKGROUP) {
    let p = loadCell(index).p;
    let kept = peaks[index];
    // Most of a mesh lies ahead of a blast or well behind it, and writes nothing.
    if (p > min(kept.x, settings.ambient)) {
      peaks[index] = vec2f(max(kept.x, p), kept.y + step.unsampled * max(p - settings.ambient, 0));
    }
  }
}
