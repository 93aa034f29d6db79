// A whole FLIC step for regular cells, in one pass. An invocation walks up its tile with four rows in registers,
// each one stage behind the row above. So it reads each cell once and computes each face once, plus a halo.
// Values computed from cells beyond the halo, or from solid ones, are garbage that no live cell uses.
//
//   j        loaded        just read
//          ------------------------------    forces across this mesh line, and along the row below it
//   j - 1    accelerated   has its tilde velocity
//          ------------------------------    work
//   j - 2    worked        has its tilde state
//          ------------------------------    transport
//   j - 3    transported   is complete, and is stored

// Each of the three stages reaches one cell further.
const HALO = 3;
const WIDTH = COLUMNS + 2 * HALO;
const X = Vec(1, 0);
const Y = Vec(0, 1);

// A cell on its way through the step.
struct MarchCell {
  conserved: Conserved,
  // What it has gained so far. It is added once, at the end, so that equal fluxes cancel before they round the state.
  // In gas at rest every term of it is zero, however it is rounded.
  change: Conserved,
  cell: Cell,
  tilde: Cell,
  // The viscous pressure on its upper face along each axis.
  q: Vec,
  speciesFlux: SpeciesFlux,
}

alias Row = array<MarchCell, WIDTH>;

// Makes `outer` the ghost cell beyond `inner`. It keeps the viscous pressures of its own faces.
fn ghost(outer: MarchCell, inner: MarchCell, side: i32) -> MarchCell {
  let cell = ghostCellIf(true, inner.cell, side, step.inflow[side]);
  let tilde = ghostCellIf(true, inner.tilde, side, step.inflow[side]);
  return MarchCell(outer.conserved, outer.change, cell, tilde, outer.q, outer.speciesFlux);
}

// Sets the ghost cells that fall in a row's halo.
fn setGhostColumns(row: ptr<function, Row>, tile: Tile) {
  if (!isPeriodic(0) && min(tile.left, settings.cells.x - tile.left - COLUMNS) < HALO) {
    for (var n = 0; n < HALO; n++) { // unroll
      if (tile.left == n) {
        row[HALO - 1 - n] = ghost(row[HALO - 1 - n], row[HALO - n], X_MIN);
      }
      if (tile.left + COLUMNS + n == settings.cells.x) {
        row[HALO + COLUMNS + n] = ghost(row[HALO + COLUMNS + n], row[HALO + COLUMNS + n - 1], X_MAX);
      }
    }
  }
}

// If mesh line j is a boundary, makes the row beyond it ghost cells.
fn setGhostRow(lower: ptr<function, Row>, upper: ptr<function, Row>, j: i32) {
  if (isBoundary(j, Y_MIN)) {
    for (var k = HALO - 1; k < WIDTH - HALO + 1; k++) { // unroll
      lower[k] = ghost(lower[k], upper[k], Y_MIN);
    }
  }
  if (isBoundary(j, Y_MAX)) {
    for (var k = HALO - 1; k < WIDTH - HALO + 1; k++) { // unroll
      upper[k] = ghost(upper[k], lower[k], Y_MAX);
    }
  }
}

fn loadRow(row: ptr<function, Row>, tile: Tile, j: i32) {
  let first = u32(wrap(j, 1) * settings.cells.x);
  for (var k = 0; k < WIDTH; k++) { // unroll
    let index = first + columnOf(tile, k);
    let conserved = loadConserved(index);
    row[k] = MarchCell(conserved, Conserved(), loadRest(conserved, index), Cell(), Vec(0), SpeciesFlux());
  }
}

// Step 1a adds the forces across mesh line j and along the row below it, whose tilde velocity is then known.
fn accelerate(lower: ptr<function, Row>, upper: ptr<function, Row>, tile: Tile, j: i32) {
  setGhostRow(lower, upper, j);
  let weights = lineWeights(j);
  for (var k = 2; k < WIDTH - 2; k++) { // unroll
    let q = viscousPressure(lower[k].cell, upper[k].cell, Y);
    lower[k].q.y = q;
    lower[k].change.momentum.y += weights.x * faceForce(lower[k].cell, upper[k].cell, q, Y).y;
    upper[k].change.momentum.y += weights.y * faceForce(upper[k].cell, lower[k].cell, q, -Y).y;
  }
  setGhostColumns(lower, tile);
  let weight = step.dt * inverseWidth(0, tile.left);
  for (var k = 0; k < WIDTH - 1; k++) { // unroll
    let q = viscousPressure(lower[k].cell, lower[k + 1].cell, X);
    lower[k].q.x = q;
    lower[k].change.momentum.x += weight * faceForce(lower[k].cell, lower[k + 1].cell, q, X).x;
    lower[k + 1].change.momentum.x += weight * faceForce(lower[k + 1].cell, lower[k].cell, q, -X).x;
    lower[k].tilde.u = tildeState(lower[k].cell, lower[k].change).u;
  }
}

// Step 1b adds the work across mesh line j and along the row below it, whose tilde state is then known.
fn work(lower: ptr<function, Row>, upper: ptr<function, Row>, tile: Tile, j: i32) {
  setGhostRow(lower, upper, j);
  let weights = lineWeights(j);
  for (var k = 2; k < WIDTH - 2; k++) { // unroll
    let power = faceWork(lower[k].cell, upper[k].cell, lower[k].tilde.u, upper[k].tilde.u, lower[k].q.y, Y);
    lower[k].change.energy -= weights.x * power;
    upper[k].change.energy += weights.y * power;
  }
  setGhostColumns(lower, tile);
  let weight = step.dt * inverseWidth(0, tile.left);
  for (var k = 1; k < WIDTH - 2; k++) { // unroll
    let power = faceWork(lower[k].cell, lower[k + 1].cell, lower[k].tilde.u, lower[k + 1].tilde.u, lower[k].q.x, X);
    lower[k].change.energy -= weight * power;
    lower[k + 1].change.energy += weight * power;
    lower[k].tilde = tildeState(lower[k].cell, lower[k].change);
  }
}

// Step 2 adds the transport across mesh line j and along the row below it, whose step is then complete.
fn transport(lower: ptr<function, Row>, upper: ptr<function, Row>, tile: Tile, j: i32) {
  setGhostRow(lower, upper, j);
  let weights = lineWeights(j);
  for (var k = HALO; k < WIDTH - HALO; k++) { // unroll
    let flux = donorFlux(lower[k].tilde, upper[k].tilde, Y);
    lower[k].change = subtract(lower[k].change, scale(weights.x, flux));
    upper[k].change = add(upper[k].change, scale(weights.y, flux));
    if (TRANSPORTED || DOUBLE_FLUX) {
      let speed = faceSpeed(lower[k].tilde, upper[k].tilde, Y);
      lower[k].speciesFlux = addDonorSpecies(lower[k].speciesFlux, lower[k].cell, upper[k].tilde, weights.x * max(-speed, 0));
      upper[k].speciesFlux = addDonorSpecies(upper[k].speciesFlux, upper[k].cell, lower[k].tilde, weights.y * max(speed, 0));
    }
  }
  setGhostColumns(lower, tile);
  let weight = step.dt * inverseWidth(0, tile.left);
  for (var k = HALO - 1; k < WIDTH - HALO; k++) { // unroll
    let flux = scale(weight, donorFlux(lower[k].tilde, lower[k + 1].tilde, X));
    lower[k].change = subtract(lower[k].change, flux);
    lower[k + 1].change = add(lower[k + 1].change, flux);
    if (TRANSPORTED || DOUBLE_FLUX) {
      let volume = weight * faceSpeed(lower[k].tilde, lower[k + 1].tilde, X);
      lower[k].speciesFlux = addDonorSpecies(lower[k].speciesFlux, lower[k].cell, lower[k + 1].tilde, max(-volume, 0));
      lower[k + 1].speciesFlux = addDonorSpecies(lower[k + 1].speciesFlux, lower[k + 1].cell, lower[k].tilde, max(volume, 0));
    }
  }
}

fn storeRow(row: ptr<function, Row>, tile: Tile, j: i32) {
  let live = liveColumns(tile, j - tile.bottom);
  let first = u32(tile.left + j * settings.cells.x);
  var conditions: array<u32, COLUMNS>;
  for (var k = 0; k < COLUMNS; k++) { // unroll
    if (isLive(live, k)) {
      let done = row[HALO + k];
      conditions[k] = updateAndStore(first + u32(k), done.cell, add(done.conserved, done.change), done.speciesFlux).conditions;
    }
  }
  reportRow(first, conditions);
}

@compute @workgroup_size(WORKGROUP)
fn march(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  if (step.open == 0) {
    return;
  }
  let tile = findTile(invocation(id, workgroups));
  var loaded: Row;
  var accelerated: Row;
  var worked: Row;
  var transported: Row;
  for (var n = -HALO; n < tiling.rows + HALO; n++) {
    let j = tile.bottom + n;
    transported = worked;
    worked = accelerated;
    accelerated = loaded;
    loadRow(&loaded, tile, j);
    accelerate(&accelerated, &loaded, tile, j);
    work(&worked, &accelerated, tile, j - 1);
    transport(&transported, &worked, tile, j - 2);
    storeRow(&transported, tile, j - HALO);
  }
}
