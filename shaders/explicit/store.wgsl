// Writes cells to the other buffers of the ping-pong pair, in the layout that load.wgsl draws, and reports to the clock.
// Constants: whether PEAKS are kept.

@group(0) @binding(5) var<storage, read_write> nextState: array<vec4f>;
@group(0) @binding(6) var<storage, read_write> nextThermo: array<vec4f>;
@group(0) @binding(7) var<uniform> step: Step;

// A cell's two sums of added energy are equal unless the last step changed one, or a failed attempt at this one did. So
// all but the cells of contacts leave them alone, and the double flux costs no traffic to memory.
fn storeAdded(index: u32, added: f32) {
  if ((added != 0) | (thermo[index * PLANES].w < 0) | (step.slopeBound != settings.slopeBounds[0])) {
    let at = settings.firstAdded + 2 * index;
    findings.measured[at + 1 - step.parity] = findings.measured[at + step.parity] + added;
  }
}

fn storeThermo(index: u32, cell: Cell, added: f32) {
  var planes: array<vec4f, PLANES>;
  planes[0] = vec4f(cell.p, cell.c, cell.T, select(cell.grueneisen, -cell.grueneisen, added != 0));
  for (var n = 0; n < CONSTITUENTS; n++) { // unroll
    if (TRANSPORTED) {
      planes[min(1 + n / 4, PLANES - 1)][n % 4] = cell.fractions[n];
    }
  }
  if (DOUBLE_FLUX) {
    storeAdded(index, added);
  }
  for (var n = 0; n < PLANES; n++) { // unroll
    nextThermo[index * PLANES + u32(n)] = planes[n];
  }
}

// Adds the pressure at the start of a step to a cell's peak, impulse and shortfall, as its twin in reductions.ts does.
// Every second step does, which halves the cost.
fn sampleBlast(index: u32, p: f32) {
  let at = settings.firstPeak + 3 * index;
  if (p > findings.measured[at]) {
    findings.measured[at] = p;
  }
  let shortfall = findings.measured[at + 2];
  let gain = step.unsampled * (p - settings.ambient) - shortfall;
  if (gain > 0) {
    findings.measured[at + 1] += gain;
  }
  if (gain < 0 || shortfall > 0) {
    findings.measured[at + 2] = max(-gain, 0);
  }
}

// Ends a cell's step, given its new conserved variables.
fn updateAndStore(index: u32, before: Cell, conserved: Conserved, speciesFlux: SpeciesFlux) -> UpdatedCell {
  if (PEAKS && step.samples != 0) {
    sampleBlast(index, before.p);
  }
  let updated = updateCell(before, conserved, speciesFlux, step.slopeBound > 0);
  storeCell(index, updated);
  return updated;
}

// A cell as an earlier pass of this step has stored it.
fn loadStored(index: u32) -> Cell {
  var cell = flowOf(loadStoredConserved(index));
  if (STORES_THERMO) {
    let stored = nextThermo[index * PLANES];
    cell.p = stored.x;
    cell.c = stored.y;
    cell.T = stored.z;
  } else {
    let found = gasState(queryOf(cell));
    cell.p = rounded(vec4f(found.p)).x;
    cell.c = found.c;
    cell.T = found.T;
  }
  if (TRANSPORTED) {
    for (var n = 0; n < CONSTITUENTS; n++) { // unroll
      cell.fractions[n] = nextThermo[index * PLANES + 1 + u32(n / 4)][n % 4];
    }
  }
  return cell;
}

fn loadStoredConserved(index: u32) -> Conserved {
  return unpackConserved(nextState[index]);
}

// The energy that the double flux has added to such a cell in this step.
fn loadStoredAddition(index: u32) -> f32 {
  if (DOUBLE_FLUX && nextThermo[index * PLANES].w < 0) {
    let at = settings.firstAdded + 2 * index;
    return findings.measured[at + 1 - step.parity] - findings.measured[at + step.parity];
  }
  return 0;
}

fn storeCell(index: u32, updated: UpdatedCell) {
  nextState[index] = packConserved(updated.conserved);
  if (STORES_THERMO) {
    storeThermo(index, updated.cell, updated.added);
  }
}

fn storeSectionFlux(face: i32, flux: Conserved) {
  findings.measured[FLUX_COMPONENTS * face] = flux.rho;
  for (var axis = 0; axis < DIM; axis++) { // unroll
    findings.measured[FLUX_COMPONENTS * face + 1 + axis] = flux.momentum[axis];
  }
}

fn reportConditions(index: u32, conditions: u32) {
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
