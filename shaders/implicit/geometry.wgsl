// Cells and their faces. The mesh always wraps round; a face that is not periodic has no area there.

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
  return select(vec2u(at.x, wrapped(at.y, by, size.y)), vec2u(wrapped(at.x, by, size.x), at.y), axis == 0);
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

// Sides are numbered 2 axis at the low end, and one more at the high end.
fn across(site: Site, side: i32) -> Site {
  return along(site, side / 2, 2 * (side % 2) - 1);
}

// Both of its cells get the same Face but for the sign, and so the same flux to the last bit.
fn faceOf(site: Site, side: i32) -> Face {
  let other = across(site, side);
  let isHigh = side % 2 == 1;
  let low = select(other.cell, site.cell, isHigh);
  let radius = select(other.radius, site.radius, isHigh) + f32(side / 2) * 0.5 * settings.rowHeight;
  return Face(low, select(site.cell, other.cell, isHigh), select(-1.0, 1.0, isHigh), radius, cells[low].area[side / 2]);
}

fn stretched(parts: vec2f, stretch: f32) -> f32 {
  return parts.x + stretch * parts.y;
}

fn holdsGas(cell: u32) -> bool {
  return any(shapes[cell].volume > vec2f(0));
}

fn widthOf(cell: u32) -> vec2f {
  return vec2f(stretched(shapes[cell].widthX, control.plan.stretch), shapes[cell].widthY);
}

// The mass behind a unit area of the face, on its low and its high side.
fn inertias(face: Face, axis: i32) -> vec2f {
  return vec2f(cells[face.low].rho * cells[face.low].width[axis], cells[face.high].rho * cells[face.high].width[axis]);
}

// The same, as heavy as the walls' friction makes it seem. In a crevice that is what a pressure drop works against.
fn drags(face: Face, axis: i32) -> vec2f {
  return inertias(face, axis) / vec2f(cells[face.low].mobility[axis], cells[face.high].mobility[axis]);
}

// dt times the area over the distance between the centres. Times a diffusivity, it is a conductance.
fn reach(face: Face, axis: i32) -> f32 {
  return 2 * control.plan.dt * face.area / (cells[face.low].width[axis] + cells[face.high].width[axis]);
}

fn meanDiffusivity(face: Face) -> vec3f {
  return 0.5 * (cells[face.low].diffusivity + cells[face.high].diffusivity);
}

// The volume that the face sweeps in this step.
fn sweepOf(face: Face, axis: i32) -> f32 {
  return select(0, shapes[face.low].faceSweep * control.plan.change, axis == 0);
}

// u, v and the rate of rotation.
fn motionOf(place: u32, radius: f32) -> vec3f {
  let flow = states[place].flow;
  return vec3f(flow.yz, states[place].cargo.x / (radius * radius)) / flow.x;
}

fn kineticEnergy(motion: vec3f, radius: f32) -> f32 {
  let velocity = vec3f(motion.xy, motion.z * radius);
  return 0.5 * dot(velocity, velocity);
}
