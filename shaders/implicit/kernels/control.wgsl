// The scalar part of a step. One workgroup adds up what a phase has found, and chooses the next phase.
// The host encodes the phases as many times as it expects to need them. If that is too few, the phase in hand goes
// on at its next turn, so the result is the same however the work is encoded.

struct Tallies {
  findings: array<u32, FINDINGS>,
  partial: array<Tally>,
}

@group(0) @binding(0) var<uniform> settings: Settings;
@group(0) @binding(1) var<uniform> schedule: Schedule;
// The phase that this dispatch ends.
@group(0) @binding(2) var<uniform> stage: u32;
// For each plan, the cells that the probes read.
@group(0) @binding(3) var<storage, read> probes: array<u32>;
@group(0) @binding(4) var<storage, read_write> control: Control;
@group(0) @binding(5) var<storage, read_write> records: array<Record>;
@group(0) @binding(6) var<storage, read_write> tallies: Tallies;
@group(0) @binding(7) var<storage, read_write> states: array<State>;

// Starts the next plan, if it was made for the flow as it is. One with no dt evaluates the initial state.
fn openStep() {
  control.phase = HALTED;
  if (control.index >= schedule.count) {
    return;
  }
  let plan = schedule.plans[control.index];
  if (control.rung < plan.rungs.x || control.rung > plan.rungs.y) {
    return;
  }
  control.plan = plan;
  control.phase = select(SURVEY, SETTLE, plan.dt == 0);
  control.rise = -settings.swept * plan.change / control.firstCapacity;
  control.quad = 0;
  control.softness = 1;
  records[control.index] = Record();
}

fn isStopped() -> bool {
  var found = 0u;
  for (var k = 0u; k < FINDINGS; k++) {
    found |= select(1u << k, 0u, tallies.findings[k] == NO_CELL);
  }
  return (found & settings.stops) != 0;
}

// Hands the host each condition that has arisen, with its cell's state in one of the meshes.
fn report(mesh: u32) {
  for (var k = 0u; k < FINDINGS; k++) {
    let cell = tallies.findings[k];
    records[control.index].findings[k] = cell;
    if (cell != NO_CELL) {
      states[k] = states[settings.firstState + mesh * settings.count + cell];
      control.watch &= ~(1u << k) | settings.stops;
      tallies.findings[k] = NO_CELL;
    }
  }
}

fn rejectStep(mesh: u32) {
  report(mesh);
  records[control.index].rejected = 1;
  control.index++;
  control.phase = HALTED;
}

fn closeStep(tally: Tally) {
  if (isStopped()) {
    rejectStep(1 - control.current);
    return;
  }
  control.current = 1 - control.current;
  report(control.current);
  control.mass = tally.sums.x;
  control.firstCapacity = tally.more.x;
  control.p0 = tally.more.y / tally.more.x;
  control.meanExcess = tally.more.z / tally.more.x;
  control.rung = select(records[control.index].rung, control.rung, control.plan.dt == 0);
  records[control.index].totals = tally.sums;
  records[control.index].formation = tally.more.w;
  for (var k = 0u; k < settings.probes; k++) {
    let slot = control.index * settings.probes + k;
    states[FINDINGS + slot] = states[settings.firstState + control.current * settings.count + probes[slot]];
  }
  control.index++;
  openStep();
}

// The slot of `mostPressure` and `mostDiffusion` for the pass in hand.
fn passSlot() -> u32 {
  return min(records[control.index].passes - 1, 3);
}

fn continueDiffusion(product: vec4f) {
  let record = &records[control.index];
  let unsolved = product > control.goal;
  control.beta = select(vec4f(0), product / control.product, unsolved & vec4<bool>(control.iteration > 0));
  control.product = product;
  control.phase = DIFFUSION_SEARCH;
  if (any(unsolved) && control.iteration < MOST_DIFFUSION_ITERATIONS && isFinite(dot(product, vec4f(1)))) {
    return;
  }
  record.unconverged |= u32(any(unsolved));
  record.diffusionIterations += control.iteration;
  if (control.system == SPECIES) {
    record.mostSpecies = max(record.mostSpecies, control.iteration);
    control.phase = KEEP_SPECIES;
  } else if (control.system == EDDIES) {
    record.mostEddies = control.iteration;
    control.phase = KEEP_EDDIES;
  } else {
    record.mostDiffusion[passSlot()] = max(record.mostDiffusion[passSlot()], control.iteration);
    control.phase = BALANCE;
  }
}

fn startDiffusion(tally: Tally) {
  var goal = DIFFUSION_GOAL * tally.sums + ROUNDING_GOAL * tally.more;
  if (stage == FLOW) {
    // One component of the velocity may be all noise. And a later pass need only be as good as the first.
    goal = vec4f(vec2f(0.5 * (goal.x + goal.y)), goal.zw);
    goal = select(max(goal, control.goal), goal, records[control.index].passes == 1);
  }
  control.goal = goal;
  control.system = stage;
  control.iteration = 0;
  continueDiffusion(tally.sums);
}

fn continuePressure(tally: Tally) {
  let record = &records[control.index];
  let isSolved = tally.peaks.x <= control.pressureGoal;
  control.leak = tally.sums.x / control.openCapacity;
  control.phase = CYCLE;
  if (isSolved || control.iteration == MOST_PRESSURE_ITERATIONS || !isFinite(tally.sums.x)) {
    record.unconverged |= u32(!isSolved);
    record.pressureResidual = tally.peaks.x;
    record.pressureIterations += control.iteration;
    record.mostPressure[passSlot()] = max(record.mostPressure[passSlot()], control.iteration);
    control.phase = CORRECT;
  }
}

fn endBalance(tally: Tally) {
  let record = &records[control.index];
  let isBalanced = tally.peaks.x < settings.tolerance;
  control.capacity = tally.sums.y / control.softness;
  control.openCapacity = tally.sums.y + tally.sums.z;
  control.lastRise = tally.sums.x / control.openCapacity;
  control.rise += control.lastRise;
  control.isLastPass = u32(isBalanced || record.passes == settings.passes);
  record.unconverged |= u32(!isBalanced && record.passes == settings.passes);
  record.imbalance = tally.peaks.x;
  let used = control.softness;
  // Where conduction holds the temperature, a step along the isentrope overshoots. A secant finds by how much.
  if (TRANSPORT && record.passes > 1 && abs(tally.sums.x) < abs(control.lastImbalance)) {
    control.softness = clamp(control.lastSoftness * (1 - tally.sums.x / control.lastImbalance), 1, MOST_SOFTNESS);
  }
  control.lastImbalance = tally.sums.x;
  control.lastSoftness = used;
  control.phase = SEED;
}

fn endCorrection() {
  control.phase = select(FINISH, FLOW, control.isLastPass == 0);
  // The trapezoid of LA-13981 eq. 23, with the end correction from the slopes of the isentrope.
  let bend = (1 / control.capacity - 1 / control.firstCapacity) * settings.swept * control.plan.change / 12;
  control.workPressure = control.p0 + (0.5 * control.rise + bend);
}

fn endFinish(tally: Tally) {
  let record = &records[control.index];
  record.work = tally.sums.x - control.workPressure * settings.swept * control.plan.change;
  record.wallHeat = select(0, tally.sums.y, settings.conducts == 1);
  control.refund = (record.wallHeat - tally.sums.y) / control.mass;
  record.rung = i32(ceil(RUNGS_AN_OCTAVE * log2(max(tally.peaks.y, 1e-30))));
  control.subcycle = 0;
  control.subcycles = 2 * max(u32(ceil(tally.peaks.x / (2 * SUBCYCLE_COURANT))), 1);
  record.subcycles = control.subcycles;
  control.phase = select(REZONE, EDDIES, TURBULENT);
}

fn advance(tally: Tally) {
  if ((stage == FLOW || stage == BALANCE || stage == FINISH) && isStopped()) {
    rejectStep(control.current);
    return;
  }
  switch (stage) {
    case READY: {
      openStep();
    }
    case SURVEY: {
      control.phase = select(CONNECT, SPECIES, TRANSPORT && CONSTITUENTS > 1);
    }
    case SPECIES, EDDIES: {
      startDiffusion(tally);
    }
    case KEEP_SPECIES: {
      control.quad++;
      control.phase = select(SPECIES, CONNECT, control.quad == QUADS);
    }
    case CONNECT: {
      control.phase = FLOW;
    }
    case FLOW: {
      records[control.index].passes++;
      startDiffusion(tally);
    }
    case DIFFUSION_SEARCH: {
      control.alpha = select(vec4f(0), control.product / tally.sums, (control.product > control.goal) & (tally.sums > vec4f(0)));
      control.phase = DIFFUSION_STEP;
    }
    case DIFFUSION_STEP: {
      control.iteration++;
      continueDiffusion(tally.sums);
    }
    case BALANCE: {
      endBalance(tally);
    }
    case SEED: {
      control.pressureGoal = max(PRESSURE_GOAL * tally.peaks.x, PRESSURE_FLOOR * settings.tolerance);
      control.iteration = 0;
      continuePressure(tally);
    }
    case CYCLE: {
      control.mean = tally.sums.y / control.openCapacity;
      let product = tally.sums.x - control.mean * tally.sums.z;
      control.beta.x = select(0, product / control.product.x, control.iteration > 0 && control.product.x > 0);
      control.product.x = product;
      control.phase = PRESSURE_SEARCH;
    }
    case PRESSURE_SEARCH: {
      control.alpha.x = select(0, control.product.x / tally.sums.x, tally.sums.x > 0);
      control.phase = PRESSURE_STEP;
    }
    case PRESSURE_STEP: {
      control.iteration++;
      continuePressure(tally);
    }
    case CORRECT: {
      endCorrection();
    }
    case FINISH: {
      endFinish(tally);
    }
    case KEEP_EDDIES: {
      control.phase = REZONE;
    }
    case REZONE: {
      control.subcycle++;
      control.phase = select(REZONE, SETTLE, control.subcycle == control.subcycles);
    }
    default: {
      closeStep(tally);
    }
  }
}

@compute @workgroup_size(WORKGROUP)
fn steer(@builtin(local_invocation_index) lane: u32) {
  let isDue = control.phase == stage;
  var tally: Tally;
  for (var k = lane; isDue && k < settings.workgroups; k += WORKGROUP) {
    tally = joined(tally, tallies.partial[k]);
  }
  // No lane may still be reading the phase when lane 0 changes it.
  storageBarrier();
  let whole = pooled(lane, tally);
  if (isDue && lane == 0) {
    advance(whole);
  }
}
