// The limit on the step (FLIC eqs. 28 and 29). Its twin is `timeStep` in src/schemes/flic/cpu/step.ts.

// How many cells a signal crosses in a second, given the highest pressure among the cell's neighbours. `signalSpeed` in
// src/schemes/explicit/time-step.ts gives the reason for the second term.
fn signalRate(cell: Cell, highest: f32, inverseWidths: Vec) -> f32 {
  return crossingRate(cell.u, sqrt(cell.c * cell.c + 0.25 * max(highest - cell.p, 0) * (1 / cell.rho)), inverseWidths);
}

// The faster of a cell and the ghost cell beside it.
fn pairRate(inner: Cell, ghost: Cell, inverseWidths: Vec) -> f32 {
  return max(signalRate(inner, ghost.p, inverseWidths), signalRate(ghost, inner.p, inverseWidths));
}
