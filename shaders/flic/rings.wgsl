// The geometry of whole cells, which are rings if the mesh is AXISYMMETRIC (FLIC table I).

// dt times area over volume for the faces on mesh line j: in x for the cells below it, and in y for those above.
fn lineWeights(j: i32) -> vec2f {
  let weights = step.dt * vec2f(inverseWidth(1, j - 1), inverseWidth(1, j));
  if (AXISYMMETRIC) {
    let radius = settings.innerRadius + f32(j);
    return weights * radius / max(radius + vec2f(-0.5, 0.5), vec2f(0.5));
  }
  return weights;
}
