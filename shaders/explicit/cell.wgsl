// Reads cells from the current buffers. A cell is one vec4f of (rho, rho u, rho v, rho E). Where the equation of
// state iterates (STORES_THERMO), PLANES more keep (p, c, T, G), then any fractions, then any energy that the
// contact cure has added.

const TRANSPORTED = CONSTITUENTS > 1;
const ADDED_SLOT = select(0, CONSTITUENTS, TRANSPORTED);

@group(0) @binding(0) var<uniform> settings: Settings;
@group(0) @binding(1) var<uniform> gas: Gas;
@group(0) @binding(2) var<storage, read> state: array<vec4f>;
@group(0) @binding(3) var<storage, read> thermo: array<vec4f>;
@group(0) @binding(4) var<storage, read_write> findings: Findings;

struct Cell {
  rho: f32,
  u: vec2f,
  // Internal plus kinetic, for a unit mass.
  energy: f32,
  p: f32,
  c: f32,
  T: f32,
  // G = (dp/dT) / (rho cv).
  grueneisen: f32,
  // In a tilde state, the internal energy gained since p was found.
  heat: f32,
  fractions: Fractions,
}

// The values themselves, with their origin hidden, so that a compiler can neither fuse the product that made one into
// a later sum nor regroup its terms. Otherwise a value less an equal one need not be zero.
fn rounded(values: vec4f) -> vec4f {
  return bitcast<vec4f>(bitcast<vec4u>(values) ^ vec4u(settings.zero));
}

// The motion of a cell, and nothing else.
fn unpackFlow(conserved: vec4f) -> Cell {
  let specific = conserved.yzw * (1 / conserved.x);
  return Cell(conserved.x, specific.xy, specific.z, 0, 0, 0, 0, 0, Fractions());
}

// FLIC eq. 13.
fn internalEnergy(cell: Cell) -> f32 {
  return cell.energy - 0.5 * dot(cell.u, cell.u);
}

fn queryOf(cell: Cell) -> GasQuery {
  return GasQuery(cell.rho, cell.fractions, internalEnergy(cell), false, 0.5 * dot(cell.u, cell.u), cell.T);
}

// One of the values that follow (p, c, T, G).
fn storedExtra(index: u32, slot: i32) -> f32 {
  return thermo[index * PLANES + 1 + u32(slot / 4)][slot % 4];
}

fn unpackCell(conserved: vec4f, index: u32) -> Cell {
  var cell = unpackFlow(conserved);
  if (STORES_THERMO) {
    let stored = thermo[index * PLANES];
    cell.p = stored.x;
    cell.c = stored.y;
    cell.T = stored.z;
    cell.grueneisen = stored.w;
  } else {
    let found = gasState(queryOf(cell));
    // Gas stays at rest only if neighbours' pressures cancel.
    cell.p = rounded(vec4f(found.p)).x;
    cell.c = found.c;
    cell.T = found.T;
  }
  if (TRANSPORTED) {
    for (var n = 0; n < CONSTITUENTS; n++) { // unroll
      cell.fractions[n] = storedExtra(index, n);
    }
  }
  return cell;
}

fn loadCell(index: u32) -> Cell {
  return unpackCell(state[index], index);
}

fn readCell(index: u32) -> Reading {
  let cell = loadCell(index);
  var added = 0.0;
  if (CURE) {
    added = storedExtra(index, ADDED_SLOT);
  }
  return Reading(cell.rho, cell.u.x, cell.u.y, cell.p, cell.T, internalEnergy(cell), cell.c, added, cell.fractions);
}

// What crosses a unit of a face along its axis, with the pressure.
fn keptFlux(face: i32) -> vec4f {
  let at = 4 * face;
  return vec4f(findings.measured[at], findings.measured[at + 1], findings.measured[at + 2], 0);
}

fn keepFlux(face: i32, flux: vec4f) {
  for (var k = 0; k < 3; k++) { // unroll
    findings.measured[4 * face + k] = flux[k];
  }
}

// How many cells a wave of this speed, in gas of this velocity, crosses in a second.
fn crossingRate(u: vec2f, speed: f32) -> f32 {
  return dot(abs(u) + speed, settings.inverseSpacing);
}

// Large dispatches are two-dimensional, since one axis takes only 65,535 workgroups.
fn invocation(id: vec3u, workgroups: vec3u) -> u32 {
  return id.x + id.y * workgroups.x * WORKGROUP;
}
