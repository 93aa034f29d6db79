// The buffers of the kernels that work on cells, and how those kernels find their cells and report their sums.

struct Reductions {
  // The first cell with each condition.
  flagged: array<atomic<u32>, FLAGS>,
  partial: array<Reduction>,
}

@group(0) @binding(0) var<uniform> settings: Settings;
@group(0) @binding(1) var<uniform> control: Control;
@group(0) @binding(2) var<uniform> gas: Gas;
@group(0) @binding(3) var<uniform> transport: TransportTables;
@group(0) @binding(4) var<uniform> hierarchy: Hierarchy;
// The level that a dispatch of the multigrid works on.
@group(0) @binding(5) var<uniform> stage: u32;
@group(0) @binding(6) var<storage, read> geometry: array<CellGeometry>;
@group(0) @binding(7) var<storage, read> tables: array<u32>;
@group(0) @binding(8) var<storage, read_write> boundaryFaces: array<BoundaryFace>;
@group(0) @binding(9) var<storage, read_write> states: array<State>;
@group(0) @binding(10) var<storage, read_write> cells: array<Cell>;
@group(0) @binding(11) var<storage, read_write> unknowns: array<Unknown>;
@group(0) @binding(12) var<storage, read_write> nodes: array<Node>;
@group(0) @binding(13) var<storage, read_write> reductions: Reductions;

struct Worker {
  @builtin(workgroup_id) group: vec3u,
  @builtin(local_invocation_index) lane: u32,
}

// A workgroup takes a block of cells, and each lane every WORKGROUP-th of them.
fn firstOf(worker: Worker) -> u32 {
  return worker.group.x * settings.span * WORKGROUP + worker.lane;
}

fn endOf(worker: Worker, count: u32) -> u32 {
  return min((worker.group.x + 1) * settings.span * WORKGROUP, count);
}

fn storeReduction(worker: Worker, reduction: Reduction) {
  let whole = reduceWorkgroup(worker.lane, reduction);
  if (worker.lane == 0) {
    reductions.partial[worker.group.x] = whole;
  }
}

fn flag(cell: u32, conditions: u32) {
  for (var left = conditions & control.unreported; left != 0; left &= left - 1) {
    atomicMin(&reductions.flagged[firstTrailingBit(left)], cell);
  }
}

// A cell's place in each of the three sets of states.
fn now(cell: u32) -> u32 {
  return settings.firstState + control.current * settings.count + cell;
}

fn next(cell: u32) -> u32 {
  return settings.firstState + (1 - control.current) * settings.count + cell;
}

fn spare(cell: u32) -> u32 {
  return settings.firstState + 2 * settings.count + cell;
}

fn fractionsOf(place: u32) -> Fractions {
  var fractions = states[place].masses;
  for (var k = 0; k < CONSTITUENTS; k++) { // unroll
    fractions[k] = select(fractions[k] / states[place].flow.x, 1, CONSTITUENTS == 1);
  }
  return fractions;
}
