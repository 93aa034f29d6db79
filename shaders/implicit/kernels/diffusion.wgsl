// Conjugate gradients with a diagonal preconditioner, for four diffusion systems at once.
// The twin is src/schemes/implicit/cpu/diffusion.ts.

// A cell's row of each system, as it is being set up.
struct Row {
  value: vec4f,
  residual: vec4f,
  diagonal: vec4f,
  conductances: array<vec4f, DIM>,
}

// Adds a face, given what flows through it into the low cell.
fn addFace(row: ptr<function, Row>, face: Face, conductance: vec4f, flux: vec4f) {
  (*row).residual += face.sign * flux;
  (*row).diagonal += conductance;
  if (fillsSlot(face)) {
    unknowns[face.keeper].conductances[face.axis] = conductance;
  } else if (face.sign > 0) {
    (*row).conductances[face.axis] = conductance;
  }
}

// The share of a cell's total that follows the solved value, and not the fluxes. See STIFF_DIFFUSION.
fn solvedShare(inertia: f32, diagonal: f32) -> f32 {
  return max(1 - STIFF_DIFFUSION * inertia / diagonal, 0);
}

// This leaves `value` alone, because the neighbours may be reading it.
fn storeRow(cell: u32, row: Row) -> Reduction {
  let scaled = select(vec4f(0), row.residual / row.diagonal, row.diagonal > vec4f(0));
  unknowns[cell].diagonal = row.diagonal;
  unknowns[cell].conductances = row.conductances;
  unknowns[cell].scaled = scaled;
  unknowns[cell].search = vec4f(0);
  unknowns[cell].product = vec4f(0);
  return Reduction(scaled * row.residual, row.diagonal * row.value * row.value, vec2f(0));
}

// The new search direction, and its product with the matrix. Solid cells hold zeros throughout.
@compute @workgroup_size(WORKGROUP)
fn diffusionSearch(worker: Worker) {
  if (control.phase != DIFFUSION_SEARCH) {
    return;
  }
  var reduction: Reduction;
  for (var cell = firstOf(worker); cell < endOf(worker, settings.count); cell += WORKGROUP) {
    let site = siteOf(cell);
    let scaled = unknowns[cell].scaled;
    var product = control.beta * unknowns[cell].product + unknowns[cell].diagonal * scaled;
    for (var side = 0; side < SIDES; side++) { // unroll
      let other = across(site, side).cell;
      product -= unknowns[select(other, cell, signOf(side) > 0)].conductances[axisOf(side)] * unknowns[other].scaled;
    }
    for (var word = firstExtraFace(cell); word < firstExtraFace(cell + 1); word += EXTRA_FACE_WORDS) {
      let face = extraFace(site, word);
      product -= unknowns[face.keeper].conductances[face.axis] * unknowns[face.other.cell].scaled;
    }
    let search = scaled + control.beta * unknowns[cell].search;
    unknowns[cell].search = search;
    unknowns[cell].product = product;
    reduction.sums += search * product;
  }
  storeReduction(worker, reduction);
}

@compute @workgroup_size(WORKGROUP)
fn diffusionStep(worker: Worker) {
  if (control.phase != DIFFUSION_STEP) {
    return;
  }
  var reduction: Reduction;
  for (var cell = firstOf(worker); cell < endOf(worker, settings.count); cell += WORKGROUP) {
    let diagonal = unknowns[cell].diagonal;
    let scaled = select(vec4f(0), unknowns[cell].scaled - control.alpha * unknowns[cell].product / diagonal, diagonal > vec4f(0));
    unknowns[cell].value += control.alpha * unknowns[cell].search;
    unknowns[cell].scaled = scaled;
    reduction.sums += diagonal * scaled * scaled;
  }
  storeReduction(worker, reduction);
}
