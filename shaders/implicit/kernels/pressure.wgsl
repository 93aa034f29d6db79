// Steps 4 to 6: the volumes, the pressure by LA-13981 eqs. 31 and 32, and the correction. The matrix is the first level
// of `nodes`. The twin is src/schemes/implicit/cpu/pressure.ts, which gives the equation.

// The volume that a unit of pressure drop drives through the face.
fn admittanceOf(face: Face) -> f32 {
  let m = apparentInertias(face);
  return select(0, 2 * control.plan.dt * control.plan.dt * face.area / (m.x + m.y), face.area > 0);
}

// A node keeps its admittances in an array, because a vector's alignment would pad it.
fn admittancesOf(node: u32) -> Vec {
  var admittances: Vec;
  for (var axis = 0; axis < DIM; axis++) { // unroll
    admittances[axis] = nodes[node].admittances[axis];
  }
  return admittances;
}

fn nodeOf(admittances: Vec, compliance: f32, inverse: f32) -> Node {
  var node = Node(array<f32, DIM>(), compliance, inverse, 0, 0, 0);
  for (var axis = 0; axis < DIM; axis++) { // unroll
    node.admittances[axis] = admittances[axis];
  }
  return node;
}

// The volume that the cell, and its open sides, take up for a unit of pressure.
fn compliancesOf(cell: u32) -> vec2f {
  var open = 0.0;
  for (var k = geometry[cell].firstBoundaryFace; k < geometry[cell + 1].firstBoundaryFace; k++) {
    open += boundaryFaces[k].admittance;
  }
  return vec2f(states[now(cell)].flow.x / cells[cell].impedanceSquared, open);
}

// In a long step, weight and pressure would each drive thousands of cells' volumes through a face. They cancel here, once
// in a step, so that the passes add their corrections to the small remainder and lose no digits.
fn firstDrop(face: Face) -> f32 {
  return cells[face.low].perturbation - cells[face.high].perturbation + bodyDrop(face);
}

fn assemblePressureAt(site: Site) {
  let cell = site.cell;
  let compliances = compliancesOf(cell);
  var diagonal = compliances.x + compliances.y;
  var admittances: Vec;
  var drop: Vec;
  for (var n = 0; n < FACES; n++) { // unroll
    let face = faceOf(site, n);
    let admittance = admittanceOf(face);
    diagonal += admittance;
    if (fillsSlot(face)) {
      nodes[face.keeper].admittances[face.axis] = admittance;
      cells[face.keeper].pressureDrop[face.axis] = firstDrop(face);
    } else if (face.sign > 0 && (face.area > 0 || weightOf(face) > 0)) {
      admittances[face.axis] = admittance;
      drop[face.axis] = firstDrop(face);
    }
  }
  cells[cell].pressureDrop = drop;
  nodes[cell] = nodeOf(admittances, compliances.x + compliances.y, 1 / diagonal);
  unknowns[cell].value = vec4f(motionOf(now(cell), site.radius), cells[cell].baseT);
}

@compute @workgroup_size(WORKGROUP)
fn assemblePressure(worker: Worker) {
  if (control.phase != PRESSURE_MATRIX) {
    return;
  }
  for (var cell = firstOf(worker); cell < endOf(worker, settings.count); cell += WORKGROUP) {
    if (holdsGas(cell)) {
      assemblePressureAt(siteOf(cell));
    }
  }
}

// After Rhie and Chow, a face takes the cells' velocity without what their pressure added. The caller adds what the
// face's own pressure drop drives.
fn predictedFlux(face: Face) -> f32 {
  let m = apparentInertias(face);
  let velocities = vec2f(unknowns[face.low].value[face.axis], unknowns[face.high].value[face.axis]);
  let gains = vec2f(cells[face.low].velocityGain[face.axis], cells[face.high].velocityGain[face.axis]);
  let speed = (dot(m, velocities) - dot(inertias(face), gains)) / (m.x + m.y);
  return control.plan.dt * face.area * speed - sweptVolumeOf(face);
}

// Step 4: the volume V^p that the equation of state gives, by eq. 25, less the volume V^c that the faces give.
fn imbalanceAt(site: Site) -> Reduction {
  let cell = site.cell;
  let volumeChange = cells[cell].volumeChange + cells[cell].isothermalChange + cells[cell].dvdT * (unknowns[cell].value.w - cells[cell].baseT);
  var imbalance = states[now(cell)].flow.x * volumeChange - geometry[cell].volume.y * control.plan.stretchChange;
  var flux = Vec(0);
  for (var n = 0; n < FACES; n++) { // unroll
    let face = faceOf(site, n);
    if (face.area > 0) {
      let predicted = predictedFlux(face);
      imbalance -= face.sign * (predicted + nodes[face.keeper].admittances[face.axis] * cells[face.keeper].pressureDrop[face.axis]);
      if (fillsSlot(face)) {
        cells[face.keeper].flux[face.axis] = predicted;
      } else if (face.sign > 0) {
        flux[face.axis] = predicted;
      }
    }
  }
  for (var k = geometry[cell].firstBoundaryFace; k < geometry[cell + 1].firstBoundaryFace; k++) {
    imbalance -= openFlux(k, cells[cell].perturbation);
  }
  let compliances = compliancesOf(cell);
  cells[cell].volumeChange = volumeChange;
  cells[cell].imbalance = imbalance;
  cells[cell].flux = flux;
  nodes[cell].residual = imbalance;
  nodes[cell].compliance = compliances.x + compliances.y;
  flag(cell, select(OVERSTEPPED, 0u, isFinite(imbalance, settings.zero)));
  return Reduction(vec4f(imbalance, compliances, 0), vec4f(0), vec2f(abs(imbalance) / states[now(cell)].volume, 0));
}

@compute @workgroup_size(WORKGROUP)
fn findImbalance(worker: Worker) {
  if (control.phase != IMBALANCE) {
    return;
  }
  var reduction: Reduction;
  for (var cell = firstOf(worker); cell < endOf(worker, settings.count); cell += WORKGROUP) {
    if (holdsGas(cell)) {
      reduction = combine(reduction, imbalanceAt(siteOf(cell)));
    }
  }
  storeReduction(worker, reduction);
}

fn storeResidual(cell: u32, residual: f32) -> Reduction {
  nodes[cell].residual = residual;
  return Reduction(vec4f(residual, 0, 0, 0), vec4f(0), vec2f(abs(residual) / states[now(cell)].volume, 0));
}

// Step 5 starts here. At a high acoustic Courant number the compliances are lost in rounding beside the admittances, and
// the mean pressure with them. So p0 takes the mean mode first, and the iteration keeps clear of it.
@compute @workgroup_size(WORKGROUP)
fn startPressure(worker: Worker) {
  if (control.phase != PRESSURE_START) {
    return;
  }
  var reduction: Reduction;
  for (var cell = firstOf(worker); cell < endOf(worker, settings.count); cell += WORKGROUP) {
    if (holdsGas(cell)) {
      cells[cell].correction = 0;
      cells[cell].search = array(0, 0);
      reduction = combine(reduction, storeResidual(cell, nodes[cell].residual - nodes[cell].compliance * control.p0Correction));
    }
  }
  storeReduction(worker, reduction);
}

// The inner products that follow the V-cycle.
@compute @workgroup_size(WORKGROUP)
fn measurePressure(worker: Worker) {
  if (control.phase != CYCLE) {
    return;
  }
  var reduction: Reduction;
  for (var cell = firstOf(worker); cell < endOf(worker, settings.count); cell += WORKGROUP) {
    let residual = nodes[cell].residual;
    reduction.sums += vec4f(vec2f(residual, nodes[cell].compliance) * nodes[cell].value, residual, 0);
  }
  storeReduction(worker, reduction);
}

fn nextSearch(cell: u32) -> f32 {
  return nodes[cell].value - control.mean + control.beta.x * cells[cell].search[control.iteration % 2];
}

@compute @workgroup_size(WORKGROUP)
fn pressureSearch(worker: Worker) {
  if (control.phase != PRESSURE_SEARCH) {
    return;
  }
  var reduction: Reduction;
  for (var cell = firstOf(worker); cell < endOf(worker, settings.count); cell += WORKGROUP) {
    let site = siteOf(cell);
    let search = nextSearch(cell);
    var drop: Vec;
    for (var axis = 0; axis < DIM; axis++) { // unroll
      drop[axis] = search - nextSearch(along(site, axis, 1).cell);
    }
    for (var word = firstExtraFace(cell); word < firstExtraFace(cell + 1); word += EXTRA_FACE_WORDS) {
      let face = extraFace(site, word);
      let difference = search - nextSearch(face.high);
      reduction.sums.x += nodes[face.keeper].admittances[face.axis] * difference * difference * f32(fillsSlot(face));
    }
    cells[cell].search[1 - control.iteration % 2] = select(0, search, nodes[cell].inverse > 0);
    reduction.sums.x += nodes[cell].compliance * search * search + dot(admittancesOf(cell), drop * drop);
  }
  storeReduction(worker, reduction);
}

fn stepCell(site: Site) -> Reduction {
  let cell = site.cell;
  let slot = 1 - control.iteration % 2;
  let search = cells[cell].search[slot];
  var product = nodes[cell].compliance * search;
  var drop = Vec(0);
  for (var side = 0; side < SIDES; side++) { // unroll
    let other = across(site, side).cell;
    let admittance = nodes[select(other, cell, signOf(side) > 0)].admittances[axisOf(side)];
    let difference = search - cells[other].search[slot];
    product += admittance * difference;
    if (signOf(side) > 0 && admittance > 0) {
      drop[axisOf(side)] = difference;
    }
  }
  for (var word = firstExtraFace(cell); word < firstExtraFace(cell + 1); word += EXTRA_FACE_WORDS) {
    let face = extraFace(site, word);
    let difference = search - cells[face.other.cell].search[slot];
    product += nodes[face.keeper].admittances[face.axis] * difference;
    if (fillsSlot(face)) {
      cells[face.keeper].pressureDrop[face.axis] += control.alpha.x * difference;
    }
  }
  cells[cell].correction += control.alpha.x * search;
  cells[cell].pressureDrop += control.alpha.x * drop;
  return storeResidual(cell, nodes[cell].residual - control.alpha.x * product - nodes[cell].compliance * control.meanResidual);
}

@compute @workgroup_size(WORKGROUP)
fn pressureStep(worker: Worker) {
  if (control.phase != PRESSURE_STEP) {
    return;
  }
  var reduction: Reduction;
  for (var cell = firstOf(worker); cell < endOf(worker, settings.count); cell += WORKGROUP) {
    if (nodes[cell].inverse > 0) {
      reduction = combine(reduction, stepCell(siteOf(cell)));
    }
  }
  storeReduction(worker, reduction);
}

// Step 6.
fn correctCell(site: Site) {
  let cell = site.cell;
  let dv = -(control.p0Correction + cells[cell].correction) / cells[cell].impedanceSquared;
  let volume = 1 / cells[cell].rho;
  var value = unknowns[cell].value;
  cells[cell].perturbation += cells[cell].correction;
  var viscous = 0.0;
  // The heat that flows must be that of the last temperature solve, so the last pass leaves T alone.
  if (control.isLastPass == 0) {
    value.w = clamp(value.w - cells[cell].isentropicCooling * dv, LEAST_SHARE * cells[cell].baseT, cells[cell].baseT / LEAST_SHARE);
    // The next pass's viscous stress would undo much of this correction where diffusion crosses a cell within the
    // step. This much more pressure offsets it (Cahouet and Chabard, 1988). It acts on cells and not on faces.
    let stress = 4.0 / 3 * cells[cell].diffusivity.x / control.plan.dt;
    let expelled = cells[cell].imbalance - nodes[cell].compliance * (control.p0Correction + cells[cell].correction);
    viscous = stress * expelled / (states[now(cell)].volume + stress * nodes[cell].compliance);
  }
  unknowns[cell].value = value + vec4f(cells[cell].mobility * (velocityGainOf(site) - cells[cell].velocityGain), 0, 0);
  cells[cell].volumeChange = max(cells[cell].volumeChange + dv, (LEAST_SHARE - 1) * volume);
  cells[cell].viscousPressure += viscous;
  cells[cell].perturbation += viscous;
  cells[cell].flux += admittancesOf(cell) * cells[cell].pressureDrop;
  for (var word = firstExtraFace(cell); word < firstExtraFace(cell + 1); word += EXTRA_FACE_WORDS) {
    let face = extraFace(site, word);
    if (fillsSlot(face)) {
      cells[face.keeper].flux += admittancesOf(face.keeper) * cells[face.keeper].pressureDrop;
    }
  }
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
