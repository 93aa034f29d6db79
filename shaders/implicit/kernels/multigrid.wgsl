// A V-cycle that preconditions the pressure. The twin is src/schemes/implicit/cpu/multigrid.ts.
// Each level is smoothed twice on the way down and twice on the way up, and leaves its answer in `value`.

fn nodeAt(level: Level, at: vec2u) -> u32 {
  return level.firstNode + at.x + at.y * level.cells.x;
}

fn sizeOf(level: Level) -> u32 {
  return level.cells.x * level.cells.y;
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

// The links of a coarse cell's high faces: the sum of the fine ones, for the greater distance.
fn coarseLinks(level: Level, fine: Level, at: vec2u) -> vec2f {
  let children = childrenOf(level, at);
  let corner = linksOf(nodeAt(fine, children.zw));
  let others = vec2f(nodes[nodeAt(fine, children.zy)].east, nodes[nodeAt(fine, children.xw)].north);
  let scales = bitcast<vec2f>(vec2u(tables[level.scales.x + at.x], tables[level.scales.y + at.y]));
  return scales * (corner + select(vec2f(0), others, children.yx < children.wz));
}

fn coarsenNode(n: u32, k: u32) {
  let level = hierarchy.levels[n];
  let fine = hierarchy.levels[n - 1];
  let at = placeOf(level, k);
  let children = childrenOf(level, at);
  var capacity = 0.0;
  for (var j = children.y; j <= children.w; j++) {
    for (var i = children.x; i <= children.z; i++) {
      capacity += nodes[nodeAt(fine, vec2u(i, j))].capacity;
    }
  }
  let links = coarseLinks(level, fine, at);
  let all = links.x + links.y + coarseLinks(level, fine, placeAlong(at, 0, -1, level.cells)).x
    + coarseLinks(level, fine, placeAlong(at, 1, -1, level.cells)).y;
  // A node without links is solid, or holds all the gas.
  nodes[level.firstNode + k] = Node(links.x, links.y, capacity, select(0, 1 / (capacity + all), all > 0), 0, 0, 0);
}

// The guesses that a sweep may start from.
const FIRST_SWEEP = 0;
const VALUE = 1;
const WITH_PARENT = 2;
const SPARE = 3;

fn guessAt(n: u32, at: vec2u, kind: i32) -> f32 {
  let level = hierarchy.levels[n];
  let node = nodeAt(level, at);
  if (kind == FIRST_SWEEP) {
    return GENTLE_SWEEP * nodes[node].inverse * nodes[node].residual;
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
fn remainderAt(n: u32, at: vec2u, kind: i32) -> vec2f {
  let level = hierarchy.levels[n];
  let node = nodeAt(level, at);
  let own = guessAt(n, at, kind);
  var left = nodes[node].residual - nodes[node].capacity * own;
  for (var side = 0; side < 4; side++) { // unroll
    let other = placeAlong(at, side / 2, 2 * (side % 2) - 1, level.cells);
    let low = select(nodeAt(level, other), node, side % 2 == 1);
    left -= select(nodes[low].north, nodes[low].east, side < 2) * (own - guessAt(n, other, kind));
  }
  return vec2f(own, left);
}

fn swept(n: u32, k: u32, kind: i32, weight: f32) -> f32 {
  let level = hierarchy.levels[n];
  let found = remainderAt(n, placeOf(level, k), kind);
  return found.x + weight * nodes[level.firstNode + k].inverse * found.y;
}

fn smoothNode(n: u32, k: u32) {
  nodes[hierarchy.levels[n].firstNode + k].value = swept(n, k, FIRST_SWEEP, STRONG_SWEEP);
}

fn gatherNode(n: u32, k: u32) {
  let level = hierarchy.levels[n];
  let children = childrenOf(level, placeOf(level, k));
  var residual = 0.0;
  for (var j = children.y; j <= children.w; j++) {
    for (var i = children.x; i <= children.z; i++) {
      residual += remainderAt(n - 1, vec2u(i, j), VALUE).y;
    }
  }
  nodes[level.firstNode + k].residual = residual;
}

fn spreadNode(n: u32, k: u32) {
  nodes[hierarchy.levels[n].firstNode + k].spare = swept(n, k, WITH_PARENT, STRONG_SWEEP);
}

fn polishNode(n: u32, k: u32) {
  nodes[hierarchy.levels[n].firstNode + k].value = swept(n, k, SPARE, GENTLE_SWEEP);
}

// A large level has a dispatch for each of these.
fn endOfStage(worker: Worker, phase: u32) -> u32 {
  return select(0, endOf(worker, sizeOf(hierarchy.levels[stage])), control.phase == phase);
}

@compute @workgroup_size(WORKGROUP)
fn coarsen(worker: Worker) {
  for (var k = firstOf(worker); k < endOfStage(worker, CONNECT); k += WORKGROUP) {
    coarsenNode(stage, k);
  }
}

@compute @workgroup_size(WORKGROUP)
fn smoothLevel(worker: Worker) {
  for (var k = firstOf(worker); k < endOfStage(worker, CYCLE); k += WORKGROUP) {
    smoothNode(stage, k);
  }
}

@compute @workgroup_size(WORKGROUP)
fn gather(worker: Worker) {
  for (var k = firstOf(worker); k < endOfStage(worker, CYCLE); k += WORKGROUP) {
    gatherNode(stage, k);
  }
}

@compute @workgroup_size(WORKGROUP)
fn spread(worker: Worker) {
  for (var k = firstOf(worker); k < endOfStage(worker, CYCLE); k += WORKGROUP) {
    spreadNode(stage, k);
  }
}

@compute @workgroup_size(WORKGROUP)
fn polish(worker: Worker) {
  for (var k = firstOf(worker); k < endOfStage(worker, CYCLE); k += WORKGROUP) {
    polishNode(stage, k);
  }
}

// The small levels would be all overhead as dispatches, so one workgroup takes them in turn.
@compute @workgroup_size(WORKGROUP)
fn coarsenSmall(worker: Worker) {
  for (var n = hierarchy.firstSmall + 1; n < hierarchy.count && control.phase == CONNECT; n++) {
    for (var k = worker.lane; k < sizeOf(hierarchy.levels[n]); k += WORKGROUP) {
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
    let size = sizeOf(hierarchy.levels[n]);
    for (var k = worker.lane; k < size && n > hierarchy.firstSmall; k += WORKGROUP) {
      gatherNode(n, k);
    }
    storageBarrier();
    for (var k = worker.lane; k < size; k += WORKGROUP) {
      smoothNode(n, k);
    }
    storageBarrier();
  }
  for (var n = hierarchy.count - 1; n > hierarchy.firstSmall; n--) {
    let size = sizeOf(hierarchy.levels[n - 1]);
    for (var k = worker.lane; k < size; k += WORKGROUP) {
      spreadNode(n - 1, k);
    }
    storageBarrier();
    for (var k = worker.lane; k < size; k += WORKGROUP) {
      polishNode(n - 1, k);
    }
    storageBarrier();
  }
}
