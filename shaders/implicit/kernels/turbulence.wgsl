// Solves for k and epsilon, after the outer iteration. The twin is src/schemes/implicit/cpu/turbulence.ts.

fn turbulenceTermsAt(cell: u32) -> TurbulenceTerms {
  let state = states[now(cell)];
  let dt = control.plan.dt;
  let produced = dt * cells[cell].production * state.volume;
  let growth = states[next(cell)].volume / state.volume - 1;
  return turbulenceTerms(abs(cells[cell].turbulence), state.flow.x, produced, growth, dt, settings.c1, settings.c2, settings.c3);
}

fn assembleTurbulenceAt(site: Site) -> Reduction {
  let cell = site.cell;
  let terms = turbulenceTermsAt(cell);
  let turbulence = abs(cells[cell].turbulence);
  var row = Row(vec4f(turbulence, 0, 0), vec4f(terms.source - terms.diagonal * turbulence, 0, 0), vec4f(terms.diagonal, 0, 0), array<vec4f, DIM>());
  for (var n = 0; n < FACES; n++) { // unroll
    let face = faceOf(site, n);
    if (face.area > 0) {
      let conductance = diffusionFactor(face) * meanDiffusivity(face).x * vec4f(1, 1 / EPSILON_PRANDTL, 0, 0);
      addFace(&row, face, conductance, conductance * vec4f(abs(cells[face.high].turbulence) - abs(cells[face.low].turbulence), 0, 0));
    }
  }
  row.diagonal.y = select(row.diagonal.y, 0, cells[cell].turbulence.y < 0);
  unknowns[cell].value = row.value;
  return storeRow(cell, row);
}

@compute @workgroup_size(WORKGROUP)
fn assembleTurbulence(worker: Worker) {
  if (control.phase != TURBULENCE) {
    return;
  }
  var reduction: Reduction;
  for (var cell = firstOf(worker); cell < endOf(worker, settings.count); cell += WORKGROUP) {
    if (holdsGas(cell)) {
      reduction = combine(reduction, assembleTurbulenceAt(siteOf(cell)));
    }
  }
  storeReduction(worker, reduction);
}

@compute @workgroup_size(WORKGROUP)
fn storeTurbulence(worker: Worker) {
  if (control.phase != STORE_TURBULENCE) {
    return;
  }
  for (var cell = firstOf(worker); cell < endOf(worker, settings.count); cell += WORKGROUP) {
    if (holdsGas(cell)) {
      // The exact answer is no less than it would be if the neighbours held none, and that bound keeps it positive.
      var turbulence = max(unknowns[cell].value.xy, turbulenceTermsAt(cell).source / max(unknowns[cell].diagonal.xy, vec2f(1e-30)));
      // Where a wall fixes epsilon, it follows k^(3/2).
      let before = cells[cell].turbulence;
      let gain = turbulence.x / before.x;
      turbulence.y = select(turbulence.y, -before.y * gain * sqrt(gain), before.y < 0);
      states[next(cell)].scalars = vec3f(states[next(cell)].scalars.x, states[now(cell)].flow.x * turbulence);
    }
  }
}
