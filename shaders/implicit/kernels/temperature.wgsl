// The first two steps of a pass: velocity, and temperature by LA-13981 eq. 28. Neither needs the other, so they are
// solved side by side. The twin is src/schemes/implicit/cpu/temperature.ts.

fn poseCell(site: Site) -> Tally {
  let cell = site.cell;
  let flow = states[now(cell)].flow;
  let mass = flow.x;
  let value = unknowns[cell].value;
  let swelling = cells[cell].swelling;
  let excess = cells[cell].excess;
  let rho = 1 / (1 / cells[cell].rho + swelling);
  let at = gasAt(rho, value.w, fractionsOf(next(cell)));
  if (at.conditions != 0) {
    flag(cell, at.conditions);
    return Tally();
  }

  // The equation of state is linearised about the latest T and v, so no cubic is solved.
  let dpdT = rho * at.heating;
  let dpdv = -rho * rho * at.dpdrho;
  let slack = (control.p0 - at.p + (control.rise + excess)) / dpdv;
  let workPressure = control.p0 + 0.5 * control.rise + excess;
  let latent = at.T * dpdT - at.p + workPressure;
  let heatCapacity = max(at.cv - latent * dpdT / dpdv, 0.5 * at.cv);
  let motion = motionOf(now(cell), site.radius);
  let energy = flow.w / mass - kineticEnergy(motion, site.radius);
  let unbalanced = at.e - energy - cells[cell].added + workPressure * swelling + latent * slack;
  cells[cell].T = value.w;
  cells[cell].slack = slack;
  cells[cell].expansion = -dpdT / dpdv;
  cells[cell].stiffness = (at.T * dpdT * dpdT / at.cv - dpdv) / control.softness;
  cells[cell].warmth = array(mass * unbalanced, mass * heatCapacity);
  cells[cell].cooling = at.T * dpdT / at.cv;

  let push = pushOf(site);
  cells[cell].push = push;
  let lag = vec4f(motion - value.xyz + vec3f(push, 0), -unbalanced / heatCapacity);
  if (!TRANSPORT) {
    unknowns[cell].value = value + lag;
    return Tally();
  }
  let inertia = mass * vec4f(1, 1, site.radius * site.radius, heatCapacity);
  var row = Row(value, inertia * lag, inertia, array<vec4f, 2>());
  addStresses(&row, site);
  return pose(cell, row);
}

@compute @workgroup_size(WORKGROUP)
fn poseFlow(worker: Worker) {
  if (control.phase != FLOW) {
    return;
  }
  var tally: Tally;
  for (var cell = firstOf(worker); cell < endOf(worker, settings.count); cell += WORKGROUP) {
    if (holdsGas(cell)) {
      tally = joined(tally, poseCell(siteOf(cell)));
    }
  }
  handIn(worker, tally);
}
