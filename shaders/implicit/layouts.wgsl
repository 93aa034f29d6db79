// What the implicit scheme keeps on the device. src/schemes/implicit/engine.ts says what the parts mean.
// Volumes and areas are in units of a mean cell's volume. A vec2f of geometry is a fixed and a stretching part.

// A cell's totals. Three meshes of them: the last good one, the next, and one for the rezone to pass through.
struct State {
  // Mass, the two momenta and the total energy.
  flow: vec4f,
  // Angular momentum, and the mass times k and times epsilon.
  cargo: vec3f,
  volume: f32,
  // First guesses for the next step. `excess` is the pressure above the chamber's.
  T: f32,
  excess: f32,
  masses: array<f32, CONSTITUENTS>,
}

// See src/schemes/implicit/chamber.ts.
struct Shape {
  weights: vec4f,
  volume: vec2f,
  northArea: vec2f,
  widthX: vec2f,
  eastArea: f32,
  widthY: f32,
  faceSweep: f32,
  wallSweep: f32,
  pistonWeight: f32,
  firstPatch: u32,
}

struct Patch {
  area: vec2f,
  normal: vec2f,
  // u, v and the rate of rotation.
  motion: vec3f,
  // Zero if it is adiabatic.
  T: f32,
  // For this step, times dt and the area. At a wall: the conductances of shear, normal stress and heat, and the
  // normal stress that is explicit. At an open side: the volume that leaves, and its gain with the pressure.
  grip: vec4f,
  radius: f32,
  moves: f32,
  kind: u32,
  // The volume that leaves through an open side.
  flux: f32,
}

// What a step works with. A vec2f by axis is for the cell's two high faces.
struct Cell {
  // From the start of the step: the effective viscosity, conductivity and rho D.
  diffusivity: vec3f,
  // du/dx, du/dy, dv/dx and dv/dy.
  gradient: vec4f,
  width: vec2f,
  area: vec2f,
  eddies: vec2f,
  // The share of a push along each axis that the walls' friction lets through.
  mobility: vec2f,
  rho: f32,
  // v / r.
  hoop: f32,
  spin: f32,
  production: f32,
  // The energy that phase A has added to a unit mass.
  added: f32,
  // The iterate: the growth of the specific volume, and the pressure above the chamber's.
  swelling: f32,
  excess: f32,
  // The part of `excess` that `drop` lacks: see `correctCell`.
  viscous: f32,
  // V^p - V^c.
  imbalance: f32,
  // The equation of state, linearised about T: v grows by slack + expansion dT at the iterate's pressure.
  T: f32,
  slack: f32,
  expansion: f32,
  // The cell takes up the heat warmth.x + warmth.y dT.
  warmth: array<f32, 2>,
  // (rho c)^2, and -dT/dv on an isentrope.
  stiffness: f32,
  cooling: f32,
  // The velocity that pressure and body forces add in the step.
  push: vec2f,
  // The pressure here less that across the face. It is a variable of its own, as differences would lose digits.
  drop: vec2f,
  // The volume that crosses the moving face. Until a pass's correction, it lacks what `drop` drives.
  flux: vec2f,
  // Of the pressure's conjugate gradients: the solution, and the last and the next search direction.
  rise: f32,
  search: array<f32, 2>,
  // Each constituent's partial enthalpy, less the mixture's.
  enthalpies: array<f32, CONSTITUENTS>,
}

// Four diffusion problems, solved side by side.
struct Unknown {
  value: vec4f,
  // Zero pins the value.
  diagonal: vec4f,
  east: vec4f,
  north: vec4f,
  // The residual over the diagonal.
  scaled: vec4f,
  search: vec4f,
  product: vec4f,
}

// A cell of one level of the pressure's multigrid.
struct Node {
  east: f32,
  north: f32,
  capacity: f32,
  inverse: f32,
  residual: f32,
  value: f32,
  spare: f32,
}

struct Level {
  cells: vec2u,
  // By axis, where its lists start in `tables`: see src/schemes/implicit/hierarchy.ts.
  children: vec2u,
  scales: vec2u,
  parents: vec2u,
  @align(16) firstNode: u32,
}

struct Hierarchy {
  count: u32,
  // From this one on, one workgroup takes all the levels.
  firstSmall: u32,
  @align(16) levels: array<Level, MOST_LEVELS>,
}

struct Settings {
  cells: vec2u,
  count: u32,
  // The cells of one invocation, and the workgroups that cover the mesh.
  span: u32,
  workgroups: u32,
  // Where the three meshes start in `states`. Before them are the states that the host reads.
  firstState: u32,
  probes: u32,
  stops: u32,
  gravity: vec2f,
  // A row's radius is innerRadius + (row + 1/2) rowHeight. In a plane they are 1 and 0.
  innerRadius: f32,
  rowHeight: f32,
  // 1 if the gas can move along a radius, and if the first row is on the axis.
  hoops: f32,
  onAxis: f32,
  // The volume that the piston sweeps for a unit of stretch.
  swept: f32,
  tolerance: f32,
  passes: u32,
  cfl: f32,
  schmidt: f32,
  cmu: f32,
  c1: f32,
  c2: f32,
  c3: f32,
  // Whether any wall has a temperature.
  conducts: u32,
  // Always 0, which no compiler can know.
  zero: u32,
  // In x, each constituent's energyZero less the first one's.
  @align(16) zeros: array<vec4f, CONSTITUENTS>,
}

struct Plan {
  dt: f32,
  stretch: f32,
  nextStretch: f32,
  change: f32,
  pistonSpeed: f32,
  pistonKick: f32,
  heat: f32,
  rungs: vec2i,
  @align(16) inflows: array<InflowState, SIDES>,
}

struct Schedule {
  count: u32,
  @align(16) plans: array<Plan, MOST_PLANS>,
}

// Where the device stands. A kernel does nothing unless `phase` is its own, and only `steer` moves the phase on.
struct Control {
  phase: u32,
  // Of the schedule.
  index: u32,
  // Which of the first two meshes of states is the last good one.
  current: u32,
  // The conditions that are still to be reported.
  watch: u32,
  rung: i32,
  // The phase that set up the diffusion problem in hand, and for species which four of them.
  system: u32,
  quad: u32,
  iteration: u32,
  subcycle: u32,
  subcycles: u32,
  isLastPass: u32,
  // The chamber's pressure at the start of the step, its rise so far and in this pass, and that which does the work.
  p0: f32,
  rise: f32,
  lastRise: f32,
  workPressure: f32,
  // From the end of the last step.
  meanExcess: f32,
  mass: f32,
  firstCapacity: f32,
  // The sum of M / (rho c)^2, and the same with what the open sides admit.
  capacity: f32,
  openCapacity: f32,
  // The mean mode of the preconditioned residual, and of the residual.
  mean: f32,
  leak: f32,
  pressureGoal: f32,
  // How much softer than its isentrope the gas has proved in this step, and the last pass's value and sum of V^p - V^c.
  softness: f32,
  lastSoftness: f32,
  lastImbalance: f32,
  // What each unit of mass gets so that conduction between adiabatic walls sums to nothing.
  refund: f32,
  // Of conjugate gradients. The pressure uses x alone.
  alpha: vec4f,
  beta: vec4f,
  product: vec4f,
  goal: vec4f,
  plan: Plan,
}

struct Tally {
  sums: vec4f,
  more: vec4f,
  peaks: vec2f,
}

struct Record {
  // Mass, energy, p V and M T.
  totals: vec4f,
  // The most iterations that a solve took: in the first pass, the second, the third and any later one.
  mostPressure: vec4u,
  mostDiffusion: vec4u,
  mostSpecies: u32,
  mostEddies: u32,
  formation: f32,
  work: f32,
  wallHeat: f32,
  imbalance: f32,
  pressureResidual: f32,
  passes: u32,
  pressureIterations: u32,
  diffusionIterations: u32,
  subcycles: u32,
  unconverged: u32,
  rejected: u32,
  rung: i32,
  // For each condition that is to be reported, a cell, or NO_CELL.
  findings: array<u32, FINDINGS>,
}
