// Ends a cell's step: checks its new state, and writes it to the other buffers of the ping-pong pair.
// Constants: whether PEAKS are kept.

@group(0) @binding(5) var<storage, read_write> nextState: array<vec4f>;
@group(0) @binding(6) var<storage, read_write> nextThermo: array<vec4f>;
@group(0) @binding(7) var<uniform> step: Step;

// The bits of infinity, above which lie those of NaN. A compiler may assume that there is neither, and fold any test
// for them that it can recognise, even one of the bits. So it must not know this number.
fn infinity() -> u32 {
  return 0x7f800000 ^ settings.zero;
}

fn allFinite(values: vec4f) -> bool {
  return all((bitcast<vec4u>(values) & vec4u(0x7fffffff)) < vec4u(infinity()));
}

fn storeThermo(index: u32, found: GasState, fractions: Fractions, gain: f32) {
  var planes: array<vec4f, PLANES>;
  planes[0] = vec4f(found.p, found.c, found.T, select(0, found.heating / found.cv, CURE));
  for (var n = 0; n < CONSTITUENTS; n++) { // unroll
    if (TRANSPORTED) {
      planes[min(1 + n / 4, PLANES - 1)][n % 4] = fractions[n];
    }
  }
  if (CURE) {
    planes[PLANES - 1][ADDED_SLOT % 4] = storedExtra(index, ADDED_SLOT) + gain;
  }
  for (var n = 0; n < PLANES; n++) { // unroll
    nextThermo[index * PLANES + u32(n)] = planes[n];
  }
}

// Adds the pressure at the start of a step to a cell's peak and impulse. Every second step does, which halves the cost.
// Most of a mesh lies ahead of a blast or well behind it, and writes nothing.
fn sampleBlast(index: u32, p: f32) {
  let at = settings.firstPeak + 2 * index;
  if (p > findings.measured[at]) {
    findings.measured[at] = p;
  }
  if (p > settings.ambient) {
    findings.measured[at + 1] += step.unsampled * (p - settings.ambient);
  }
}

// What the time step and the reports need of a cell's new state.
struct Settled {
  cell: Cell,
  conditions: u32,
}

fn settle(index: u32, before: Cell, conserved: vec4f, cargo: Cargo) -> Settled {
  if (PEAKS && step.samples != 0) {
    sampleBlast(index, before.p);
  }
  let after = unpackFlow(conserved);
  let query = arrivalQuery(before, after, cargo);
  let found = gasState(query);
  var conditions = found.conditions;
  if (!allFinite(vec4f(conserved.w, found.p, found.c, conserved.y + conserved.z))) {
    conditions = NO_TEMPERATURE;
  }
  // As integers, the positive normal numbers lie in one range.
  if (bitcast<u32>(conserved.x) - 0x00800000 >= infinity() - 0x00800000) {
    conditions = NO_DENSITY;
  }
  // While a step has slopes, it can be taken again with less of them.
  if (isOverdrawn(before, conserved.x, cargo) && step.leeway > 0) {
    conditions = NO_DENSITY;
  }
  let gain = select(0, after.rho * (found.e - internalEnergy(after)), query.isPressure);
  nextState[index] = conserved + vec4f(0, 0, 0, gain);
  if (STORES_THERMO) {
    storeThermo(index, found, query.fractions, gain);
  }
  return Settled(Cell(after.rho, after.u, after.energy, found.p, found.c, found.T, 0, 0, query.fractions), conditions);
}

fn raise(index: u32, conditions: u32) {
  for (var news = conditions & step.watch; news != 0; news &= news - 1) {
    atomicMin(&findings.cell[countTrailingZeros(news)], index);
  }
}

fn reportRate(rate: f32) {
  // Most invocations lose to one before them, and a load is cheaper than a contended write.
  if (bitcast<u32>(rate) > atomicLoad(&findings.rate)) {
    atomicMax(&findings.rate, bitcast<u32>(rate));
  }
}
