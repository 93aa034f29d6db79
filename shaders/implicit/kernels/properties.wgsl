// Phase A: all that a step takes from the state at its start. The twin is src/schemes/implicit/cpu/properties.ts.

// The slopes of u, v and the rate of rotation, along x and along y.
fn slopesOf(site: Site, motion: vec3f, width: vec2f, volume: f32) -> array<vec3f, 2> {
  var slopes: array<vec3f, 2>;
  let weights = shapes[site.cell].weights;
  for (var side = 0; side < 4; side++) { // unroll
    let other = across(site, side);
    if (weights[side] > 0) {
      let distance = 0.5 * (width[side / 2] + widthOf(other.cell)[side / 2]);
      slopes[side / 2] += weights[side] * f32(2 * (side % 2) - 1) / distance * (motionOf(now(other.cell), other.radius) - motion);
    }
  }
  slopes[1].y += select(0, settings.onAxis * 0.5 * motion.y / site.radius, site.at.y == 0);
  for (var k = shapes[site.cell].firstPatch; k < shapes[site.cell + 1].firstPatch; k++) {
    let normal = patches[k].normal;
    var step = wallMotion(k, control.plan.pistonSpeed - control.plan.pistonKick) - motion;
    if (TURBULENT || patches[k].kind != NO_SLIP) {
      step = vec3f(dot(step.xy, normal) * normal, 0);
    }
    let share = select(0, stretched(patches[k].area, control.plan.stretch) / volume, isWall(k));
    slopes[0] += share * normal.x * step;
    slopes[1] += share * normal.y * step;
  }
  return slopes;
}

// What each constituent brings with it at constant T and p, from a small step towards that constituent.
fn findEnthalpies(cell: u32, rho: f32, fractions: Fractions, at: GasState) {
  for (var m = 0; m < CONSTITUENTS; m++) {
    var nudged = fractions;
    for (var k = 0; k < CONSTITUENTS; k++) { // unroll
      nudged[k] += NUDGE * (f32(k == m) - fractions[k]);
    }
    let there = gasAt(rho, at.T, nudged);
    cells[cell].enthalpies[m] = (there.e - at.e + at.T * at.heating * (there.p - at.p) / (rho * at.dpdrho)) / NUDGE;
  }
}

fn surveyTransport(site: Site, rho: f32, motion: vec3f, width: vec2f, fractions: Fractions, at: GasState) {
  let cell = site.cell;
  let state = states[now(cell)];
  let molecular = diffusivities(at.T, fractions);
  let cp = at.cv + at.T * at.heating * at.heating / at.dpdrho;
  let slopes = slopesOf(site, motion, width, state.volume);
  let strain = vec3f(slopes[0].x, slopes[1].y, settings.hoops * motion.y / site.radius);
  let divergence = strain.x + strain.y + strain.z;
  var eddies = max(state.cargo.yz / state.flow.x, vec2f(LEAST_EDDY));
  let friction = select(0, sqrt(sqrt(settings.cmu) * eddies.x), TURBULENT);

  // Over the walls that hold the gas back: the area, and that times 1 / y and times the shear stress over y.
  var drag = vec3f(0);
  var held = vec2f(state.flow.x);
  let last = shapes[cell + 1].firstPatch;
  for (var k = shapes[cell].firstPatch; k < last; k++) {
    if (isWall(k)) {
      let y = wallDistance(k, width);
      let area = stretched(patches[k].area, control.plan.stretch);
      let law = wallLaw(rho, cp, molecular, friction, y) * vec2f(f32(patches[k].kind == NO_SLIP), f32(patches[k].T > 0));
      let slip = motion - wallMotion(k, control.plan.pistonSpeed);
      let speed = length(vec2f(dot(slip.xy, patches[k].normal.yx * vec2f(1, -1)), slip.z * patches[k].radius));
      drag += f32(patches[k].kind == NO_SLIP) * area * vec3f(1, 1 / y, law.x * speed / y);
      patches[k].grip = control.plan.dt * area * vec4f(law.x, 0, law.y, 0);
      held += patches[k].grip.x * patches[k].normal.yx * patches[k].normal.yx;
    }
  }
  cells[cell].mobility = state.flow.x / held;
  var eddy = 0.0;
  if (TURBULENT) {
    let shear = vec3f(slopes[0].y + slopes[1].x, site.radius * slopes[0].z, site.radius * slopes[1].z);
    let atWall = drag.x > 0;
    let layer = select(vec2f(0), drag.yz * friction / (KARMAN * drag.x), atWall);
    eddies.y = select(eddies.y, max(layer.x * friction * friction, LEAST_EDDY), atWall);
    eddy = settings.cmu * rho * eddies.x * eddies.x / eddies.y;
    let stretching = max(2 * dot(strain, strain) - 2.0 / 3 * divergence * divergence, 0);
    cells[cell].production = eddy * stretching + select(eddy * dot(shear, shear), layer.y, atWall);
    // The sign marks an epsilon that the wall fixes.
    cells[cell].eddies = vec2f(eddies.x, select(eddies.y, -eddies.y, atWall));
  }
  let viscosity = molecular.x + eddy;
  let weights = shapes[cell].weights;
  for (var k = shapes[cell].firstPatch; k < last; k++) {
    let n = patches[k].normal;
    // The normal stress stands against that on the opposite face, if there is one.
    if (isWall(k) && dot(n * n, weights.xz + weights.yw) > 0) {
      let scale = control.plan.dt * stretched(patches[k].area, control.plan.stretch) * viscosity;
      patches[k].grip.y = 4.0 / 3 * scale / wallDistance(k, width);
      patches[k].grip.w = -2.0 / 3 * scale * (divergence - dot(n, n.x * slopes[0].xy + n.y * slopes[1].xy));
    }
  }
  let conductivity = molecular.y + eddy * cp / TURBULENT_PRANDTL;
  cells[cell].diffusivity = vec3f(viscosity, conductivity, molecular.x / settings.schmidt + eddy / TURBULENT_PRANDTL);
  cells[cell].gradient = vec4f(slopes[0].x, slopes[1].x, slopes[0].y, slopes[1].y);
  cells[cell].hoop = strain.z;
  if (CONSTITUENTS > 1) {
    findEnthalpies(cell, rho, fractions, at);
  }
}

fn surveyCell(site: Site) {
  let cell = site.cell;
  let state = states[now(cell)];
  let dt = control.plan.dt;
  let rho = state.flow.x / state.volume;
  let motion = motionOf(now(cell), site.radius);
  let fractions = fractionsOf(now(cell));
  let at = gasAt(rho, state.T, fractions);
  let soundSquared = at.dpdrho + at.T * at.heating * at.heating / at.cv;
  let width = widthOf(cell);
  cells[cell].rho = rho;
  cells[cell].width = width;
  cells[cell].area = vec2f(shapes[cell].eastArea, stretched(shapes[cell].northArea, control.plan.stretch));
  cells[cell].spin = motion.z;
  cells[cell].viscous = 0;
  cells[cell].mobility = vec2f(1);
  cells[cell].added = control.plan.heat / control.mass;
  states[next(cell)].masses = state.masses;
  states[next(cell)].flow = state.flow;

  // The first guess follows the isentrope to the chamber's predicted pressure.
  let stiffness = rho * rho * soundSquared;
  let swelling = -control.rise / stiffness;
  cells[cell].stiffness = stiffness;
  cells[cell].swelling = swelling;
  cells[cell].T = at.T * max(1 - rho * at.heating * swelling / at.cv, LEAST_SHARE);
  // The equation of state rounds the pressure too coarsely to drive a slow flow. So it counts only where the step
  // resolves sound, and elsewhere the last step's pressure does.
  let weights = shapes[cell].weights;
  let courantSquared = soundSquared * dt * dt * dot(weights.xz + weights.yw, 1 / (width * width));
  let kept = state.excess - control.meanExcess;
  cells[cell].excess = kept + (at.p - control.p0 - kept) / (1 + 4 * courantSquared * (1 + courantSquared));

  for (var k = shapes[cell].firstPatch; k < shapes[cell + 1].firstPatch; k++) {
    if (!isWall(k)) {
      let area = stretched(patches[k].area, control.plan.stretch);
      patches[k].grip = dt * area * openGrip(k, rho, motion.xy, at.p, sqrt(soundSquared));
    }
  }
  if (TRANSPORT) {
    surveyTransport(site, rho, motion, width, fractions, at);
  }
}

@compute @workgroup_size(WORKGROUP)
fn survey(worker: Worker) {
  if (control.phase != SURVEY) {
    return;
  }
  for (var cell = firstOf(worker); cell < endOf(worker, settings.count); cell += WORKGROUP) {
    if (holdsGas(cell)) {
      surveyCell(siteOf(cell));
    }
  }
}
