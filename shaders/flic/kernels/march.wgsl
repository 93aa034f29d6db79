// A whole FLIC step for regular cells, in one pass. An invocation walks up its tile with four rows in registers,
// each one stage behind the row above. So it reads each cell once and computes each face once, plus a halo.
// Values computed from cells beyond the halo, or from solid ones, are garbage that no live cell uses.

// Each of the three stages reaches one cell further.
const HALO = 3;
const WIDTH = COLUMNS + 2 * HALO;
const X = vec2f(1, 0);
const Y = vec2f(0, 1);

// A cell on its way through the step.
struct Parcel {
  conserved: vec4f,
  // What it has gained so far. It is added once, at the end, so that equal fluxes cancel before they round the state.
  // In gas at rest every term of it is zero, however it is rounded.
  change: vec4f,
  cell: Cell,
  tilde: Cell,
  // The viscous pressure on its upper face along each axis.
  q: vec2f,
  cargo: Cargo,
}

alias Row = array<Parcel, WIDTH>;

// dt times area over volume for the faces on mesh line j: for the cells below it, and for those above.
fn lineWeights(j: i32) -> vec2f {
  let weight = step.dt * settings.inverseSpacing.y;
  if (AXISYMMETRIC) {
    let radius = settings.innerRadius + f32(j);
    return weight * radius / max(radius + vec2f(-0.5, 0.5), vec2f(0.5));
  }
  return vec2f(weight);
}

// A parcel made into the fictitious one beyond `inner`. It keeps the viscous pressures of its own faces.
fn ghost(parcel: Parcel, inner: Parcel, side: i32) -> Parcel {
  let held = step.inflow[side];
  return Parcel(parcel.conserved, parcel.change, outside(inner.cell, side, held), outside(inner.tilde, side, held), parcel.q, parcel.cargo);
}

// Sets the fictitious cells that fall in a row's halo.
fn boundRow(row: ptr<function, Row>, tile: Tile) {
  if (!isPeriodic(0) && min(tile.left, settings.cells.x - tile.left - COLUMNS) < HALO) {
    for (var n = 0; n < HALO; n++) { // unroll
      if (tile.left == n) {
        row[HALO - 1 - n] = ghost(row[HALO - 1 - n], row[HALO - n], 0);
      }
      if (tile.left + COLUMNS + n == settings.cells.x) {
        row[HALO + COLUMNS + n] = ghost(row[HALO + COLUMNS + n], row[HALO + COLUMNS + n - 1], 1);
      }
    }
  }
}

// If mesh line j is a boundary, makes the row beyond it fictitious.
fn boundLine(lower: ptr<function, Row>, upper: ptr<function, Row>, j: i32) {
  if (isBoundary(j, 2)) {
    for (var k = HALO - 1; k < WIDTH - HALO + 1; k++) { // unroll
      lower[k] = ghost(lower[k], upper[k], 2);
    }
  }
  if (isBoundary(j, 3)) {
    for (var k = HALO - 1; k < WIDTH - HALO + 1; k++) { // unroll
      upper[k] = ghost(upper[k], lower[k], 3);
    }
  }
}

fn load(row: ptr<function, Row>, tile: Tile, j: i32) {
  let first = u32(wrap(j, 1) * settings.cells.x);
  for (var k = 0; k < WIDTH; k++) { // unroll
    let index = first + columnOf(tile, k);
    let conserved = state[index];
    row[k] = Parcel(conserved, vec4f(0), unpackCell(conserved, index), Cell(), vec2f(0), Cargo());
  }
}

// Adds the forces across mesh line j and along the row below it, whose tilde velocity is then known.
fn accelerate(lower: ptr<function, Row>, upper: ptr<function, Row>, tile: Tile, j: i32) {
  boundLine(lower, upper, j);
  let weights = lineWeights(j);
  for (var k = 2; k < WIDTH - 2; k++) { // unroll
    let q = viscousPressure(lower[k].cell, upper[k].cell, Y, settings.B, settings.K);
    lower[k].q.y = q;
    lower[k].change.z += weights.x * faceForce(lower[k].cell, upper[k].cell, q, Y).y;
    upper[k].change.z += weights.y * faceForce(upper[k].cell, lower[k].cell, q, -Y).y;
  }
  boundRow(lower, tile);
  let weight = step.dt * settings.inverseSpacing.x;
  for (var k = 0; k < WIDTH - 1; k++) { // unroll
    let q = viscousPressure(lower[k].cell, lower[k + 1].cell, X, settings.B, settings.K);
    lower[k].q.x = q;
    lower[k].change.y += weight * faceForce(lower[k].cell, lower[k + 1].cell, q, X).x;
    lower[k + 1].change.y += weight * faceForce(lower[k + 1].cell, lower[k].cell, q, -X).x;
    lower[k].tilde.u = tildeState(lower[k].cell, lower[k].change).u;
  }
}

// Adds the work across mesh line j and along the row below it, whose tilde state is then known.
fn work(lower: ptr<function, Row>, upper: ptr<function, Row>, tile: Tile, j: i32) {
  boundLine(lower, upper, j);
  let weights = lineWeights(j);
  for (var k = 2; k < WIDTH - 2; k++) { // unroll
    let power = faceWork(lower[k].cell, upper[k].cell, lower[k].tilde.u, upper[k].tilde.u, lower[k].q.y, Y);
    lower[k].change.w -= weights.x * power;
    upper[k].change.w += weights.y * power;
  }
  boundRow(lower, tile);
  let weight = step.dt * settings.inverseSpacing.x;
  for (var k = 1; k < WIDTH - 2; k++) { // unroll
    let power = faceWork(lower[k].cell, lower[k + 1].cell, lower[k].tilde.u, lower[k + 1].tilde.u, lower[k].q.x, X);
    lower[k].change.w -= weight * power;
    lower[k + 1].change.w += weight * power;
    lower[k].tilde = tildeState(lower[k].cell, lower[k].change);
  }
}

// Adds the transport across mesh line j and along the row below it, whose step is then complete.
fn transport(lower: ptr<function, Row>, upper: ptr<function, Row>, tile: Tile, j: i32) {
  boundLine(lower, upper, j);
  let weights = lineWeights(j);
  for (var k = HALO; k < WIDTH - HALO; k++) { // unroll
    let flux = donorFlux(lower[k].tilde, upper[k].tilde, Y);
    lower[k].change -= weights.x * flux;
    upper[k].change += weights.y * flux;
    if (TRANSPORTED || CURE) {
      let speed = faceSpeed(lower[k].tilde, upper[k].tilde, Y);
      lower[k].cargo = carry(lower[k].cargo, lower[k].cell, upper[k].tilde, weights.x * max(-speed, 0));
      upper[k].cargo = carry(upper[k].cargo, upper[k].cell, lower[k].tilde, weights.y * max(speed, 0));
    }
  }
  boundRow(lower, tile);
  let weight = step.dt * settings.inverseSpacing.x;
  for (var k = HALO - 1; k < WIDTH - HALO; k++) { // unroll
    let flux = weight * donorFlux(lower[k].tilde, lower[k + 1].tilde, X);
    lower[k].change -= flux;
    lower[k + 1].change += flux;
    if (TRANSPORTED || CURE) {
      let volume = weight * faceSpeed(lower[k].tilde, lower[k + 1].tilde, X);
      lower[k].cargo = carry(lower[k].cargo, lower[k].cell, lower[k + 1].tilde, max(-volume, 0));
      lower[k + 1].cargo = carry(lower[k + 1].cargo, lower[k + 1].cell, lower[k].tilde, max(volume, 0));
    }
  }
}

fn store(row: ptr<function, Row>, tile: Tile, j: i32) {
  let live = liveColumns(tile, j - tile.bottom);
  let first = u32(tile.left + j * settings.cells.x);
  var conditions: array<u32, COLUMNS>;
  for (var k = 0; k < COLUMNS; k++) { // unroll
    if (((live >> u32(k)) & 1) != 0) {
      let parcel = row[HALO + k];
      conditions[k] = settle(first + u32(k), parcel.cell, parcel.conserved + parcel.change, parcel.cargo).conditions;
    }
  }
  raiseRow(first, conditions);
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
    load(&loaded, tile, j);
    accelerate(&accelerated, &loaded, tile, j);
    work(&worked, &accelerated, tile, j - 1);
    transport(&transported, &worked, tile, j - 2);
    store(&transported, tile, j - HALO);
  }
}
