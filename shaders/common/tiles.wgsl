// Gives each invocation a tile of COLUMNS by ROWS cells, which it walks from the bottom up.

// Only where there are BODIES: for each tile with work to do, its number and then, for each row, a bit for each
// column that the tile is to compute. The band kernels compute the rest.
@group(0) @binding(8) var<storage, read> tileList: array<u32>;

struct Tile {
  // The last tile of a row is moved left, to end at the mesh's edge. So xMax never falls inside a tile.
  left: i32,
  bottom: i32,
  top: i32,
  // A bit for each column that no other tile has.
  columns: u32,
  record: u32,
  // Whether xMin or xMax is a boundary within the reach of its HALO.
  nearEdge: bool,
}

// A tile beyond the last, or in a step that is not open, has no rows.
fn findTile(n: u32) -> Tile {
  let across = (settings.cells.x + COLUMNS - 1) / COLUMNS;
  let record = n * (ROWS + 1);
  var number = i32(n);
  var there = step.open != 0;
  if (BODIES) {
    there &= record < arrayLength(&tileList);
    number = i32(tileList[record]);
  }
  let start = (number % across) * COLUMNS;
  let left = min(start, settings.cells.x - COLUMNS);
  let bottom = (number / across) * ROWS;
  let top = select(0, min(bottom + ROWS, settings.cells.y), there);
  let nearEdge = !isPeriodic(0) && min(left, settings.cells.x - left - COLUMNS) < HALO;
  let columns = 0xffffffffu << u32(start - left);
  return Tile(left, bottom, top, columns, record + 1, nearEdge);
}

// A bit for each column of row j that the tile is to compute.
fn liveColumns(tile: Tile, j: i32) -> u32 {
  if (BODIES) {
    return tileList[tile.record + u32(j - tile.bottom)];
  }
  return tile.columns;
}
