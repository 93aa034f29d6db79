// Step 2: the forces on the gas. The twin is src/schemes/implicit/cpu/momentum.ts.

// Gravity, and the centrifugal acceleration omega^2 r. They act at faces, where the pressure can balance them exactly.
fn bodyAcceleration(face: Face, axis: i32) -> f32 {
  if (axis != RADIAL_AXIS) {
    return settings.gravity[axis];
  }
  let rotations = vec2f(cells[face.low].rotation, cells[face.high].rotation);
  return settings.gravity[RADIAL_AXIS] + 0.5 * dot(rotations, rotations) * face.radius;
}

// The velocity that pressure and body forces add to a cell in the step is the mean of what its faces and walls gain.
fn velocityGainOf(site: Site) -> Vec {
  let cell = site.cell;
  var acceleration = Vec(0);
  for (var side = 0; side < SIDES; side++) { // unroll
    let weight = weightOf(cell, side);
    if (weight > 0) {
      let axis = axisOf(side);
      let face = faceOf(site, side);
      let m = inertias(face, axis);
      acceleration[axis] += weight * (2 * cells[face.low].pressureDrop[axis] / (m.x + m.y) + bodyAcceleration(face, axis));
    }
  }
  var gain = control.plan.dt * acceleration;
  gain[PISTON_AXIS] += geometry[cell].pistonWeight * control.plan.pistonSpeedChange;
  // The gas beside an open side takes the velocity of that face, or it would send a wave back.
  for (var k = geometry[cell].firstBoundaryFace; k < geometry[cell + 1].firstBoundaryFace; k++) {
    if (!isWall(k)) {
      let normal = boundaryFaces[k].normal;
      let speed = openFlux(k, cells[cell].perturbation) / (control.plan.dt * areaOf(k));
      gain += (speed - dot(motionOf(now(cell), site.radius).xy + gain, normal)) * normal;
    }
  }
  return gain;
}

struct DiffusiveFlux {
  // What a unit difference of each unknown drives through the face.
  conductance: vec4f,
  // The impulse, angular impulse and heat (LA-13981 eq. 26) that the low cell gains.
  flux: vec4f,
  // The work of that impulse.
  work: f32,
}

// The stress is mu (grad u + grad u^T - 2/3 div u I). Its part from differences across the face is implicit, and its
// part from gradients along the face is explicit.
fn diffusiveFlux(face: Face, axis: i32) -> DiffusiveFlux {
  let diffusivity = meanDiffusivity(face);
  let factors = vec3f(select(Vec(1), Vec(4.0 / 3), isAxis(axis)), face.radius * face.radius);
  let conductance = diffusionFactor(face, axis) * vec4f(diffusivity.x * factors, diffusivity.y);
  // These are sums over the two cells. The first is of the part of div u that lies in the plane of the face.
  var strainAlong = cells[face.low].hoopStrain + cells[face.high].hoopStrain;
  for (var other = 0; other < DIM; other++) { // unroll
    if (other != axis) {
      strainAlong += cells[face.low].gradient[other][other] + cells[face.high].gradient[other][other];
    }
  }
  let strain = select(cells[face.low].gradient[axis] + cells[face.high].gradient[axis], Vec(-2.0 / 3 * strainAlong), isAxis(axis));
  let low = unknowns[face.low].value;
  let high = unknowns[face.high].value;
  let flux = conductance * (high - low) + vec4f(0.5 * control.plan.dt * face.area * diffusivity.x * strain, 0, 0);
  return DiffusiveFlux(conductance, flux, 0.5 * dot(flux.xyz, low.xyz + high.xyz));
}

// Adds viscosity and conduction to a cell's row.
fn addDiffusion(row: ptr<function, Row>, site: Site) {
  let cell = site.cell;
  for (var side = 0; side < SIDES; side++) { // unroll
    let face = faceOf(site, side);
    if (face.area > 0) {
      let axis = axisOf(side);
      let diffusive = diffusiveFlux(face, axis);
      addFace(row, side, diffusive.conductance, diffusive.flux);
      // At a face, the viscous part of p' is weighted by width, like the stress that it offsets.
      let beyond = cells[select(face.low, face.high, signOf(side) > 0)].width[axis];
      let drop = cells[face.low].viscousPressure - cells[face.high].viscousPressure;
      (*row).residual[axis] += 0.5 * diffusionFactor(face, axis) * beyond * drop;
    }
  }
  for (var k = geometry[cell].firstBoundaryFace; k < geometry[cell + 1].firstBoundaryFace; k++) {
    if (isWall(k)) {
      (*row).residual += fluxFrom(k, (*row).value);
      (*row).diagonal += wallConductance(boundaryFaces[k].coefficients, boundaryFaces[k].normal, boundaryFaces[k].radius);
    }
  }
  // A ring feels the radial force -sigma / r in a unit of volume, with the hoop stress sigma = mu (2 v / r - 2/3 div u).
  let scale = settings.hasHoopStrain * control.plan.dt * states[now(cell)].volume * cells[cell].diffusivity.x / site.radius;
  var strain = 0.0;
  for (var axis = 0; axis < DIM; axis++) { // unroll
    strain += cells[cell].gradient[axis][axis];
  }
  (*row).residual[RADIAL_AXIS] += scale * (2.0 / 3 * strain - 4.0 / 3 * (*row).value[RADIAL_AXIS] / site.radius);
  (*row).diagonal[RADIAL_AXIS] += scale * 4.0 / 3 / site.radius;
}
