// Step 2: the forces on the gas. The twin is src/schemes/implicit/cpu/momentum.ts.

// The drop in pressure that would push as gravity and the centrifugal force do. See src/schemes/implicit/body-forces.ts.
fn bodyDrop(face: Face) -> f32 {
  if (!GRAVITY && !SWIRL) {
    return 0;
  }
  let rho = vec2f(cells[face.low].rho, cells[face.high].rho);
  var fall = 0.0;
  if (GRAVITY) {
    fall = geometry[face.keeper].fall[face.axis] + control.plan.stretch * geometry[face.keeper].stretchingFall[face.axis];
  }
  if (SWIRL && (face.axis == RADIAL_AXIS || face.isExtra)) {
    let rotations = vec2f(cells[face.low].rotation, cells[face.high].rotation);
    fall += 0.25 * dot(rotations, rotations) * (face.radii.y - face.radii.x) * (face.radii.y + face.radii.x);
  }
  return 0.5 * (rho.x + rho.y) * fall;
}

// The velocity that pressure and body forces add to a cell in the step is the mean of what its faces and walls gain.
fn velocityGainOf(site: Site) -> Vec {
  let cell = site.cell;
  var acceleration = Vec(0);
  for (var n = 0; n < FACES; n++) { // unroll
    let face = faceOf(site, n);
    let weight = weightOf(face);
    if (weight > 0) {
      let m = inertias(face);
      acceleration[face.axis] += weight * (2 * cells[face.keeper].pressureDrop[face.axis] / (m.x + m.y));
    }
  }
  var gain = control.plan.dt * acceleration;
  gain[PISTON_AXIS] += geometry[cell].pistonWeight * control.plan.pistonSpeedChange;
  // The gas beside a subsonic open side takes the velocity of that face, or it would send a wave back. In a very short
  // step it takes only a share, since no pressure could pay for the whole.
  for (var k = geometry[cell].firstBoundaryFace; k < geometry[cell + 1].firstBoundaryFace; k++) {
    if (!isWall(k) && boundaryFaces[k].isSupersonic == 0) {
      let normal = boundaryFaces[k].normal;
      let scale = control.plan.dt * areaOf(k);
      let speed = openFlux(k, cells[cell].perturbation) / scale;
      let courant = scale / boundaryFaces[k].admittance * control.plan.dt / (cells[cell].rho * dot(cells[cell].width, abs(normal)));
      // Where no sound is resolved, the gas that leaves keeps the push that balances its friction.
      let kept = select(0, max(1 - 1 / courant, 0), TRANSPORT && boundaryFaces[k].kind != INFLOW);
      gain += min(courant / FOLLOWING_COURANT, 1) * (speed - dot(motionOf(now(cell), site.radius).xy + (1 - kept) * gain, normal)) * normal;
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
fn diffusiveFlux(face: Face) -> DiffusiveFlux {
  let diffusivity = meanDiffusivity(face);
  let factors = vec3f(select(Vec(1), Vec(4.0 / 3), isAxis(face.axis)), face.radius * face.radius);
  let conductance = diffusionFactor(face) * vec4f(diffusivity.x * factors, diffusivity.y);
  // These are sums over the two cells. The first is of the part of div u that lies in the plane of the face.
  var strainAlong = cells[face.low].hoopStrain + cells[face.high].hoopStrain;
  for (var other = 0; other < DIM; other++) { // unroll
    if (other != face.axis) {
      strainAlong += cells[face.low].gradient[other][other] + cells[face.high].gradient[other][other];
    }
  }
  let strain = select(cells[face.low].gradient[face.axis] + cells[face.high].gradient[face.axis], Vec(-2.0 / 3 * strainAlong), isAxis(face.axis));
  let low = unknowns[face.low].value;
  let high = unknowns[face.high].value;
  let flux = conductance * (high - low) + vec4f(0.5 * control.plan.dt * face.area * diffusivity.x * strain, 0, 0);
  return DiffusiveFlux(conductance, flux, 0.5 * dot(flux.xyz, low.xyz + high.xyz));
}

// Adds viscosity and conduction to a cell's row.
fn addDiffusion(row: ptr<function, Row>, site: Site) {
  let cell = site.cell;
  for (var n = 0; n < FACES; n++) { // unroll
    let face = faceOf(site, n);
    if (face.area > 0) {
      let axis = face.axis;
      let diffusive = diffusiveFlux(face);
      addFace(row, face, diffusive.conductance, diffusive.flux);
      // At a face, the viscous part of p' is weighted by width, like the stress that it offsets.
      let beyond = cells[face.other.cell].width[axis];
      let drop = cells[face.low].viscousPressure - cells[face.high].viscousPressure;
      (*row).residual[axis] += 0.5 * diffusionFactor(face) * beyond * drop;
    }
  }
  for (var k = geometry[cell].firstBoundaryFace; k < geometry[cell + 1].firstBoundaryFace; k++) {
    if (isWall(k)) {
      (*row).residual += fluxFrom(k, (*row).value);
      (*row).diagonal += wallConductance(boundaryFaces[k].coefficients, boundaryFaces[k].normal, boundaryFaces[k].radius);
    } else {
      let stress = openStress(k, cell, (*row).value.xy);
      (*row).residual += vec4f(stress.impulse, 0, 0);
      (*row).diagonal += vec4f(stress.conductance, 0, 0);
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
