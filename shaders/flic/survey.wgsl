// Finds the next time step over the regular cells. It needs each cell's neighbours after the step, so it is a
// pass of its own.

@compute @workgroup_size(WORKGROUP)
fn survey(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let tile = findTile(invocation(id, workgroups));
  if (tile.top <= tile.bottom) {
    return;
  }
  var rate = 0.0;
  var below: array<Cell, COLUMNS>;
  // For each cell of the row below, the highest pressure in its neighbours so far.
  var highest: array<f32, COLUMNS>;
  var live = 0u;
  for (var j = tile.bottom - 1; j <= tile.top; j++) {
    var row: array<Cell, COLUMNS + 2>;
    for (var k = 0; k < COLUMNS + 2; k++) { // unroll
      row[k] = loadCell(cellIndex(tile.left + k - 1, j));
    }
    for (var k = 0; k < COLUMNS; k++) { // unroll
      rate = max(rate, select(0, signalRate(below[k], max(highest[k], row[k + 1].p)), ((live >> u32(k)) & 1) != 0));
      highest[k] = max(below[k].p, max(row[k].p, row[k + 2].p));
      below[k] = row[k + 1];
    }
    live = 0;
    if (j >= tile.bottom && j < tile.top) {
      live = liveColumns(tile, j);
    }
  }
  // Walls and outflows hold the pressure of the cell inside, as the clamped reads above assumed. Inflows do not.
  for (var side = 0; side < 4; side++) {
    let first = vec2i(select(tile.left, tile.left + COLUMNS - 1, side == 1), select(tile.bottom, tile.top - 1, side == 3));
    let axis = side / 2;
    if (settings.sides[side] == INFLOW && first[axis] == (side & 1) * (settings.cells[axis] - 1)) {
      for (var n = 0; n < select(COLUMNS, tile.top - tile.bottom, axis == 0); n++) {
        let at = first + select(vec2i(n, 0), vec2i(0, n), axis == 0);
        if (((liveColumns(tile, at.y) >> u32(at.x - tile.left)) & 1) != 0) {
          rate = max(rate, boundaryRate(loadCell(cellIndex(at.x, at.y)), side));
        }
      }
    }
  }
  reportRate(rate);
}
