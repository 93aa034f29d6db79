// Phase C: the gas that crossed each face in phase B is carried across it, one axis at a time. That puts the cells back
// on the mesh. The twin is src/schemes/implicit/cpu/rezone.ts.

// `first` is where a set of states starts.
fn advectedOf(first: u32, site: Site) -> Advected {
  let place = first + site.cell;
  let flow = states[place].flow;
  let energy = flow.w - flow.x * kineticEnergy(motionOf(place, site.radius), site.radius);
  let volume = states[place].volume;
  return Advected(vec4f(flow.x / volume, flow.yz / flow.x, energy / volume), states[place].scalars / flow.x, fractionsOf(place));
}

// What comes in through an open side.
fn entering(k: u32, own: Advected, radius: f32) -> Advected {
  if (boundaryFaces[k].kind < INFLOW) {
    return own;
  }
  let side = boundaryFaces[k].kind - INFLOW;
  let inflow = control.plan.inflows[side];
  let flow = vec4f(inflow.rho, inflow.u, inflow.rho * (inflow.energy - 0.5 * dot(inflow.u, inflow.u)));
  let scalars = inflow.scalars;
  // An inflow from a table has no turbulence of its own, and takes the cell's.
  var values = Advected(flow, vec3f(scalars.x * radius * radius, select(own.scalars.yz, scalars.yz, scalars.y > 0)), own.fractions);
  for (var n = 0; n < CONSTITUENTS; n++) { // unroll
    values.fractions[n] = control.plan.inflows[side].fractions[n / 4][n % 4];
  }
  return values;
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
      var values = advectedOf(source, donor);
      if (cells[select(donor.cell, behind.cell, flux > 0)].area[axis] > 0) {
        let staying = 1 - abs(flux) / states[source + donor.cell].volume;
        values = reconstructed(advectedOf(source, behind), values, advectedOf(source, along(donor, axis, downstream)), max(staying, 0));
      }
      addVolume(&gain, values, f32(1 - 2 * end) * flux, donor.radius);
    }
  }
  for (var k = geometry[site.cell].firstBoundaryFace; k < geometry[site.cell + 1].firstBoundaryFace; k++) {
    if (!isWall(k) && boundaryFaces[k].normal[axis] != 0) {
      var values = advectedOf(source, site);
      if (boundaryFaces[k].flux < 0) {
        values = entering(k, values, site.radius);
      }
      addVolume(&gain, values, -share * boundaryFaces[k].flux, site.radius);
    }
  }
  var state = states[source + site.cell];
  state.flow += gain.flow;
  state.scalars += gain.scalars;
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
