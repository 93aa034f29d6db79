// The k-epsilon model, with KIVA's terms for dilatation. The twin is src/schemes/implicit/cpu/turbulence.ts.

// For k and epsilon: what they would total without sinks and diffusion, and the mass with the implicit sinks.
fn eddySources(cell: u32) -> array<vec2f, 2> {
  let state = states[now(cell)];
  let eddies = abs(cells[cell].eddies);
  let rate = eddies.y / eddies.x;
  // Dilatation is exact, as a power of the compression.
  let growth = states[next(cell)].volume / state.volume - 1;
  let z = growth / (2 + growth);
  let strain = select(log(1 + growth), 2 * z * (1 + z * z * (1.0 / 3 + z * z / 5)), abs(z) < 0.05);
  let squeezed = eddies * exp(-strain * vec2f(2.0 / 3, 2.0 / 3 * settings.c1 - settings.c3));
  let produced = control.plan.dt * cells[cell].production * state.volume * vec2f(1, settings.c1 * rate);
  return array(state.flow.x * squeezed + produced, state.flow.x * (1 + control.plan.dt * rate * vec2f(1, settings.c2)));
}

fn poseEddiesAt(site: Site) -> Tally {
  let cell = site.cell;
  let sources = eddySources(cell);
  let eddies = abs(cells[cell].eddies);
  var row = Row(vec4f(eddies, 0, 0), vec4f(sources[0] - sources[1] * eddies, 0, 0), vec4f(sources[1], 0, 0), array<vec4f, 2>());
  for (var side = 0; side < 4; side++) { // unroll
    let face = faceOf(site, side);
    if (face.area > 0) {
      let conductance = reach(face, side / 2) * meanDiffusivity(face).x * vec4f(1, 1 / EPSILON_PRANDTL, 0, 0);
      link(&row, side, conductance, conductance * vec4f(abs(cells[face.high].eddies) - abs(cells[face.low].eddies), 0, 0));
    }
  }
  row.diagonal.y = select(row.diagonal.y, 0, cells[cell].eddies.y < 0);
  unknowns[cell].value = row.value;
  return pose(cell, row);
}

@compute @workgroup_size(WORKGROUP)
fn poseEddies(worker: Worker) {
  if (control.phase != EDDIES) {
    return;
  }
  var tally: Tally;
  for (var cell = firstOf(worker); cell < endOf(worker, settings.count); cell += WORKGROUP) {
    if (holdsGas(cell)) {
      tally = joined(tally, poseEddiesAt(siteOf(cell)));
    }
  }
  handIn(worker, tally);
}

@compute @workgroup_size(WORKGROUP)
fn keepEddies(worker: Worker) {
  if (control.phase != KEEP_EDDIES) {
    return;
  }
  for (var cell = firstOf(worker); cell < endOf(worker, settings.count); cell += WORKGROUP) {
    if (holdsGas(cell)) {
      // The exact answer is no less than if the neighbours held none. So what the solve left cannot make it negative.
      var eddies = max(unknowns[cell].value.xy, eddySources(cell)[0] / max(unknowns[cell].diagonal.xy, vec2f(1e-30)));
      let before = cells[cell].eddies;
      let gain = eddies.x / before.x;
      eddies.y = select(eddies.y, -before.y * gain * sqrt(gain), before.y < 0);
      states[next(cell)].cargo = vec3f(states[next(cell)].cargo.x, states[now(cell)].flow.x * eddies);
    }
  }
}
