// Walls and open sides in the step in hand, by their index in `boundaryFaces`. The twin is
// src/schemes/implicit/cpu/boundary-faces.ts.

fn isWall(k: u32) -> bool {
  return boundaryFaces[k].kind <= SLIP;
}

fn areaOf(k: u32) -> f32 {
  return stretched(boundaryFaces[k].area, control.plan.stretch);
}

fn wallMotion(k: u32, pistonSpeed: f32) -> vec3f {
  var motion = boundaryFaces[k].motion;
  motion[PISTON_AXIS] += boundaryFaces[k].moves * pistonSpeed;
  return motion;
}

// What a wall gives to gas with these values of u, v, the rate of rotation and T.
fn fluxFrom(k: u32, value: vec4f) -> vec4f {
  let wall = boundaryFaces[k];
  let slip = value.xyz - wallMotion(k, control.plan.pistonSpeed);
  return wallFlux(wall.coefficients, wall.normal, wall.radius, slip, value.w - wall.T);
}

// An open side keeps the incoming sound wave as it is outside: u = u_out + (p - p_out) / (rho c). Beyond a plain outflow
// are the surroundings, which take a wave of any strength. Beyond a side that extrapolates
// is the cell itself, as it was at the start of the step.
fn setOpenFace(k: u32, ownRho: f32, ownVelocity: Vec, ownP: f32, ownC: f32, width: Vec) {
  var rho = ownRho;
  var velocity = ownVelocity;
  var p = ownP;
  var c = ownC;
  var head = 0.0;
  if (boundaryFaces[k].kind == INFLOW) {
    let inflow = control.plan.inflows[boundaryFaces[k].side];
    rho = inflow.rho;
    velocity = inflow.u;
    p = inflow.p;
    c = inflow.c;
    head = boundaryFaces[k].head;
  }
  let normal = boundaryFaces[k].normal;
  var speed = dot(velocity, normal);
  // No wave runs up a supersonic stream.
  let isSupersonic = speed < -c || (boundaryFaces[k].kind != INFLOW && speed > c);
  var slope = select(1 / (rho * c), 0, isSupersonic);
  boundaryFaces[k].isSupersonic = u32(isSupersonic);
  boundaryFaces[k].heldArea = 0;
  if (SURROUNDINGS && boundaryFaces[k].kind == OUTFLOW && !isSupersonic) {
    let outside = boundaryFaces[k].surroundings;
    let wave = waveInto(outside, p - outside.p - boundaryFaces[k].head);
    let held = dot(outside.u, normal) + control.plan.drawOff[boundaryFaces[k].side].x + wave.x;
    boundaryFaces[k].heldArea = areaOf(k);
    boundaryFaces[k].speed = speed;
    // In a step that resolves sound, a departure from the side's mean is a wave. In a long one it is the stream's own
    // profile, and the pressure that the step starts from has no part in it.
    let courant = c * control.plan.dt / dot(width, abs(normal));
    let slowness = saturate((courant - 1) / (SLOW_COURANT - 1));
    boundaryFaces[k].surplus = speed - held + slowness * wave.x;
    boundaryFaces[k].freedom = select(slowness * control.plan.calm, 1, TRANSPORT);
    speed = held;
    slope = wave.y;
  }
  let scale = control.plan.dt * areaOf(k);
  boundaryFaces[k].outflow = scale * (speed + slope * (control.p0 - p - head));
  boundaryFaces[k].admittance = scale * slope;
}

// Of one side: the held area, and its sums of the surplus, the speed and the size of the speed.
var<workgroup> sideSums: vec4f;

// The surroundings alone would even out a jet, an eddy or a boundary layer as it left. So where a stream leaves through
// a side, they set only the mean, and each face keeps its own departure from it. One workgroup takes all the sides.
@compute @workgroup_size(WORKGROUP)
fn keepProfiles(worker: Worker) {
  if (control.phase != PROPERTIES) {
    return;
  }
  let faces = geometry[settings.count].firstBoundaryFace;
  for (var side = 0; side < SIDES; side++) {
    var reduction: Reduction;
    for (var k = worker.lane; k < faces; k += WORKGROUP) {
      let speed = boundaryFaces[k].speed;
      reduction.sums += select(0, boundaryFaces[k].heldArea, boundaryFaces[k].side == side) * vec4f(1, boundaryFaces[k].surplus, speed, abs(speed));
    }
    let whole = reduceWorkgroup(worker.lane, reduction);
    if (worker.lane == 0) {
      sideSums = whole.sums;
    }
    let sums = workgroupUniformLoad(&sideSums);
    for (var k = worker.lane; k < faces && sums.z > 0; k += WORKGROUP) {
      if (boundaryFaces[k].side == side) {
        let kept = min(sums.z / (LEAST_NET_SHARE * sums.w), 1) * boundaryFaces[k].freedom;
        boundaryFaces[k].outflow += control.plan.dt * boundaryFaces[k].heldArea * kept * (boundaryFaces[k].surplus - sums.y / sums.x);
      }
    }
  }
}

// The volume that leaves at the iterate's pressure, which is zero at a wall.
fn openFlux(k: u32, perturbation: f32) -> f32 {
  return boundaryFaces[k].outflow + boundaryFaces[k].admittance * (control.p0Change + perturbation);
}

struct OpenStress {
  conductance: Vec,
  impulse: Vec,
  velocity: Vec,
}

// The viscous stress of an open side. It holds the gas to its own velocity across it, without which a creeping flow
// diverges, and an inflow does so along it too. Gas that leaves has the same shear beyond the side as before it, or it
// would be drawn into a jet.
fn openStress(k: u32, cell: u32, own: Vec) -> OpenStress {
  let side = boundaryFaces[k].side;
  let across = isAxis(axisOf(side));
  let isInflow = boundaryFaces[k].kind == INFLOW;
  let scale = control.plan.dt * areaOf(k);
  let viscous = scale * cells[cell].diffusivity.x;
  let speed = f32(signOf(side)) * openFlux(k, cells[cell].perturbation) / scale;
  let velocity = select(select(own, control.plan.inflows[side].u, isInflow), Vec(speed), across);
  let conductance = select(Vec(2 * f32(isInflow)), Vec(8.0 / 3), across) * viscous / cells[cell].width[axisOf(side)];
  let shear = select(f32(signOf(side)) * viscous * cells[cell].gradient[axisOf(side)], Vec(0), across | vec2(isInflow));
  return OpenStress(conductance, conductance * (velocity - own) + shear, velocity);
}
