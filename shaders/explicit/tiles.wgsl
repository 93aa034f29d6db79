// Gives each invocation a tile of cells, COLUMNS wide, which it walks from the bottom up. A software adapter runs
// sixteen invocations as one, so all walk the same number of rows, and what they may not write is masked.
//
//   k:  0 .. HALO - 1 | HALO .. HALO + COLUMNS - 1 | HALO + COLUMNS ..
//       read only     | read, and written if live  | read only
//                     ^ tile.left
//
// Each scheme's march declares its HALO.

const X_MIN = 0;
const X_MAX = 1;
const Y_MIN = 2;
const Y_MAX = 3;

// For each tile its left column and its bottom row and then, for each row, a bit for each column that the tile is
// to compute: see src/schemes/explicit/gpu/tiles.ts. The other cells are irregular, or solid.
@group(0) @binding(8) var<storage, read> tileList: array<u32>;
@group(0) @binding(9) var<uniform> tiling: Tiling;

struct Tile {
  left: i32,
  bottom: i32,
  // A tile beyond the last has none.
  rows: i32,
  masks: u32,
}

fn findTile(n: u32) -> Tile {
  let record = min(n, tiling.count - 1) * u32(tiling.rows + 2);
  return Tile(i32(tileList[record]), i32(tileList[record + 1]), select(0, tiling.rows, n < tiling.count), record + 2);
}

// The mesh's column for the k-th of a tile, counted from the start of its halo.
fn columnOf(tile: Tile, k: i32) -> u32 {
  let i = tile.left + k - HALO;
  return u32(select(wrap(i, 0), i, k >= HALO && k < HALO + COLUMNS));
}

// A bit for each column of the tile's n-th row that it is to compute.
fn liveColumns(tile: Tile, n: i32) -> u32 {
  return select(0, tileList[tile.masks + u32(clamp(n, 0, tiling.rows - 1))], n >= 0 && n < tile.rows);
}

fn isLive(columns: u32, column: i32) -> bool {
  return ((columns >> u32(column)) & 1) != 0;
}

// Reports the conditions of a row of cells, of which the first has this index.
fn reportRow(first: u32, conditions: array<u32, COLUMNS>) {
  var found = 0u;
  for (var k = 0; k < COLUMNS; k++) { // unroll
    found |= conditions[k];
  }
  for (var news = found & step.watch; news != 0; news &= news - 1) {
    let condition = countTrailingZeros(news);
    var column = u32(COLUMNS);
    for (var k = 0; k < COLUMNS; k++) { // unroll
      column = min(column, select(column, u32(k), ((conditions[k] >> condition) & 1) != 0));
    }
    atomicMin(&findings.cell[condition], first + column);
  }
}
