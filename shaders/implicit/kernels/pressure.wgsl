// The rest of a pass: the volumes, the pressure by LA-13981 eqs. 31 and 32, and the correction.
// The twin is src/schemes/implicit/cpu/pressure.ts. The matrix is the first level of `nodes`.

// The volume that a unit of pressure drop drives through the face.
fn linkOf(face: Face, axis: i32) -> f32 {
  let m = drags(face, axis);
  return select(0, 2 * control.plan.dt * control.plan.dt * face.area / (m.x + m.y), face.area > 0);
}

fn linksOf(cell: u32) -> vec2f {
  return vec2f(nodes[cell].east, nodes[cell].north);
}

// The volume that the cell, and its open sides, take up for a unit of pressure.
fn capacitiesOf(cell: u32) -> vec2f {
  var open = 0.0;
  for (var k = shapes[cell].firstPatch; k < shapes[cell + 1].firstPatch; k++) {
    open += select(patches[k].grip.y, 0, isWall(k));
  }
  return vec2f(states[now(cell)].flow.x / cells[cell].stiffness, open);
}

fn connectCell(site: Site) {
  let cell = site.cell;
  var links: vec4f;
  var drop: vec2f;
  for (var side = 0; side < 4; side++) { // unroll
    let face = faceOf(site, side);
    links[side] = linkOf(face, side / 2);
    if (side % 2 == 1 && face.area > 0) {
      drop[side / 2] = cells[cell].excess - cells[face.high].excess;
    }
  }
  let capacity = dot(capacitiesOf(cell), vec2f(1));
  cells[cell].drop = drop;
  nodes[cell] = Node(links.y, links.w, capacity, 1 / (capacity + dot(links, vec4f(1))), 0, 0, 0);
  unknowns[cell].value = vec4f(motionOf(now(cell), site.radius), cells[cell].T);
}

@compute @workgroup_size(WORKGROUP)
fn connect(worker: Worker) {
  if (control.phase != CONNECT) {
    return;
  }
  for (var cell = firstOf(worker); cell < endOf(worker, settings.count); cell += WORKGROUP) {
    if (holdsGas(cell)) {
      connectCell(siteOf(cell));
    }
  }
}

// Rhie and Chow: the face takes the cells' velocity without their push, and is then pushed by its own pressure drop.
fn driftAt(face: Face, axis: i32) -> f32 {
  let m = drags(face, axis);
  let velocities = vec2f(unknowns[face.low].value[axis], unknowns[face.high].value[axis]);
  let pushes = vec2f(cells[face.low].push[axis], cells[face.high].push[axis]) - control.plan.dt * bodyAcceleration(face, axis);
  let speed = (dot(m, velocities) - dot(inertias(face, axis), pushes)) / (m.x + m.y);
  return control.plan.dt * face.area * speed - sweepOf(face, axis);
}

// The volume that the equation of state asks for, less that which the faces give: V^p - V^c.
fn balanceCell(site: Site) -> Tally {
  let cell = site.cell;
  let swelling = cells[cell].swelling + cells[cell].slack + cells[cell].expansion * (unknowns[cell].value.w - cells[cell].T);
  var excessVolume = states[now(cell)].flow.x * swelling - shapes[cell].volume.y * control.plan.change;
  var flux = vec2f(0);
  for (var side = 0; side < 4; side++) { // unroll
    let face = faceOf(site, side);
    if (face.area > 0) {
      let drift = driftAt(face, side / 2);
      excessVolume -= face.sign * (drift + linksOf(face.low)[side / 2] * cells[face.low].drop[side / 2]);
      if (side % 2 == 1) {
        flux[side / 2] = drift;
      }
    }
  }
  for (var k = shapes[cell].firstPatch; k < shapes[cell + 1].firstPatch; k++) {
    excessVolume -= select(openFlux(k, cells[cell].excess), 0, isWall(k));
  }
  let capacities = capacitiesOf(cell);
  cells[cell].swelling = swelling;
  cells[cell].imbalance = excessVolume;
  cells[cell].flux = flux;
  nodes[cell].residual = excessVolume;
  nodes[cell].capacity = capacities.x + capacities.y;
  flag(cell, select(OVERSTEPPED, 0u, isFinite(excessVolume)));
  return Tally(vec4f(excessVolume, capacities, 0), vec4f(0), vec2f(abs(excessVolume) / states[now(cell)].volume, 0));
}

@compute @workgroup_size(WORKGROUP)
fn balance(worker: Worker) {
  if (control.phase != BALANCE) {
    return;
  }
  var tally: Tally;
  for (var cell = firstOf(worker); cell < endOf(worker, settings.count); cell += WORKGROUP) {
    if (holdsGas(cell)) {
      tally = joined(tally, balanceCell(siteOf(cell)));
    }
  }
  handIn(worker, tally);
}

fn keepResidual(cell: u32, residual: f32) -> Tally {
  nodes[cell].residual = residual;
  return Tally(vec4f(residual, 0, 0, 0), vec4f(0), vec2f(abs(residual) / states[now(cell)].volume, 0));
}

// At a high acoustic Courant number the capacity rounds away beside the links, and with it the mean pressure.
// So the chamber's pressure takes that mode, and the iteration keeps clear of it.
@compute @workgroup_size(WORKGROUP)
fn seedPressure(worker: Worker) {
  if (control.phase != SEED) {
    return;
  }
  var tally: Tally;
  for (var cell = firstOf(worker); cell < endOf(worker, settings.count); cell += WORKGROUP) {
    if (holdsGas(cell)) {
      cells[cell].rise = 0;
      cells[cell].search = array(0, 0);
      tally = joined(tally, keepResidual(cell, nodes[cell].residual - nodes[cell].capacity * control.lastRise));
    }
  }
  handIn(worker, tally);
}

// After the V-cycle.
@compute @workgroup_size(WORKGROUP)
fn measurePressure(worker: Worker) {
  if (control.phase != CYCLE) {
    return;
  }
  var tally: Tally;
  for (var cell = firstOf(worker); cell < endOf(worker, settings.count); cell += WORKGROUP) {
    let residual = nodes[cell].residual;
    tally.sums += vec4f(vec2f(residual, nodes[cell].capacity) * nodes[cell].value, residual, 0);
  }
  handIn(worker, tally);
}

fn nextSearch(cell: u32) -> f32 {
  return nodes[cell].value - control.mean + control.beta.x * cells[cell].search[control.iteration % 2];
}

@compute @workgroup_size(WORKGROUP)
fn pressureSearch(worker: Worker) {
  if (control.phase != PRESSURE_SEARCH) {
    return;
  }
  var tally: Tally;
  for (var cell = firstOf(worker); cell < endOf(worker, settings.count); cell += WORKGROUP) {
    let site = siteOf(cell);
    let search = nextSearch(cell);
    let drop = search - vec2f(nextSearch(across(site, 1).cell), nextSearch(across(site, 3).cell));
    cells[cell].search[1 - control.iteration % 2] = select(0, search, nodes[cell].inverse > 0);
    tally.sums.x += nodes[cell].capacity * search * search + dot(linksOf(cell), drop * drop);
  }
  handIn(worker, tally);
}

fn stepCell(site: Site) -> Tally {
  let cell = site.cell;
  let slot = 1 - control.iteration % 2;
  let search = cells[cell].search[slot];
  var product = nodes[cell].capacity * search;
  var drop = vec2f(0);
  for (var side = 0; side < 4; side++) { // unroll
    let other = across(site, side).cell;
    let conductance = linksOf(select(other, cell, side % 2 == 1))[side / 2];
    let difference = search - cells[other].search[slot];
    product += conductance * difference;
    if (side % 2 == 1 && conductance > 0) {
      drop[side / 2] = difference;
    }
  }
  cells[cell].rise += control.alpha.x * search;
  cells[cell].drop += control.alpha.x * drop;
  return keepResidual(cell, nodes[cell].residual - control.alpha.x * product - nodes[cell].capacity * control.leak);
}

@compute @workgroup_size(WORKGROUP)
fn pressureStep(worker: Worker) {
  if (control.phase != PRESSURE_STEP) {
    return;
  }
  var tally: Tally;
  for (var cell = firstOf(worker); cell < endOf(worker, settings.count); cell += WORKGROUP) {
    if (nodes[cell].inverse > 0) {
      tally = joined(tally, stepCell(siteOf(cell)));
    }
  }
  handIn(worker, tally);
}

fn correctCell(site: Site) {
  let cell = site.cell;
  let swell = -(control.lastRise + cells[cell].rise) / cells[cell].stiffness;
  let volume = 1 / cells[cell].rho;
  var value = unknowns[cell].value;
  cells[cell].excess += cells[cell].rise;
  var viscous = 0.0;
  // The heat that flows is that of the last temperature solve.
  if (control.isLastPass == 0) {
    value.w = clamp(value.w - cells[cell].cooling * swell, LEAST_SHARE * cells[cell].T, cells[cell].T / LEAST_SHARE);
    // The next pass's viscous stress would undo much of this correction where diffusion crosses a cell within the
    // step. This much more pressure offsets it (Cahouet and Chabard, 1988). It acts on cells and not on faces.
    let stress = 4.0 / 3 * cells[cell].diffusivity.x / control.plan.dt;
    let expelled = cells[cell].imbalance - nodes[cell].capacity * (control.lastRise + cells[cell].rise);
    viscous = stress * expelled / (states[now(cell)].volume + stress * nodes[cell].capacity);
  }
  unknowns[cell].value = value + vec4f(cells[cell].mobility * (pushOf(site) - cells[cell].push), 0, 0);
  cells[cell].swelling = max(cells[cell].swelling + swell, (LEAST_SHARE - 1) * volume);
  cells[cell].viscous += viscous;
  cells[cell].excess += viscous;
  cells[cell].flux += linksOf(cell) * cells[cell].drop;
}

@compute @workgroup_size(WORKGROUP)
fn correct(worker: Worker) {
  if (control.phase != CORRECT) {
    return;
  }
  for (var cell = firstOf(worker); cell < endOf(worker, settings.count); cell += WORKGROUP) {
    if (holdsGas(cell)) {
      correctCell(siteOf(cell));
    }
  }
}
