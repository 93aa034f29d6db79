// The geometry of whole cells, in cells. A ring's average belongs to its centroid, which lies beyond its middle.
// Its twin is in src/schemes/godunov/stencils.ts. Constants: RINGS.

struct Ring {
  metric: Metric,
  // The centroid, from the middle.
  shift: f32,
  // One over the distance between the centroids of the rows above and below.
  mean: f32,
  // The areas of the lower and the upper face, over that of a face through the middle.
  areas: vec2f,
}

fn ringAt(j: i32) -> Ring {
  if (!RINGS) {
    return Ring(Metric(vec2f(0.5), vec2f(0)), 0, 0.5, vec2f(1));
  }
  let radius = max(settings.innerRadius + f32(j), 0) + 0.5;
  let shift = 1 / (12 * radius);
  let shiftBelow = select(-shift, 1 / (12 * max(radius - 1, 0.5)), j > 0);
  let mean = 1 / (2 + 1 / (12 * (radius + 1)) - shiftBelow);
  return Ring(Metric(vec2f(0.5, 0.5 + shift), vec2f(0, 1 / (radius + shift))), shift, mean, 1 + vec2f(-0.5, 0.5) / radius);
}
