// The end of phase B: LA-13981 eq. 22, for the total energy and from fluxes, so that it is conserved however far the
// iteration went. The twin is src/schemes/implicit/cpu/energy.ts.

// Its tally is the work done on the gas from outside and the heat from the walls; then the Courant number, and one
// over the longest step that the flow allows.
fn finishCell(site: Site) -> Tally {
  let cell = site.cell;
  let plan = control.plan;
  let state = states[now(cell)];
  let mass = state.flow.x;
  let value = unknowns[cell].value;
  let excess = cells[cell].excess;
  var growth = 0.0;
  var outflow = vec2f(0);
  var energy = mass * cells[cell].added;
  var spin = 0.0;
  var conducted = 0.0;
  for (var side = 0; side < 4; side++) { // unroll
    let face = faceOf(site, side);
    if (face.area > 0) {
      let m = inertias(face, side / 2);
      let pressure = dot(m.yx, vec2f(cells[face.low].excess, cells[face.high].excess)) / (m.x + m.y);
      let flux = cells[face.low].flux[side / 2];
      var gain = -pressure * (flux + sweepOf(face, side / 2));
      if (TRANSPORT) {
        let exchange = exchangeAt(face, side / 2);
        gain += exchange.work;
        conducted += face.sign * exchange.flux.w;
        spin += face.sign * exchange.flux.z;
      }
      growth += face.sign * flux;
      outflow[side / 2] += max(face.sign * flux, 0);
      energy += face.sign * gain;
    }
  }

  let sweep = shapes[cell].wallSweep;
  let head = 0.5 * cells[cell].rho * cells[cell].width.x * (plan.pistonKick / plan.dt - settings.gravity.x);
  var work = -(excess - sign(sweep) * head) * sweep * plan.change + mass * plan.dt * dot(settings.gravity, value.xy);
  var heat = 0.0;
  for (var k = shapes[cell].firstPatch; k < shapes[cell + 1].firstPatch; k++) {
    if (!isWall(k)) {
      let flux = openFlux(k, excess);
      patches[k].flux = flux;
      growth += flux;
      outflow += abs(patches[k].normal) * max(flux, 0);
      energy -= excess * flux;
    } else if (TRANSPORT) {
      let flux = wallFlux(k, value);
      work += dot(flux.xyz, wallMotion(k, plan.pistonSpeed));
      heat += flux.w;
      spin += flux.z;
    }
  }
  if (TRANSPORT) {
    let diagonal = unknowns[cell].diagonal;
    let warmth = cells[cell].warmth;
    let inertia = mass * site.radius * site.radius;
    spin = mix(spin, inertia * value.z - state.cargo.x, stiffnessOf(inertia, diagonal.z));
    let taken = mix(conducted + heat, warmth[0] + warmth[1] * (value.w - cells[cell].T), stiffnessOf(warmth[1], diagonal.w));
    energy += taken;
    // Conduction between cells sums to nothing, so what they all take has come from the walls.
    heat = taken;
  }
  energy += work - control.workPressure * (shapes[cell].volume.y * plan.change + growth);

  let meshVolume = stretched(shapes[cell].volume, plan.nextStretch);
  let volume = meshVolume + growth;
  let courant = max(outflow.x, outflow.y) / min(volume, meshVolume);
  let isSound = isFinite(energy + courant) && volume > CRUSHED * state.volume && courant < SUBCYCLE_COURANT * MOST_SUBCYCLES;
  flag(cell, select(OVERSTEPPED, 0u, isSound));
  states[next(cell)].flow = vec4f(mass, mass * value.xy, state.flow.w + energy);
  states[next(cell)].cargo = state.cargo + vec3f(spin, 0, 0);
  states[next(cell)].volume = volume;
  states[next(cell)].T = value.w;
  // The next step's faces would feel the viscous part, and overshoot.
  states[next(cell)].excess = excess - cells[cell].viscous;
  let flatness = clamp(meshVolume / stretched(shapes[cell].volume, 1), 1.0 / MOST_FLAT_COURANT, 1);
  let rate = max(flatness * outflow.x, outflow.y) / (min(volume, meshVolume) * settings.cfl * plan.dt);
  return Tally(vec4f(work, heat, 0, 0), vec4f(0), vec2f(courant, max(rate, settings.hoops * abs(value.z) / MOST_TURN)));
}

@compute @workgroup_size(WORKGROUP)
fn finish(worker: Worker) {
  if (control.phase != FINISH) {
    return;
  }
  var tally: Tally;
  for (var cell = firstOf(worker); cell < endOf(worker, settings.count); cell += WORKGROUP) {
    if (holdsGas(cell)) {
      tally = joined(tally, finishCell(siteOf(cell)));
    }
  }
  handIn(worker, tally);
}

// The temperature of the new state, what is amiss in it, and its totals.
fn settleCell(site: Site) -> Tally {
  let cell = site.cell;
  var state = states[next(cell)];
  let mass = state.flow.x;
  state.flow.w += mass * control.refund;
  states[next(cell)].flow = state.flow;
  let volume = stretched(shapes[cell].volume, control.plan.nextStretch);
  states[next(cell)].volume = volume;
  if (!isFinite(dot(state.flow, vec4f(1)) + dot(state.cargo, vec3f(1))) || mass <= 0) {
    flag(cell, NO_DENSITY);
    return Tally();
  }
  let rho = mass / volume;
  let fractions = fractionsOf(next(cell));
  let kinetic = kineticEnergy(motionOf(next(cell), site.radius), site.radius);
  let at = gasState(GasQuery(rho, fractions, state.flow.w / mass - kinetic, false, kinetic, max(state.T, LEAST_SHARE * states[now(cell)].T)));
  flag(cell, at.conditions);
  states[next(cell)].T = at.T;
  var formation = 0.0;
  for (var k = 1; k < CONSTITUENTS; k++) { // unroll
    formation += settings.zeros[k].x * state.masses[k];
  }
  let capacity = volume / (rho * at.c * at.c);
  return Tally(vec4f(mass, state.flow.w, at.p * volume, mass * at.T), vec4f(capacity * vec3f(1, at.p, state.excess), formation), vec2f(0));
}

@compute @workgroup_size(WORKGROUP)
fn settle(worker: Worker) {
  if (control.phase != SETTLE) {
    return;
  }
  var tally: Tally;
  for (var cell = firstOf(worker); cell < endOf(worker, settings.count); cell += WORKGROUP) {
    if (holdsGas(cell)) {
      tally = joined(tally, settleCell(siteOf(cell)));
    }
  }
  handIn(worker, tally);
}
