// The buffers of the kernels that work on cells, and how those find their cells and add up what they find.

struct Tallies {
  // The first cell with each condition.
  findings: array<atomic<u32>, FINDINGS>,
  partial: array<Tally>,
}

@group(0) @binding(0) var<uniform> settings: Settings;
@group(0) @binding(1) var<uniform> control: Control;
@group(0) @binding(2) var<uniform> gas: Gas;
@group(0) @binding(3) var<uniform> transport: TransportTables;
@group(0) @binding(4) var<uniform> hierarchy: Hierarchy;
// The level that a dispatch of the multigrid works on.
@group(0) @binding(5) var<uniform> stage: u32;
@group(0) @binding(6) var<storage, read> shapes: array<Shape>;
@group(0) @binding(7) var<storage, read> tables: array<u32>;
@group(0) @binding(8) var<storage, read_write> patches: array<Patch>;
@group(0) @binding(9) var<storage, read_write> states: array<State>;
@group(0) @binding(10) var<storage, read_write> cells: array<Cell>;
@group(0) @binding(11) var<storage, read_write> unknowns: array<Unknown>;
@group(0) @binding(12) var<storage, read_write> nodes: array<Node>;
@group(0) @binding(13) var<storage, read_write> tallies: Tallies;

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

fn handIn(worker: Worker, tally: Tally) {
  let whole = pooled(worker.lane, tally);
  if (worker.lane == 0) {
    tallies.partial[worker.group.x] = whole;
  }
}

fn flag(cell: u32, conditions: u32) {
  for (var left = conditions & control.watch; left != 0; left &= left - 1) {
    atomicMin(&tallies.findings[firstTrailingBit(left)], cell);
  }
}

// A cell's place in each of the three meshes of states.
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
