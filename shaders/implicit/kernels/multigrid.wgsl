// A V-cycle that preconditions the pressure. The twin is src/schemes/implicit/cpu/multigrid.ts, which has a drawing.
// Each level is smoothed twice on the way down and twice on the way up, and leaves its answer in `value`.

fn nodeAt(level: Level, at: vec2u) -> u32 {
  return level.firstNode + at.x + at.y * level.cells.x;
}

fn placeOf(level: Level, k: u32) -> vec2u {
  let row = k / level.cells.x;
  return vec2u(k - row * level.cells.x, row);
}

// The first and the last child along each axis.
fn childrenOf(level: Level, at: vec2u) -> vec4u {
  let x = level.children.x + at.x;
  let y = level.children.y + at.y;
  return vec4u(tables[x], tables[y], tables[x + 1] - 1, tables[y + 1] - 1);
}

// Where a list starts and ends in `tables`, for a node of level n. List DIM has its extra cells, and the list of an axis
// has the slots of the extra faces that cross its high face. Only the first coarse level has any.
fn coarseExtras(n: u32, at: vec2u, list: i32) -> vec2u {
  if ((EXTRA_FACES == 0 && !EXTRA_CELLS) || n != 1) {
    return vec2u(0);
  }
  let entry = hierarchy.coarseExtras + (DIM + 1) * (at.x + at.y * hierarchy.levels[1].cells.x) + u32(list);
  return vec2u(tables[entry], tables[entry + 1]);
}

// The admittances of a coarse cell's high faces are the sums of the fine ones, scaled for the greater distance.
fn coarseAdmittances(n: u32, at: vec2u) -> Vec {
  let level = hierarchy.levels[n];
  let fine = hierarchy.levels[n - 1];
  let children = childrenOf(level, at);
  let corner = admittancesOf(nodeAt(fine, children.zw));
  let others = Vec(nodes[nodeAt(fine, children.zy)].admittances[0], nodes[nodeAt(fine, children.xw)].admittances[1]);
  let scales = bitcast<Vec>(vec2u(tables[level.scales.x + at.x], tables[level.scales.y + at.y]));
  var admittances = corner + select(Vec(0), others, children.yx < children.wz);
  for (var axis = 0; axis < DIM; axis++) { // unroll
    let crossing = coarseExtras(n, at, axis);
    for (var word = crossing.x; word < crossing.y; word++) {
      admittances[axis] += sumOf(admittancesOf(tables[word]));
    }
  }
  return scales * admittances;
}

fn coarsenNode(n: u32, k: u32) {
  let level = hierarchy.levels[n];
  let fine = hierarchy.levels[n - 1];
  let at = placeOf(level, k);
  let children = childrenOf(level, at);
  var compliance = 0.0;
  for (var j = children.y; j <= children.w; j++) {
    for (var i = children.x; i <= children.z; i++) {
      compliance += nodes[nodeAt(fine, vec2u(i, j))].compliance;
    }
  }
  let extra = coarseExtras(n, at, DIM);
  for (var word = extra.x; word < extra.y; word++) {
    compliance += nodes[tables[word]].compliance;
  }
  let admittances = coarseAdmittances(n, at);
  var total = sumOf(admittances);
  for (var axis = 0; axis < DIM; axis++) { // unroll
    total += coarseAdmittances(n, placeAlong(at, axis, -1, level.cells))[axis];
  }
  // A node without open faces is solid, or holds all the gas.
  nodes[level.firstNode + k] = nodeOf(admittances, compliance, select(0, 1 / (compliance + total), total > 0));
}

// The guesses that a sweep may start from.
const FIRST_SWEEP = 0;
const VALUE = 1;
const WITH_PARENT = 2;
const SPARE = 3;

fn guessAt(n: u32, node: u32, at: vec2u, kind: i32) -> f32 {
  let level = hierarchy.levels[n];
  if (kind == FIRST_SWEEP) {
    return LOW_JACOBI_WEIGHT * nodes[node].inverse * nodes[node].residual;
  }
  if (kind == SPARE) {
    return nodes[node].spare;
  }
  if (kind == VALUE) {
    return nodes[node].value;
  }
  let parent = vec2u(tables[level.parents.x + at.x], tables[level.parents.y + at.y]);
  return nodes[node].value + nodes[nodeAt(hierarchy.levels[n + 1], parent)].value;
}

// The guess, and what it leaves of the residual. The matrix acts on differences, so a constant costs no digits.
fn remainderAt(n: u32, node: u32, at: vec2u, kind: i32) -> vec2f {
  let level = hierarchy.levels[n];
  let own = guessAt(n, node, at, kind);
  var left = nodes[node].residual - nodes[node].compliance * own;
  for (var side = 0; side < SIDES; side++) { // unroll
    let other = placeAlong(at, axisOf(side), signOf(side), level.cells);
    let low = select(nodeAt(level, other), node, signOf(side) > 0);
    let admittance = select(nodes[low].admittances[axisOf(side)], 0, n == 0 && isExtraCell(node));
    left -= admittance * (own - guessAt(n, nodeAt(level, other), other, kind));
  }
  if (EXTRA_FACES > 0 && n == 0) {
    for (var word = firstExtraFace(node); word < firstExtraFace(node + 1); word += EXTRA_FACE_WORDS) {
      let other = siteOf(tables[word + 1]);
      left -= sumOf(admittancesOf(tables[word])) * (own - guessAt(0, other.cell, other.at, kind));
    }
  }
  return vec2f(own, left);
}

fn jacobiSweep(n: u32, k: u32, kind: i32, weight: f32) -> f32 {
  let level = hierarchy.levels[n];
  var at = placeOf(level, k);
  if (n == 0 && isExtraCell(k)) {
    at = siteOf(k).at;
  }
  let found = remainderAt(n, level.firstNode + k, at, kind);
  return found.x + weight * nodes[level.firstNode + k].inverse * found.y;
}

fn preSmoothNode(n: u32, k: u32) {
  nodes[hierarchy.levels[n].firstNode + k].value = jacobiSweep(n, k, FIRST_SWEEP, HIGH_JACOBI_WEIGHT);
}

fn restrictNode(n: u32, k: u32) {
  let level = hierarchy.levels[n];
  let children = childrenOf(level, placeOf(level, k));
  var residual = 0.0;
  for (var j = children.y; j <= children.w; j++) {
    for (var i = children.x; i <= children.z; i++) {
      residual += remainderAt(n - 1, nodeAt(hierarchy.levels[n - 1], vec2u(i, j)), vec2u(i, j), VALUE).y;
    }
  }
  if (EXTRA_CELLS) {
    let extra = coarseExtras(n, placeOf(level, k), DIM);
    for (var word = extra.x; word < extra.y; word++) {
      residual += remainderAt(0, tables[word], siteOf(tables[word]).at, VALUE).y;
    }
  }
  nodes[level.firstNode + k].residual = residual;
}

fn prolongateNode(n: u32, k: u32) {
  nodes[hierarchy.levels[n].firstNode + k].spare = jacobiSweep(n, k, WITH_PARENT, HIGH_JACOBI_WEIGHT);
}

fn postSmoothNode(n: u32, k: u32) {
  nodes[hierarchy.levels[n].firstNode + k].value = jacobiSweep(n, k, SPARE, LOW_JACOBI_WEIGHT);
}

// A large level has a dispatch for each of these.
fn endOfStage(worker: Worker, phase: u32) -> u32 {
  return select(0, endOf(worker, hierarchy.levels[stage].size), control.phase == phase);
}

@compute @workgroup_size(WORKGROUP)
fn coarsen(worker: Worker) {
  for (var k = firstOf(worker); k < endOfStage(worker, PRESSURE_MATRIX); k += WORKGROUP) {
    coarsenNode(stage, k);
  }
}

@compute @workgroup_size(WORKGROUP)
fn preSmooth(worker: Worker) {
  for (var k = firstOf(worker); k < endOfStage(worker, CYCLE); k += WORKGROUP) {
    preSmoothNode(stage, k);
  }
}

@compute @workgroup_size(WORKGROUP)
fn restrictResidual(worker: Worker) {
  for (var k = firstOf(worker); k < endOfStage(worker, CYCLE); k += WORKGROUP) {
    restrictNode(stage, k);
  }
}

@compute @workgroup_size(WORKGROUP)
fn prolongate(worker: Worker) {
  for (var k = firstOf(worker); k < endOfStage(worker, CYCLE); k += WORKGROUP) {
    prolongateNode(stage, k);
  }
}

@compute @workgroup_size(WORKGROUP)
fn postSmooth(worker: Worker) {
  for (var k = firstOf(worker); k < endOfStage(worker, CYCLE); k += WORKGROUP) {
    postSmoothNode(stage, k);
  }
}

// The small levels would be all overhead as dispatches, so one workgroup takes them in turn.
@compute @workgroup_size(WORKGROUP)
fn coarsenSmall(worker: Worker) {
  for (var n = hierarchy.firstSmall + 1; n < hierarchy.count && control.phase == PRESSURE_MATRIX; n++) {
    for (var k = worker.lane; k < hierarchy.levels[n].size; k += WORKGROUP) {
      coarsenNode(n, k);
    }
    storageBarrier();
  }
}

@compute @workgroup_size(WORKGROUP)
fn cycleSmall(worker: Worker) {
  if (control.phase != CYCLE) {
    return;
  }
  for (var n = hierarchy.firstSmall; n < hierarchy.count; n++) {
    let size = hierarchy.levels[n].size;
    for (var k = worker.lane; k < size && n > hierarchy.firstSmall; k += WORKGROUP) {
      restrictNode(n, k);
    }
    storageBarrier();
    for (var k = worker.lane; k < size; k += WORKGROUP) {
      preSmoothNode(n, k);
    }
    storageBarrier();
  }
  for (var n = hierarchy.count - 1; n > hierarchy.firstSmall; n--) {
    let size = hierarchy.levels[n - 1].size;
    for (var k = worker.lane; k < size; k += WORKGROUP) {
      prolongateNode(n - 1, k);
    }
    storageBarrier();
    for (var k = worker.lane; k < size; k += WORKGROUP) {
      postSmoothNode(n - 1, k);
    }
    storageBarrier();
  }
}
