// A whole Godunov step for regular cells, with the next time step, in one pass. An invocation walks up its tile
// with three rows in registers. So it reads each cell once and computes each face once, plus a halo.
// Values computed from cells beyond the halo, or from solid ones, are garbage that no live cell uses.

const HALO = 2;
const WIDTH = COLUMNS + 2 * HALO;

struct Parcel {
  conserved: vec4f,
  cell: Cell,
}

// A cell that waits for the flux through its top.
struct Pending {
  top: Face,
  // What comes in along each axis, for a unit of area and of time. Fluxes are subtracted before they are weighted, so
  // equal ones cancel even if the compiler fuses a product into a sum. The axes are summed last, to treat them alike.
  alongX: vec4f,
  alongY: vec4f,
  cargo: Cargo,
}

alias Row = array<Parcel, WIDTH>;

// Reads row j, with any fictitious cells that it has.
fn load(tile: Tile, j: i32) -> Row {
  var row: Row;
  let first = u32(wrap(j, 1) * settings.cells.x);
  for (var k = 0; k < WIDTH; k++) { // unroll
    let index = first + columnOf(tile, k);
    let conserved = state[index];
    row[k] = Parcel(conserved, unpackCell(conserved, index));
  }
  for (var k = 0; k < HALO; k++) { // unroll
    const right = HALO + COLUMNS + k;
    row[k].cell = outsideIf(isBoundary(tile.left + k + 1 - HALO, 0), row[k].cell, 0, step.inflow[0]);
    row[right].cell = outsideIf(isBoundary(tile.left + COLUMNS + k, 1), row[right].cell, 1, step.inflow[1]);
  }
  for (var k = 1; k < WIDTH - 1; k++) { // unroll
    row[k].cell = outsideIf(isBoundary(j, 3), outsideIf(isBoundary(j + 1, 2), row[k].cell, 2, step.inflow[2]), 3, step.inflow[3]);
  }
  return row;
}

// The force of a face's own pressure. In a ring it is taken off the flux and the slope of pressure put in its place,
// which supplies the hoop stress. In a plane the two cancel.
fn hoop(p: f32) -> vec4f {
  return vec4f(0, 0, select(0, p, RINGS), 0);
}

@compute @workgroup_size(WORKGROUP)
fn march(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  if (step.open == 0) {
    return;
  }
  let tile = findTile(invocation(id, workgroups));
  let weight = step.dt * settings.inverseSpacing;
  var lower = load(tile, tile.bottom - 2);
  var middle = load(tile, tile.bottom - 1);
  var pending: array<Pending, COLUMNS>;
  var rate = 0.0;
  for (var n = -1; n <= tiling.rows; n++) {
    let j = tile.bottom + n;
    let upper = load(tile, j + 1);
    let ring = ringAt(j);
    let live = liveColumns(tile, n - 1);
    let first = u32(tile.left + (j - 1) * settings.cells.x);
    // Of the faces on mesh line j: for the row below, and for row j.
    let areas = vec2f(ringAt(j - 1).areas.y, ring.areas.x);
    let weights = weight.y * areas;
    var conditions: array<u32, COLUMNS>;
    var behind: Face;
    var inflow: Flux;
    for (var k = 1; k < WIDTH - 1; k++) { // unroll
      let own = primitiveOf(middle[k].cell);
      let around = array(primitiveOf(middle[k - 1].cell), primitiveOf(middle[k + 1].cell), primitiveOf(lower[k].cell), primitiveOf(upper[k].cell));
      let profile = predict(own, middle[k].cell.c, regularTrend(own, middle[k].cell.c, around, ring.mean), ring.metric);

      // The face on the left, which completes the cell before along x.
      let left = faceOf(profile, vec2f(-0.5, 0), 0);
      let across = fluxAlongX(
        faceAcross(left, behind, 0, k == HALO && isBoundary(tile.left, 0)),
        faceAcross(behind, left, 1, k == HALO + COLUMNS && isBoundary(tile.left + COLUMNS, 1)),
      );
      if (k > HALO) {
        const i = max(k - 1 - HALO, 0);
        pending[i].alongX = inflow.conserved - across.conserved;
        pending[i].cargo = receive(receive(pending[i].cargo, middle[k - 1].cell, inflow, weight.x), middle[k - 1].cell, across, -weight.x);
      }
      inflow = across;
      behind = faceOf(profile, vec2f(0.5, 0), 0);

      // The face at the bottom, which ends the step of the cell below.
      if (k >= HALO && k < HALO + COLUMNS) {
        const i = clamp(k - HALO, 0, COLUMNS - 1);
        let top = pending[i].top;
        let bottom = faceOf(profile, vec2f(0, -0.5 - ring.shift), 1);
        let flux = fluxAlongY(faceAcross(bottom, top, 2, isBoundary(j, 2)), faceAcross(top, bottom, 3, isBoundary(j, 3)));
        let alongY = pending[i].alongY - areas.x * (flux.conserved - hoop(top.gas.p));
        let gain = weight.x * (pending[i].alongX + settings.aspect * alongY);
        let cargo = receive(pending[i].cargo, lower[k].cell, flux, -weights.x);
        if (((live >> u32(i)) & 1) != 0) {
          let settled = settle(first + u32(i), lower[k].cell, lower[k].conserved + gain, cargo);
          conditions[i] = settled.conditions;
          rate = max(rate, crossingRate(settled.cell.u, settled.cell.c));
        }
        pending[i].top = faceOf(profile, vec2f(0, 0.5 - ring.shift), 1);
        let drag = select(0, poleDrag(bottom, vec2f(0, 1)), j == 0 && settings.innerRadius == 0);
        pending[i].alongY = areas.y * (flux.conserved - hoop(bottom.gas.p)) - hoop(profile.slopes[1].p + drag);
        pending[i].cargo = receive(Cargo(Fractions(), 0, 0, profile.jumps), middle[k].cell, flux, weights.y);
      }
    }
    raiseRow(first, conditions);
    lower = middle;
    middle = upper;
  }
  reportRate(rate);
}
