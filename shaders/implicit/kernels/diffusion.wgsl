// Conjugate gradients with a diagonal preconditioner, for four diffusion problems at once.
// The twin is src/schemes/implicit/cpu/diffusion.ts.

// A cell's row of each problem, as it is being set up.
struct Row {
  value: vec4f,
  residual: vec4f,
  diagonal: vec4f,
  links: array<vec4f, 2>,
}

// Adds a face, given what flows through it into the low cell.
fn link(row: ptr<function, Row>, side: i32, conductance: vec4f, flux: vec4f) {
  (*row).residual += f32(2 * (side % 2) - 1) * flux;
  (*row).diagonal += conductance;
  if (side % 2 == 1) {
    (*row).links[side / 2] = conductance;
  }
}

// How far a cell's total follows the solved value, and not the fluxes.
fn stiffnessOf(inertia: f32, diagonal: f32) -> f32 {
  return max(1 - STIFF_DIFFUSION * inertia / diagonal, 0);
}

// It leaves `value` alone, as the neighbours may be reading it.
fn pose(cell: u32, row: Row) -> Tally {
  let scaled = select(vec4f(0), row.residual / row.diagonal, row.diagonal > vec4f(0));
  unknowns[cell].diagonal = row.diagonal;
  unknowns[cell].east = row.links[0];
  unknowns[cell].north = row.links[1];
  unknowns[cell].scaled = scaled;
  unknowns[cell].search = vec4f(0);
  unknowns[cell].product = vec4f(0);
  return Tally(scaled * row.residual, row.diagonal * row.value * row.value, vec2f(0));
}

// The new search direction, and its product with the matrix. Solid cells hold zeros throughout.
@compute @workgroup_size(WORKGROUP)
fn diffusionSearch(worker: Worker) {
  if (control.phase != DIFFUSION_SEARCH) {
    return;
  }
  var tally: Tally;
  for (var cell = firstOf(worker); cell < endOf(worker, settings.count); cell += WORKGROUP) {
    let site = siteOf(cell);
    let west = across(site, 0).cell;
    let south = across(site, 2).cell;
    let scaled = unknowns[cell].scaled;
    let product = control.beta * unknowns[cell].product + unknowns[cell].diagonal * scaled
      - unknowns[west].east * unknowns[west].scaled - unknowns[cell].east * unknowns[across(site, 1).cell].scaled
      - unknowns[south].north * unknowns[south].scaled - unknowns[cell].north * unknowns[across(site, 3).cell].scaled;
    let search = scaled + control.beta * unknowns[cell].search;
    unknowns[cell].search = search;
    unknowns[cell].product = product;
    tally.sums += search * product;
  }
  handIn(worker, tally);
}

@compute @workgroup_size(WORKGROUP)
fn diffusionStep(worker: Worker) {
  if (control.phase != DIFFUSION_STEP) {
    return;
  }
  var tally: Tally;
  for (var cell = firstOf(worker); cell < endOf(worker, settings.count); cell += WORKGROUP) {
    let diagonal = unknowns[cell].diagonal;
    let scaled = select(vec4f(0), unknowns[cell].scaled - control.alpha * unknowns[cell].product / diagonal, diagonal > vec4f(0));
    unknowns[cell].value += control.alpha * unknowns[cell].search;
    unknowns[cell].scaled = scaled;
    tally.sums += diagonal * scaled * scaled;
  }
  handIn(worker, tally);
}
