// Cells and their faces. Neighbours always wrap round the mesh, which saves a branch. Where a side is not periodic, the
// face there has no area. src/schemes/implicit/chamber.ts has a drawing.

struct Site {
  cell: u32,
  at: vec2u,
  radius: f32,
}

struct Face {
  low: u32,
  high: u32,
  // 1 if the cell that asked is the low one, and else -1.
  sign: f32,
  radius: f32,
  area: f32,
}

fn wrapped(k: u32, by: i32, count: u32) -> u32 {
  let moved = i32(k) + by;
  return u32(moved + select(select(0, -i32(count), moved >= i32(count)), i32(count), moved < 0));
}

fn placeAlong(at: vec2u, axis: i32, by: i32, size: vec2u) -> vec2u {
  return select(at, vec2u(wrapped(at.x, by, size.x), wrapped(at.y, by, size.y)), isAxis(axis));
}

fn radiusOf(row: u32) -> f32 {
  return settings.innerRadius + (f32(row) + 0.5) * settings.rowHeight;
}

fn siteAt(at: vec2u) -> Site {
  return Site(at.x + at.y * settings.cells.x, at, radiusOf(at.y));
}

fn siteOf(cell: u32) -> Site {
  let row = cell / settings.cells.x;
  return Site(cell, vec2u(cell - row * settings.cells.x, row), radiusOf(row));
}

fn along(site: Site, axis: i32, by: i32) -> Site {
  return siteAt(placeAlong(site.at, axis, by, settings.cells));
}

fn across(site: Site, side: i32) -> Site {
  return along(site, axisOf(side), signOf(side));
}

// Both of its cells get the same Face but for the sign, and so the same flux to the last bit.
fn faceOf(site: Site, side: i32) -> Face {
  let other = across(site, side);
  let isHigh = signOf(side) > 0;
  let low = select(other.cell, site.cell, isHigh);
  let radius = select(other.radius, site.radius, isHigh) + f32(axisOf(side) == RADIAL_AXIS) * 0.5 * settings.rowHeight;
  return Face(low, select(site.cell, other.cell, isHigh), select(-1.0, 1.0, isHigh), radius, cells[low].area[axisOf(side)]);
}

fn stretched(parts: vec2f, stretch: f32) -> f32 {
  return parts.x + stretch * parts.y;
}

fn holdsGas(cell: u32) -> bool {
  return any(geometry[cell].volume > vec2f(0));
}

fn widthOf(cell: u32) -> Vec {
  return geometry[cell].width + select(Vec(0), control.plan.stretch * geometry[cell].stretching, isAxis(PISTON_AXIS));
}

fn highAreasOf(cell: u32) -> Vec {
  return geometry[cell].area + select(control.plan.stretch * geometry[cell].stretching, Vec(0), isAxis(PISTON_AXIS));
}

fn weightOf(cell: u32, side: i32) -> f32 {
  return select(geometry[cell].lowWeights, geometry[cell].highWeights, signOf(side) > 0)[axisOf(side)];
}

// For each axis, the weight of the two faces together. It is zero between two walls.
fn faceWeightsOf(cell: u32) -> Vec {
  return geometry[cell].lowWeights + geometry[cell].highWeights;
}

// The mass behind a unit area of the face, on its low and its high side.
fn inertias(face: Face, axis: i32) -> vec2f {
  return vec2f(cells[face.low].rho * cells[face.low].width[axis], cells[face.high].rho * cells[face.high].width[axis]);
}

// The same, as heavy as the walls' friction makes it seem. In a crevice that is what a pressure drop works against.
fn apparentInertias(face: Face, axis: i32) -> vec2f {
  return inertias(face, axis) / vec2f(cells[face.low].mobility[axis], cells[face.high].mobility[axis]);
}

// dt times the area, over the distance between the centres. A diffusivity times this is a conductance.
fn diffusionFactor(face: Face, axis: i32) -> f32 {
  return 2 * control.plan.dt * face.area / (cells[face.low].width[axis] + cells[face.high].width[axis]);
}

fn meanDiffusivity(face: Face) -> vec3f {
  return 0.5 * (cells[face.low].diffusivity + cells[face.high].diffusivity);
}

// The volume that the face sweeps in this step.
fn sweptVolumeOf(face: Face, axis: i32) -> f32 {
  return select(0, geometry[face.low].faceSweep * control.plan.stretchChange, axis == PISTON_AXIS);
}

// u, v and the rate of rotation.
fn motionOf(place: u32, radius: f32) -> vec3f {
  let flow = states[place].flow;
  return vec3f(flow.yz, states[place].scalars.x / (radius * radius)) / flow.x;
}
