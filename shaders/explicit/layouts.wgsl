// What the host and the kernels share. The host reads these layouts from this file.
// Sides are numbered xMin, xMax, yMin, yMax. Time is counted in ticks: 64 bits as (low, high).

struct Settings {
  cells: vec2i,
  // One over the cell size; zero along an axis that is one cell long.
  inverseSpacing: vec2f,
  // WALL, OUTFLOW, PERIODIC or INFLOW for each side.
  sides: vec4i,
  // One past the last knot of each side's inflow schedule.
  knotEnds: vec4u,
  // For each attempt at a step: see Step.
  leeways: vec4f,
  // The radius of the mesh's lower edge, in cells.
  innerRadius: f32,
  // The seconds in a tick, and its inverse. Both are powers of two.
  tick: f32,
  ticksPerSecond: f32,
  // The bits of the conditions that end a run.
  stops: u32,
  cfl: f32,
  B: f32,
  K: f32,
  // The list of terms holds this many probes, then the points of lines, and then runs to be summed.
  probes: u32,
  points: u32,
  runs: u32,
  // Forces and impulses count from this pressure.
  ambient: f32,
  firstPeak: u32,
  // A cell's width over its height. It is exactly 1 for a square.
  aspect: f32,
  // Always 0, which no compiler can know. Bits that are joined with it are hidden from the optimiser.
  zero: u32,
}

// See src/schemes/reductions.ts.
struct Term {
  cell: u32,
  kind: u32,
  weight: vec2f,
}

struct Knot {
  state: InflowState,
  time: vec2u,
}

// What the kernels of one step need to know. Only the clock kernel writes it.
struct Step {
  // At the start of the step, or at its middle if the scheme is centred, and at its end.
  inflow: array<InflowState, SIDES>,
  nextInflow: array<InflowState, SIDES>,
  dt: f32,
  // 0 once the run has reached its goal or failed. The rest of the batch then does nothing.
  open: u32,
  // The bits of the conditions that have not been reported yet.
  watch: u32,
  // Godunov: the most that a face may stray from its cell, as a share of the cell's state.
  leeway: f32,
  // 1 if this step samples the peaks, and the seconds since one last did.
  samples: u32,
  unsampled: f32,
}

struct Reading {
  rho: f32,
  u: f32,
  v: f32,
  p: f32,
  T: f32,
  // Less the gas's energyZero.
  e: f32,
  c: f32,
  // With the contact cure: the energy that it has added to a unit of the cell's volume.
  added: f32,
  fractions: array<f32, CONSTITUENTS>,
}

// The first cell in which a condition arose.
struct Report {
  reading: Reading,
  cell: u32,
  time: vec2u,
  step: u32,
}

struct Clock {
  step: Step,
  time: vec2u,
  // The length of the open step.
  span: vec2u,
  // When the peaks were last sampled.
  sampled: vec2u,
  // The knot that each side's inflow last passed: by the end of the open step, and by its start.
  knot: vec4u,
  firstKnot: vec4u,
  steps: u32,
  // How many more steps the batch in hand has dispatches for. The host sets it.
  slots: u32,
  // The failed attempts at the step in hand, and in the whole run.
  attempt: u32,
  retaken: u32,
  failed: u32,
  // The longest step that the present state allows.
  allowed: f32,
  reports: array<Report, CONDITIONS>,
}

// What the host asks of one batch.
struct Goal {
  until: vec2u,
  firstStep: u32,
}

// What the kernels of one step tell the clock.
struct Findings {
  // The bits of the largest (|u| + a) / dx + (|v| + a) / dy. Positive floats sort as their bits do.
  rate: atomic<u32>,
  // For each condition, the lowest cell that has it.
  cell: array<atomic<u32>, CONDITIONS>,
  // What is measured, here since neither the band nor the clock can bind one more buffer. First a flux for each side
  // of each cell beside a section; then, from `settings.firstPeak`, any peak pressure and impulse of each cell.
  measured: array<f32>,
}

// One probe after one step.
struct Sample {
  time: vec2u,
  reading: Reading,
}

// A run of cells on its way to the host.
struct Window {
  first: u32,
  count: u32,
}

// A cell near a body. Merged cells form one node, whose first member has the node's own index.
struct Member {
  // For each side, the open area over the node's volume; zero if shut or within the node.
  weight: vec4f,
  // The node across each side, or -1 for a fictitious cell.
  neighbour: vec4i,
  // The wall's area times its normal, over the node's volume.
  wall: vec2f,
  cell: u32,
  // The node's next member, or 0 after the last.
  next: u32,
  // The first of its fluxes in Findings, or a negative number if no section needs them.
  fluxes: i32,
}

// What a unit of a node's volume gains in the first two stages.
struct Staged {
  impulse: vec2f,
  work: f32,
}

// How many nodes lie within two, three and four cells of a cut one.
struct BandSizes {
  two: u32,
  three: u32,
  four: u32,
}

struct Tiling {
  rows: i32,
  count: u32,
}

const NO_CELL = 0xffffffffu;
