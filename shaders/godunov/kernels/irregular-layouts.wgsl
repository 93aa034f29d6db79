// What the host tells the Godunov scheme of the cells near bodies: see src/schemes/godunov/stencils.ts.

// A cell near a body. Offsets are in cells, from the centroid of a node.
struct Patch {
  member: Member,
  // For each side, the middle of the open face: from this node in xy, and from the one across it in zw.
  faces: array<vec4f, 4>,
  // The middle of the wall.
  wall: vec2f,
  extent: vec2f,
  // For each side, the cell across it, or -1 - side for a fictitious one.
  beside: vec4i,
  // For each side, the node's open area over its volume. Zero unless a body cuts it.
  outlets: vec4f,
  spread: vec2f,
  // The unit vector away from the axis or the centre, if the cell touches it. Otherwise zero.
  outwards: vec2f,
  // The first of its links, and one past the last.
  links: vec2u,
  // A regular cell has no links, and takes its slopes from those beside it with this mean: see Ring.
  isRegular: u32,
  mean: f32,
}

// One neighbour in a least-squares fit.
struct Link {
  offset: vec2f,
  // What a unit of difference adds to the slopes.
  weight: vec2f,
  // The cell, or -1 - side for the node's own image in a side of the mesh.
  cell: i32,
}
