// The limit on the step (FLIC eqs. 28 and 29). Its twin is src/schemes/explicit/time-step.ts.

// How many cells a signal crosses in a second, given the highest pressure next door.
fn signalRate(cell: Cell, highest: f32) -> f32 {
  return crossingRate(cell.u, sqrt(cell.c * cell.c + 0.25 * max(highest - cell.p, 0) * (1 / cell.rho)));
}

// The faster of a cell and the fictitious one beside it.
fn pairRate(inner: Cell, ghost: Cell) -> f32 {
  return max(signalRate(inner, ghost.p), signalRate(ghost, inner.p));
}
