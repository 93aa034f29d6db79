// The gas in one cell, as the physics takes it.

const TRANSPORTED = CONSTITUENTS > 1;

struct Cell {
  rho: f32,
  u: Vec,
  // Internal plus kinetic, for a unit mass.
  energy: f32,
  p: f32,
  c: f32,
  T: f32,
  // G = (dp/dT) / (rho cv).
  grueneisen: f32,
  // Part way through a step, the internal energy that a unit mass has gained since p was found.
  energyGain: f32,
  fractions: Fractions,
}

// Returns the values with their origin hidden, so that a compiler can neither fuse the product that made one into a
// later sum nor regroup its terms. Otherwise a value less an equal one need not be zero.
fn rounded(values: vec4f) -> vec4f {
  return bitcast<vec4f>(bitcast<vec4u>(values) ^ vec4u(settings.zero));
}

// A cell with its density, velocity and energy, before the equation of state has given the rest.
fn flowOf(conserved: Conserved) -> Cell {
  let volume = 1 / conserved.rho;
  return Cell(conserved.rho, conserved.momentum * volume, conserved.energy * volume, 0, 0, 0, 0, 0, Fractions());
}

// FLIC eq. 13.
fn internalEnergy(cell: Cell) -> f32 {
  return cell.energy - 0.5 * dot(cell.u, cell.u);
}

fn queryOf(cell: Cell) -> GasQuery {
  return GasQuery(cell.rho, cell.fractions, internalEnergy(cell), false, 0.5 * dot(cell.u, cell.u), cell.T);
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
