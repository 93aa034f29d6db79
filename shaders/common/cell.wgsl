// Reads cells from the current buffers. A cell is one vec4f of (rho, rho u, rho v, rho E). Where the equation of
// state iterates (STORES_THERMO), a second one keeps (p, c, T).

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
}

// The motion of a cell, without its p, c and T.
fn unpackFlow(conserved: vec4f) -> Cell {
  let specific = conserved.yzw * (1 / conserved.x);
  return Cell(conserved.x, specific.xy, specific.z, 0, 0, 0);
}

// FLIC eq. 13, then the equation of state.
fn thermoOf(cell: Cell, guess: f32) -> GasState {
  let kinetic = 0.5 * dot(cell.u, cell.u);
  return gasState(cell.rho, cell.energy - kinetic, kinetic, guess);
}

fn unpackCell(conserved: vec4f, index: u32) -> Cell {
  var cell = unpackFlow(conserved);
  if (STORES_THERMO) {
    let stored = thermo[index];
    cell.p = stored.x;
    cell.c = stored.y;
    cell.T = stored.z;
  } else {
    let found = thermoOf(cell, 0);
    cell.p = found.p;
    cell.c = found.c;
    cell.T = found.T;
  }
  return cell;
}

fn loadCell(index: u32) -> Cell {
  return unpackCell(state[index], index);
}

fn readCell(index: u32) -> Reading {
  let cell = loadCell(index);
  return Reading(cell.rho, cell.u.x, cell.u.y, cell.p, cell.T, cell.energy - 0.5 * dot(cell.u, cell.u), cell.c);
}

// Large dispatches are two-dimensional, since one axis takes only 65,535 workgroups.
fn invocation(id: vec3u, workgroups: vec3u) -> u32 {
  return id.x + id.y * workgroups.x * WORKGROUP;
}
