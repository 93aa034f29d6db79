// Phase C: the gas that crossed each face in phase B is carried across it, one axis at a time. That puts the cells back
// on the mesh. The twin is src/schemes/implicit/cpu/rezone.ts.

// `first` is where a set of states starts.
fn advectedOf(first: u32, site: Site) -> Advected {
  let place = first + site.cell;
  let flow = states[place].flow;
  let kinetic = flow.x * kineticEnergy(motionOf(place, site.radius), site.radius);
  let volume = states[place].volume;
  var scalars = vec4f(states[place].scalars / flow.x, 0);
  if (CONTACT_CURE) {
    scalars.w = (cells[site.cell].pressureEnergy[stage] - kinetic) / volume;
  }
  return Advected(vec4f(flow.x / volume, flow.yz / flow.x, (flow.w - kinetic) / volume), scalars, fractionsOf(place));
}

// What comes in through an open side.
fn entering(k: u32, own: Advected, site: Site) -> Advected {
  if (SURROUNDINGS && boundaryFaces[k].kind == OUTFLOW) {
    let outside = boundaryFaces[k].surroundings;
    let p = control.p0 + (control.p0Change + cells[site.cell].perturbation);
    let drawn = drawnIn(outside, p);
    // Across the side it has the speed at which it enters.
    let velocity = select(outside.u, own.flow.yz, boundaryFaces[k].normal != Vec(0));
    return Advected(vec4f(drawn.x, velocity, drawn.x * drawn.y), vec4f(outside.scalars, p / CURE_GRUENEISEN), outside.fractions);
  }
  if (boundaryFaces[k].kind != INFLOW) {
    return own;
  }
  let side = boundaryFaces[k].side;
  let inflow = control.plan.inflows[side];
  // The head has compressed the gas along its isentrope, or it would enter with a buoyancy that shears the stream.
  let rise = select(0, boundaryFaces[k].head, boundaryFaces[k].isSupersonic == 0);
  let strain = max(rise / (inflow.rho * inflow.c * inflow.c), LEAST_SHARE - 1);
  let rho = inflow.rho + inflow.rho * strain;
  let flow = vec4f(rho, inflow.u, rho * (inflow.energy - 0.5 * dot(inflow.u, inflow.u)) + (inflow.p + 0.5 * rise) * strain);
  let scalars = inflow.scalars;
  // An inflow from a table has no turbulence of its own, and takes the cell's.
  let turbulence = select(own.scalars.yz, scalars.yz, scalars.y > 0);
  var values = Advected(flow, vec4f(scalars.x * site.radius * site.radius, turbulence, (inflow.p + rise) / CURE_GRUENEISEN), own.fractions);
  for (var n = 0; n < CONSTITUENTS; n++) { // unroll
    values.fractions[n] = control.plan.inflows[side].fractions[n / 4][n % 4];
  }
  return values;
}

fn sweepCell(site: Site, axis: i32, source: u32, destination: u32) {
  let share = 1 / f32(control.subcycles);
  var gain: Carried;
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
  // The two cells of an extra face need not lie in a line with any other, so it takes no slope.
  for (var word = firstExtraFace(site.cell); word < firstExtraFace(site.cell + 1); word += EXTRA_FACE_WORDS) {
    let face = extraFace(site, word);
    let flux = share * cells[face.keeper].flux[axis];
    if (flux != 0) {
      let donor = siteOf(select(face.high, face.low, flux > 0));
      addVolume(&gain, advectedOf(source, donor), -face.sign * flux, donor.radius);
    }
  }
  for (var k = geometry[site.cell].firstBoundaryFace; k < geometry[site.cell + 1].firstBoundaryFace; k++) {
    if (!isWall(k) && boundaryFaces[k].normal[axis] != 0) {
      var values = advectedOf(source, site);
      if (boundaryFaces[k].flux < 0) {
        values = entering(k, values, site);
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
  if (CONTACT_CURE) {
    cells[site.cell].pressureEnergy[1 - stage] = cells[site.cell].pressureEnergy[stage] + gain.pressureEnergy;
  }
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
