// Finds the next time step over the regular cells. It needs each cell's neighbours after the step, so it is a
// pass of its own.

@compute @workgroup_size(WORKGROUP)
fn timeStep(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  if (step.open == 0) {
    return;
  }
  let tile = findTile(invocation(id, workgroups));
  var rate = 0.0;
  var below: array<Cell, COLUMNS>;
  // For each cell of the row below, the highest pressure in its neighbours so far.
  var highest: array<f32, COLUMNS>;
  for (var n = -1; n <= tiling.rows; n++) {
    let live = liveColumns(tile, n - 1);
    let first = u32(wrap(tile.bottom + n, 1) * settings.cells.x);
    var row: array<Cell, COLUMNS + 2>;
    for (var k = 0; k < COLUMNS + 2; k++) { // unroll
      row[k] = loadCell(first + columnOf(tile, HALO - 1 + k));
    }
    for (var k = 0; k < COLUMNS; k++) { // unroll
      let inverseWidths = inverseWidthsAt(IVec(tile.left + k, tile.bottom + n - 1));
      rate = max(rate, select(0, signalRate(below[k], max(highest[k], row[k + 1].p), inverseWidths), isLive(live, k)));
      highest[k] = max(below[k].p, max(row[k].p, row[k + 2].p));
      below[k] = row[k + 1];
    }
  }
  // The clamped reads above gave each ghost cell the pressure of the cell inside. A prescribed one has its own.
  let corner = IVec(tile.left, tile.bottom);
  let size = IVec(COLUMNS, tile.rows);
  for (var side = 0; side < SIDES; side++) {
    let axis = axisOf(side);
    let edge = select(0, settings.cells[axis] - 1, signOf(side) > 0);
    let rule = ghostRule(side, step.nextInflow[side]);
    if (rule.isPrescribed && edge >= corner[axis] && edge < corner[axis] + size[axis]) {
      for (var n = 0; n < select(COLUMNS, tile.rows, axis == 0); n++) {
        let at = select(corner + n, IVec(edge), isAxis(axis));
        if (isLive(liveColumns(tile, at.y - tile.bottom), at.x - tile.left)) {
          rate = max(rate, pairRate(loadCell(cellAt(at)), rule.prescribed, inverseWidthsAt(at)));
        }
      }
    }
  }
  reportRate(rate);
}
