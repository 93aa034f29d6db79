// FLIC over the irregular cells, with partial cells (eqs. 14 to 23). Each stage is a pass over a list of nodes, and needs
// the stage before it one cell further out. Constants: how far each pass reaches.

@group(0) @binding(8) var<storage, read> irregularCells: array<IrregularCell>;
@group(0) @binding(9) var<storage, read_write> tildeChanges: array<TildeChange>;

fn loadNeighbour(member: IrregularCell, own: Cell, side: i32) -> Cell {
  if (member.neighbour[side] < 0) {
    return ghostCell(own, side, step.inflow[side]);
  }
  return loadCell(u32(member.across[side]));
}

fn loadImpulse(node: u32) -> Conserved {
  return momentumOnly(tildeChanges[node].impulse);
}

fn loadTildeChange(node: u32) -> Conserved {
  return Conserved(0, tildeChanges[node].impulse, tildeChanges[node].work);
}

// Step 1a: the tilde velocity.
@compute @workgroup_size(WORKGROUP)
fn accelerate(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let node = invocation(id, workgroups);
  if (!isInReach(node, ACCELERATE_REACH)) {
    return;
  }
  var member = irregularCells[node];
  let own = loadCell(member.cell);
  var force = Vec(0);
  loop {
    force += wallForce(own, member.wall);
    for (var side = 0; side < SIDES; side++) { // unroll
      if (member.weight[side] > 0) {
        let other = loadNeighbour(member, own, side);
        let q = viscousPressure(own, other, outwardNormal(side));
        force += member.weight[side] * faceForce(own, other, q, outwardNormal(side));
        if (member.firstFlux >= 0) {
          storeSectionFlux(member.firstFlux + side, momentumOnly(facePressure(own, other, q) * abs(outwardNormal(side))));
        }
      }
    }
    if (member.next == 0) {
      break;
    }
    member = irregularCells[member.next];
  }
  tildeChanges[node].impulse = step.dt * force;
}

// Step 1b: the tilde energy.
@compute @workgroup_size(WORKGROUP)
fn work(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let node = invocation(id, workgroups);
  if (!isInReach(node, WORK_REACH)) {
    return;
  }
  var member = irregularCells[node];
  let own = loadCell(member.cell);
  let tilde = tildeState(own, loadImpulse(node));
  var power = 0.0;
  loop {
    for (var side = 0; side < SIDES; side++) { // unroll
      if (member.weight[side] > 0) {
        let other = loadNeighbour(member, own, side);
        var otherTilde = ghostCell(tilde, side, step.inflow[side]).u;
        if (member.neighbour[side] >= 0) {
          otherTilde = tildeState(other, loadImpulse(u32(member.neighbour[side]))).u;
        }
        let q = viscousPressure(own, other, outwardNormal(side));
        power -= member.weight[side] * faceWork(own, other, tilde.u, otherTilde, q, outwardNormal(side));
      }
    }
    if (member.next == 0) {
      break;
    }
    member = irregularCells[member.next];
  }
  tildeChanges[node].work = step.dt * power;
}

// Step 2, and the new state of every member of the node.
@compute @workgroup_size(WORKGROUP)
fn transport(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let node = invocation(id, workgroups);
  if (!isInReach(node, TRANSPORT_REACH)) {
    return;
  }
  var member = irregularCells[node];
  let own = loadCell(member.cell);
  let tilde = tildeState(own, loadTildeChange(node));
  var speciesFlux: SpeciesFlux;
  var outflow: Conserved;
  loop {
    for (var side = 0; side < SIDES; side++) { // unroll
      if (member.weight[side] > 0) {
        var other = ghostCell(tilde, side, step.inflow[side]);
        if (member.neighbour[side] >= 0) {
          other = tildeState(loadNeighbour(member, own, side), loadTildeChange(u32(member.neighbour[side])));
        }
        let flux = donorFlux(tilde, other, outwardNormal(side));
        outflow = add(outflow, scale(member.weight[side], flux));
        if (member.firstFlux >= 0) {
          let face = member.firstFlux + side;
          storeSectionFlux(face, add(loadSectionFlux(face), scale(f32(signOf(side)), flux)));
        }
        let inwards = max(-faceSpeed(tilde, other, outwardNormal(side)), 0);
        speciesFlux = addDonorSpecies(speciesFlux, own, other, step.dt * member.weight[side] * inwards);
      }
    }
    if (member.next == 0) {
      break;
    }
    member = irregularCells[member.next];
  }
  let conserved = add(loadConserved(irregularCells[node].cell), subtract(loadTildeChange(node), scale(step.dt, outflow)));
  for (var n = node; ; n = irregularCells[n].next) {
    let index = irregularCells[n].cell;
    if (index != NO_CELL) {
      reportConditions(index, updateAndStore(index, own, conserved, speciesFlux).conditions);
    }
    if (irregularCells[n].next == 0) {
      break;
    }
  }
}

// The next time step, over the nodes that `transport` has just written.
@compute @workgroup_size(WORKGROUP)
fn timeStep(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let node = invocation(id, workgroups);
  if (!isInReach(node, TRANSPORT_REACH)) {
    return;
  }
  var member = irregularCells[node];
  let own = loadCell(member.cell);
  let inverseWidths = inverseWidthsAt(positionOf(member.home));
  var highest = own.p;
  var rate = 0.0;
  loop {
    for (var side = 0; side < SIDES; side++) { // unroll
      if (member.weight[side] > 0 && member.neighbour[side] < 0) {
        rate = max(rate, pairRate(own, ghostCell(own, side, step.nextInflow[side]), inverseWidths));
      } else if (member.weight[side] > 0) {
        highest = max(highest, loadNeighbour(member, own, side).p);
      }
    }
    if (member.next == 0) {
      break;
    }
    member = irregularCells[member.next];
  }
  reportRate(max(rate, signalRate(own, highest, inverseWidths)));
}
