// The forces on the gas. The twin is src/schemes/implicit/cpu/momentum.ts.

// Of gravity and of rotation. At a face the pressure can balance it exactly.
fn bodyAcceleration(face: Face, axis: i32) -> f32 {
  if (axis == 0) {
    return settings.gravity.x;
  }
  let spins = vec2f(cells[face.low].spin, cells[face.high].spin);
  return settings.gravity.y + 0.5 * dot(spins, spins) * face.radius;
}

// The velocity that a cell gains in the step: the mean of what its faces and walls gain.
fn pushOf(site: Site) -> vec2f {
  let weights = shapes[site.cell].weights;
  var acceleration = vec2f(0);
  for (var side = 0; side < 4; side++) { // unroll
    if (weights[side] > 0) {
      let face = faceOf(site, side);
      let m = inertias(face, side / 2);
      acceleration[side / 2] += weights[side] * (2 * cells[face.low].drop[side / 2] / (m.x + m.y) + bodyAcceleration(face, side / 2));
    }
  }
  var push = control.plan.dt * acceleration + vec2f(shapes[site.cell].pistonWeight * control.plan.pistonKick, 0);
  // By an open side the gas keeps pace with that face, or it would send a wave back.
  for (var k = shapes[site.cell].firstPatch; k < shapes[site.cell + 1].firstPatch; k++) {
    if (!isWall(k)) {
      let speed = openFlux(k, cells[site.cell].excess) / (control.plan.dt * stretched(patches[k].area, control.plan.stretch));
      push += (speed - dot(motionOf(now(site.cell), site.radius).xy + push, patches[k].normal)) * patches[k].normal;
    }
  }
  return push;
}

struct Exchange {
  conductance: vec4f,
  // The impulse, angular impulse and heat that the low cell gains.
  flux: vec4f,
  // The work of that impulse.
  work: f32,
}

// The stress from differences across the face is implicit, and that from slopes along it is of the step's start.
fn exchangeAt(face: Face, axis: i32) -> Exchange {
  let diffusivity = meanDiffusivity(face);
  let normal = select(vec2f(0, 1), vec2f(1, 0), axis == 0);
  let conductance = reach(face, axis) * vec4f(diffusivity.x * vec3f(1 + normal / 3, face.radius * face.radius), diffusivity.y);
  let g = cells[face.low].gradient + cells[face.high].gradient;
  let hoop = cells[face.low].hoop + cells[face.high].hoop;
  let sideways = select(vec2f(g.z, -2.0 / 3 * (g.x + hoop)), vec2f(-2.0 / 3 * (g.w + hoop), g.y), axis == 0);
  let low = unknowns[face.low].value;
  let high = unknowns[face.high].value;
  let flux = conductance * (high - low) + vec4f(0.5 * control.plan.dt * face.area * diffusivity.x * sideways, 0, 0);
  return Exchange(conductance, flux, 0.5 * dot(flux.xyz, low.xyz + high.xyz));
}

fn addStresses(row: ptr<function, Row>, site: Site) {
  let cell = site.cell;
  for (var side = 0; side < 4; side++) { // unroll
    let face = faceOf(site, side);
    if (face.area > 0) {
      let exchange = exchangeAt(face, side / 2);
      link(row, side, exchange.conductance, exchange.flux);
      // At the face it is weighted as the stress that it offsets: by width.
      let beyond = cells[select(face.low, face.high, side % 2 == 1)].width[side / 2];
      (*row).residual[side / 2] += 0.5 * reach(face, side / 2) * beyond * (cells[face.low].viscous - cells[face.high].viscous);
    }
  }
  for (var k = shapes[cell].firstPatch; k < shapes[cell + 1].firstPatch; k++) {
    if (isWall(k)) {
      (*row).residual += wallFlux(k, (*row).value);
      (*row).diagonal += wallConductance(k);
    }
  }
  let ring = settings.hoops * control.plan.dt * states[now(cell)].volume * cells[cell].diffusivity.x / site.radius;
  let gradient = cells[cell].gradient;
  (*row).residual.y += ring * (2.0 / 3 * (gradient.x + gradient.w) - 4.0 / 3 * (*row).value.y / site.radius);
  (*row).diagonal.y += ring * 4.0 / 3 / site.radius;
}
