// A whole Godunov step for regular cells, with the next time step, in one pass. An invocation walks up its tile
// with three rows in registers. So it reads each cell once and computes each face once, plus a halo.
// Values computed from cells beyond the halo, or from solid ones, are garbage that no live cell uses.
//
//                     k - 1      k      k + 1
//                   +-------+-------+-------+
//   j + 1  upper    |       |       |       |     just loaded
//                   +-------+-------+-------+
//   j      middle   |  left face -> |       |     gets its profile, and the fluxes at its left and bottom faces
//                   +-------+-bottom+-------+
//   j - 1  lower    |       |       |       |     pending until that bottom flux, and then stored
//                   +-------+-------+-------+

const HALO = 2;
const WIDTH = COLUMNS + 2 * HALO;

struct MarchCell {
  conserved: Conserved,
  cell: Cell,
}

// A cell that waits for the flux through its top.
struct Pending {
  top: Face,
  // What comes in along each axis, for a unit of area and of time. Fluxes are subtracted before they are weighted, so
  // equal ones cancel even if the compiler fuses a product into a sum. The axes are summed last, to treat them alike.
  alongX: Conserved,
  alongY: Conserved,
  speciesFlux: SpeciesFlux,
}

alias Row = array<MarchCell, WIDTH>;

// Reads row j, with any ghost cells that it has.
fn loadRow(tile: Tile, j: i32) -> Row {
  var row: Row;
  let first = u32(wrap(j, 1) * settings.cells.x);
  for (var k = 0; k < WIDTH; k++) { // unroll
    let index = first + columnOf(tile, k);
    let conserved = loadConserved(index);
    row[k] = MarchCell(conserved, loadRest(conserved, index));
  }
  for (var k = 0; k < HALO; k++) { // unroll
    const right = HALO + COLUMNS + k;
    row[k].cell = ghostCellIf(isBoundary(tile.left + k + 1 - HALO, X_MIN), row[k].cell, X_MIN, step.inflow[X_MIN]);
    row[right].cell = ghostCellIf(isBoundary(tile.left + COLUMNS + k, X_MAX), row[right].cell, X_MAX, step.inflow[X_MAX]);
  }
  for (var k = 1; k < WIDTH - 1; k++) { // unroll
    row[k].cell = ghostCellIf(isBoundary(j + 1, Y_MIN), row[k].cell, Y_MIN, step.inflow[Y_MIN]);
    row[k].cell = ghostCellIf(isBoundary(j, Y_MAX), row[k].cell, Y_MAX, step.inflow[Y_MAX]);
  }
  return row;
}

@compute @workgroup_size(WORKGROUP)
fn march(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  if (step.open == 0) {
    return;
  }
  let tile = findTile(invocation(id, workgroups));
  // The cells of a tile are all of one size.
  let corner = IVec(tile.left, tile.bottom);
  let weight = step.dt * inverseWidthsAt(corner);
  var lower = loadRow(tile, tile.bottom - 2);
  var middle = loadRow(tile, tile.bottom - 1);
  var pending: array<Pending, COLUMNS>;
  var rate = 0.0;
  for (var n = -1; n <= tiling.rows; n++) {
    let j = tile.bottom + n;
    let upper = loadRow(tile, j + 1);
    let ring = ringAt(j);
    let live = liveColumns(tile, n - 1);
    let first = u32(tile.left + (j - 1) * settings.cells.x);
    // Of the faces on mesh line j: for the row below, and for row j.
    let areas = vec2f(ringAt(j - 1).areas.y, ring.areas.x);
    let weights = weight.y * areas;
    var conditions: array<u32, COLUMNS>;
    // The right face of the cell before, and the flux through that cell's left face.
    var behind: Face;
    var fluxBehind: Flux;
    for (var k = 1; k < WIDTH - 1; k++) { // unroll
      // Steps 1 and 2: the slopes, and the half step.
      let own = primitiveOf(middle[k].cell);
      let low = array(primitiveOf(middle[k - 1].cell), primitiveOf(lower[k].cell));
      let high = array(primitiveOf(middle[k + 1].cell), primitiveOf(upper[k].cell));
      let slopes = regularSlopes(low, own, high, middle[k].cell.c, ring.shape.inverseSpan);
      let profile = predict(own, middle[k].cell.c, slopes, ring.shape, inverseWidthsAt(corner));

      // Step 3 at the left face, which completes the cell before along x.
      let left = faceOf(profile, Vec(-0.5, 0), 0);
      let fluxX = fluxAlong(
        0,
        ghostFaceIf(k == HALO && isBoundary(tile.left, X_MIN), left, behind, X_MIN),
        ghostFaceIf(k == HALO + COLUMNS && isBoundary(tile.left + COLUMNS, X_MAX), behind, left, X_MAX),
      );
      if (k > HALO) {
        const i = max(k - 1 - HALO, 0);
        pending[i].alongX = subtract(fluxBehind.conserved, fluxX.conserved);
        pending[i].speciesFlux = addSpecies(pending[i].speciesFlux, middle[k - 1].cell, fluxBehind, weight.x);
        pending[i].speciesFlux = addSpecies(pending[i].speciesFlux, middle[k - 1].cell, fluxX, -weight.x);
      }
      fluxBehind = fluxX;
      behind = faceOf(profile, Vec(0.5, 0), 0);

      // Step 3 at the bottom face, and step 4, the update, for the cell below.
      if (k >= HALO && k < HALO + COLUMNS) {
        const i = clamp(k - HALO, 0, COLUMNS - 1);
        let top = pending[i].top;
        let bottom = faceOf(profile, Vec(0, -0.5 - ring.shift), 1);
        let fluxY = fluxAlong(
          1,
          ghostFaceIf(isBoundary(j, Y_MIN), bottom, top, Y_MIN),
          ghostFaceIf(isBoundary(j, Y_MAX), top, bottom, Y_MAX),
        );
        let alongY = subtract(pending[i].alongY, radialFlux(fluxY, top, areas.x));
        let gain = scale(weight.x, add(pending[i].alongX, scale(settings.aspect, alongY)));
        let speciesFlux = addSpecies(pending[i].speciesFlux, lower[k].cell, fluxY, -weights.x);
        if (isLive(live, i)) {
          let updated = updateAndStore(first + u32(i), lower[k].cell, add(lower[k].conserved, gain), speciesFlux);
          conditions[i] = updated.conditions;
          rate = max(rate, crossingRate(updated.cell.u, updated.cell.c, inverseWidthsAt(corner)));
        }
        pending[i].top = faceOf(profile, Vec(0, 0.5 - ring.shift), 1);
        pending[i].alongY = subtract(radialFlux(fluxY, bottom, areas.y), radialSink(profile, bottom, j));
        pending[i].speciesFlux = addSpecies(SpeciesFlux(Fractions(), 0, 0, profile.jumps), middle[k].cell, fluxY, weights.y);
      }
    }
    reportRow(first, conditions);
    lower = middle;
    middle = upper;
  }
  reportRate(rate);
}
