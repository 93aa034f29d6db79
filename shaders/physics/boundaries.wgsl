// Fictitious cells (FLIC section III). None is stored: each is made from the cell inside when it is needed.

fn heldCell(held: InflowState) -> Cell {
  var cell = Cell(held.rho, held.u, held.energy, held.p, held.c, 0, 0, 0, Fractions());
  for (var n = 0; n < CONSTITUENTS; n++) { // unroll
    cell.fractions[n] = held.fractions[n / 4][n % 4];
  }
  return cell;
}

// What a wall or an outflow multiplies the velocity by.
fn reflection(side: i32) -> vec2f {
  let normal = select(1.0, -1.0, settings.sides[side] == WALL);
  return select(vec2f(1, normal), vec2f(normal, 1), side < 2);
}

// WGSL's select takes no struct. With nothing computed in its branch this compiles to selects, which a software
// adapter takes much faster than a branch.
fn selectCell(no: Cell, yes: Cell, condition: bool) -> Cell {
  var cell = no;
  if (condition) {
    cell = yes;
  }
  return cell;
}

// The cell beyond a side that is not periodic, if `isBeyond`, and otherwise `inner` itself.
fn outsideIf(isBeyond: bool, inner: Cell, side: i32, held: InflowState) -> Cell {
  var cell = inner;
  cell.u *= select(vec2f(1), reflection(side), isBeyond);
  return selectCell(cell, heldCell(held), isBeyond & (settings.sides[side] == INFLOW));
}

fn outside(inner: Cell, side: i32, held: InflowState) -> Cell {
  return outsideIf(true, inner, side, held);
}

fn isPeriodic(axis: i32) -> bool {
  return settings.sides[2 * axis] == PERIODIC;
}

// Whether a mesh line is one of the mesh's sides, with fictitious cells beyond it.
fn isBoundary(line: i32, side: i32) -> bool {
  return (line == (side % 2) * settings.cells[side / 2]) & !isPeriodic(side / 2);
}

// Brings a position that is at most one length outside an axis onto it: round the back, or to the nearest cell.
fn wrap(position: i32, axis: i32) -> i32 {
  let n = settings.cells[axis];
  let shift = select(0, n, isPeriodic(axis));
  return clamp(position + select(0, shift, position < 0) - select(0, shift, position >= n), 0, n - 1);
}

fn cellIndex(i: i32, j: i32) -> u32 {
  return u32(wrap(i, 0) + wrap(j, 1) * settings.cells.x);
}
