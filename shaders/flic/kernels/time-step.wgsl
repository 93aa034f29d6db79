// Finds the next time step over the regular cells. It needs each cell's neighbours after the step, so it is a
// pass of its own.

@compute @workgroup_size(WORKGROUP)
fn survey(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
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
      rate = max(rate, select(0, signalRate(below[k], max(highest[k], row[k + 1].p)), ((live >> u32(k)) & 1) != 0));
      highest[k] = max(below[k].p, max(row[k].p, row[k + 2].p));
      below[k] = row[k + 1];
    }
  }
  // Walls and outflows hold the pressure of the cell inside, as the clamped reads above assumed. Inflows do not.
  for (var side = 0; side < 4; side++) {
    let axis = side / 2;
    let edge = (side & 1) * (settings.cells[axis] - 1);
    let corner = vec2i(tile.left, tile.bottom);
    let size = vec2i(COLUMNS, tile.rows);
    if (settings.sides[side] == INFLOW && edge >= corner[axis] && edge < corner[axis] + size[axis]) {
      for (var n = 0; n < size[1 - axis]; n++) {
        let at = select(vec2i(tile.left + n, edge), vec2i(edge, tile.bottom + n), axis == 0);
        if (((liveColumns(tile, at.y - tile.bottom) >> u32(at.x - tile.left)) & 1) != 0) {
          rate = max(rate, pairRate(loadCell(cellIndex(at.x, at.y)), heldCell(step.nextInflow[side])));
        }
      }
    }
  }
  reportRate(rate);
}
