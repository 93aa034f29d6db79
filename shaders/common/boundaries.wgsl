// Fictitious cells (FLIC section III). None is stored: each is made from the cell inside when it is needed.

fn outwardNormal(side: i32) -> vec2f {
  let sign = f32(2 * (side & 1) - 1);
  return select(vec2f(0, sign), vec2f(sign, 0), side < 2);
}

// The cell beyond a side that is not periodic.
fn outside(inner: Cell, side: i32, held: Held) -> Cell {
  var cell = inner;
  if (settings.sides[side] == INFLOW) {
    cell = Cell(held.flow.x, held.flow.yz, held.flow.w, held.pressure.x, held.pressure.y, 0, 0, 0, Fractions());
    for (var n = 0; n < CONSTITUENTS; n++) { // unroll
      cell.fractions[n] = held.fractions[n / 4][n % 4];
    }
  } else if (settings.sides[side] == WALL) {
    cell.u *= select(vec2f(1, -1), vec2f(-1, 1), side < 2);
  }
  return cell;
}

fn isPeriodic(axis: i32) -> bool {
  return settings.sides[2 * axis] == PERIODIC;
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
