// Phase C: the gas flows back to the mesh, one axis at a time. The twin is src/schemes/implicit/cpu/rezone.ts.

// Density, u, v and internal energy for a unit volume; then r w, k, epsilon and the fractions.
struct Load {
  flow: vec4f,
  cargo: vec3f,
  fractions: Fractions,
}

fn loadOf(mesh: u32, site: Site) -> Load {
  let place = mesh + site.cell;
  let flow = states[place].flow;
  let energy = flow.w - flow.x * kineticEnergy(motionOf(place, site.radius), site.radius);
  let volume = states[place].volume;
  return Load(vec4f(flow.x / volume, flow.yz / flow.x, energy / volume), states[place].cargo / flow.x, fractionsOf(place));
}

// Half of van Leer's slope.
fn halfSlope(behind: vec4f, ahead: vec4f) -> vec4f {
  return 0.5 * (behind * abs(ahead) + abs(behind) * ahead) / max(abs(behind) + abs(ahead), vec4f(1e-30));
}

// The mean over the share `1 - rest` of the donor that lies next to the cell ahead.
fn reconstructed(behind: Load, donor: Load, ahead: Load, rest: f32) -> Load {
  var load = donor;
  load.flow += rest * halfSlope(donor.flow - behind.flow, ahead.flow - donor.flow);
  load.cargo += rest * halfSlope(vec4f(donor.cargo - behind.cargo, 0), vec4f(ahead.cargo - donor.cargo, 0)).xyz;
  if (CONSTITUENTS > 1) {
    var whole = 0.0;
    for (var k = 0; k < CONSTITUENTS; k++) { // unroll
      load.fractions[k] += rest * halfSlope(vec4f(donor.fractions[k] - behind.fractions[k]), vec4f(ahead.fractions[k] - donor.fractions[k])).x;
      whole += load.fractions[k];
    }
    for (var k = 0; k < CONSTITUENTS; k++) { // unroll
      load.fractions[k] /= whole;
    }
  }
  return load;
}

// Adds a volume of some load to `gain`, or takes it if it is negative.
fn carry(gain: ptr<function, State>, load: Load, volume: f32, radius: f32) {
  let mass = volume * load.flow.x;
  let kinetic = kineticEnergy(vec3f(load.flow.yz, load.cargo.x / (radius * radius)), radius);
  (*gain).flow += vec4f(mass, mass * load.flow.yz, volume * load.flow.w + mass * kinetic);
  (*gain).cargo += mass * load.cargo;
  (*gain).volume += volume;
  for (var k = 0; k < CONSTITUENTS; k++) { // unroll
    (*gain).masses[k] += mass * load.fractions[k];
  }
}

// What comes in through an open side.
fn entering(k: u32, own: Load, radius: f32) -> Load {
  if (patches[k].kind < INFLOW) {
    return own;
  }
  let side = patches[k].kind - INFLOW;
  let inflow = control.plan.inflows[side];
  let flow = vec4f(inflow.rho, inflow.u, inflow.rho * (inflow.energy - 0.5 * dot(inflow.u, inflow.u)));
  let cargo = inflow.scalars;
  // A table says nothing of turbulence.
  var load = Load(flow, vec3f(cargo.x * radius * radius, select(own.cargo.yz, cargo.yz, cargo.y > 0)), own.fractions);
  for (var n = 0; n < CONSTITUENTS; n++) { // unroll
    load.fractions[n] = control.plan.inflows[side].fractions[n / 4][n % 4];
  }
  return load;
}

fn sweepCell(site: Site, axis: i32, source: u32, destination: u32) {
  let share = 1 / f32(control.subcycles);
  var gain: State;
  for (var end = 0; end < 2; end++) {
    let low = along(site, axis, end - 1);
    let flux = share * cells[low.cell].flux[axis];
    if (flux != 0) {
      let downstream = select(-1, 1, flux > 0);
      let donor = along(low, axis, select(1, 0, flux > 0));
      let behind = along(donor, axis, -downstream);
      var load = loadOf(source, donor);
      if (cells[select(donor.cell, behind.cell, flux > 0)].area[axis] > 0) {
        let rest = 1 - abs(flux) / states[source + donor.cell].volume;
        load = reconstructed(loadOf(source, behind), load, loadOf(source, along(donor, axis, downstream)), max(rest, 0));
      }
      carry(&gain, load, f32(1 - 2 * end) * flux, donor.radius);
    }
  }
  for (var k = shapes[site.cell].firstPatch; k < shapes[site.cell + 1].firstPatch; k++) {
    if (!isWall(k) && patches[k].normal[axis] != 0) {
      var load = loadOf(source, site);
      if (patches[k].flux < 0) {
        load = entering(k, load, site.radius);
      }
      carry(&gain, load, -share * patches[k].flux, site.radius);
    }
  }
  var state = states[source + site.cell];
  state.flow += gain.flow;
  state.cargo += gain.cargo;
  state.volume += gain.volume;
  for (var k = 0; k < CONSTITUENTS; k++) { // unroll
    state.masses[k] += gain.masses[k];
  }
  states[destination + site.cell] = state;
}

// `stage` is 0 for a subcycle's first sweep, and 1 for its second. The order of the axes alternates.
@compute @workgroup_size(WORKGROUP)
fn rezone(worker: Worker) {
  if (control.phase != REZONE) {
    return;
  }
  let axis = i32((control.subcycle + stage) % 2);
  let source = select(spare(0), next(0), stage == 0);
  let destination = select(next(0), spare(0), stage == 0);
  for (var cell = firstOf(worker); cell < endOf(worker, settings.count); cell += WORKGROUP) {
    if (holdsGas(cell)) {
      sweepCell(siteOf(cell), axis, source, destination);
    }
  }
}
