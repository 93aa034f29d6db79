// The Godunov scheme near bodies: a pass for the profiles and one for the fluxes, over a list of nodes. A node is
// a cell, or a group of merged cells with one state. Its twins are in src/schemes/godunov/cpu-*.ts.

@group(0) @binding(8) var<storage, read> patches: array<Patch>;
@group(0) @binding(9) var<storage, read> links: array<Link>;
@group(0) @binding(10) var<storage, read_write> profiles: array<Profile>;
@group(0) @binding(11) var<uniform> sizes: BandSizes;

// The variables of a Primitive in a row: u, v, p and the loads.
const VALUES = LOADS + 3;
alias Values = array<f32, VALUES>;

fn valuesOf(gas: Primitive) -> Values {
  var values: Values;
  values[0] = gas.u.x;
  values[1] = gas.u.y;
  values[2] = gas.p;
  for (var n = 0; n < LOADS; n++) { // unroll
    values[3 + n] = gas.loads[n];
  }
  return values;
}

fn fromValues(values: Values) -> Primitive {
  var gas = Primitive(vec2f(values[0], values[1]), values[2], array<f32, LOADS>());
  for (var n = 0; n < LOADS; n++) { // unroll
    gas.loads[n] = values[3 + n];
  }
  return gas;
}

// `cell` is an index, or -1 - side for the fictitious cell beyond `own`.
fn loadNear(own: Cell, cell: i32) -> Primitive {
  var other = loadCell(u32(max(cell, 0)));
  if (cell < 0) {
    other = beyond(own, -1 - cell, step.inflow[-1 - cell]);
  }
  return primitiveOf(other);
}

fn shareOfAsked(allowed: f32, asked: f32) -> f32 {
  return select(1, allowed / max(asked, 1e-30), asked > allowed);
}

// For cut cells and those beside them: a least-squares fit. Each slope is scaled so that part of the way to each
// neighbour it stays in the neighbours' range. The wall is not among those points, since the extreme often lies there.
fn fittedTrend(cell: Cell, range: vec2u, extent: f32) -> Trend {
  let own = valuesOf(primitiveOf(cell));
  var slopes: array<vec2f, VALUES>;
  // The most that a neighbour lies above the node, and below it.
  var room: array<vec2f, VALUES>;
  for (var link = range.x; link < range.y; link++) {
    let other = valuesOf(loadNear(cell, links[link].cell));
    let weight = links[link].weight;
    for (var n = 0; n < VALUES; n++) { // unroll
      let difference = other[n] - own[n];
      slopes[n] += difference * weight;
      room[n] = max(room[n], vec2f(difference, -difference));
    }
  }
  var asked: array<vec2f, VALUES>;
  for (var link = range.x; link < range.y; link++) {
    let offset = FIT_REACH * links[link].offset;
    for (var n = 0; n < VALUES; n++) { // unroll
      asked[n] = max(asked[n], dot(slopes[n], offset) * vec2f(1, -1));
    }
  }
  var alongX: Values;
  var alongY: Values;
  for (var n = 0; n < VALUES; n++) { // unroll
    let scale = select(abs(own[select(n, 2, n == 3 + CONSTITUENTS)]), cell.c, n < 2);
    let allowed = room[n] + min(RANGE_SLACK * (room[n].x + room[n].y), VALUE_SLACK * scale);
    var kept = min(shareOfAsked(allowed.x, asked[n].x), shareOfAsked(allowed.y, asked[n].y));
    // A constituent that is negative at the wall would leave the node faster than it is there.
    if (TRANSPORTED && n >= 3 && n < 3 + CONSTITUENTS) {
      kept = min(kept, shareOfAsked(own[n], extent * max(abs(slopes[n].x), abs(slopes[n].y))));
    }
    alongX[n] = kept * slopes[n].x;
    alongY[n] = kept * slopes[n].y;
  }
  return Trend(array(fromValues(alongX), fromValues(alongY)), -2 * vec2f(slopes[0].x, slopes[1].y), 2 * slopes[2]);
}

@compute @workgroup_size(WORKGROUP)
fn reconstruct(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let node = invocation(id, workgroups);
  if (step.open == 0 || node >= sizes.three) {
    return;
  }
  let cell = loadCell(patches[node].member.cell);
  let own = primitiveOf(cell);
  var trend: Trend;
  if (patches[node].isRegular == 0) {
    trend = fittedTrend(cell, patches[node].links, patches[node].extent.x);
  } else {
    var around: array<Primitive, 4>;
    for (var side = 0; side < 4; side++) { // unroll
      around[side] = loadNear(cell, patches[node].beside[side]);
    }
    trend = regularTrend(own, cell.c, around, patches[node].mean);
  }
  profiles[node] = predict(own, cell.c, trend, Metric(patches[node].extent, patches[node].spread));
}

// How far the pressure on a wall exceeds that of the gas beside it. `wall` is along its normal, into the body.
fn impact(face: Face, wall: vec2f) -> f32 {
  let towards = dot(face.gas.u, wall) * inverseSqrt(max(dot(wall, wall), 1e-30));
  return max(densityOf(face.gas) * towards * (face.c + max(towards, 0)), -max(face.gas.p, 0));
}

fn faceBeyond(inner: Face, side: i32) -> Face {
  let rho = densityOf(inner.gas);
  var cell = Cell(rho, inner.gas.u, conservedOf(inner.gas).w / rho, inner.gas.p, inner.c, 0, 0, 0, Fractions());
  for (var n = 0; n < CONSTITUENTS; n++) { // unroll
    cell.fractions[n] = inner.gas.loads[n] / rho;
  }
  cell = beyond(cell, side, step.inflow[side]);
  return Face(primitiveOf(cell), cell.c, inner.shock);
}

// A node may be shallower than a cell, behind its open faces.
fn nodeRate(u: vec2f, c: f32, outlets: vec4f) -> f32 {
  let deepest = max(max(outlets.x, outlets.y), max(outlets.z, outlets.w));
  return max(crossingRate(u, c), dot(outlets, max(vec4f(-u.x, u.x, -u.y, u.y), vec4f(0))) + SHALLOW_SOUND * c * deepest);
}

@compute @workgroup_size(WORKGROUP)
fn exchange(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let node = invocation(id, workgroups);
  if (step.open == 0 || node >= sizes.two) {
    return;
  }
  let index = patches[node].member.cell;
  let conserved = state[index];
  let own = unpackCell(conserved, index);
  let profile = profiles[node];
  // The slope of pressure stands for the force of the node's own pressure on all that bounds it. So faces and walls
  // add only what exceeds that, and gas stays at rest beside any body.
  var gain = vec4f(0, -step.dt * settings.inverseSpacing * vec2f(profile.slopes[0].p, profile.slopes[1].p), 0);
  let outwards = patches[node].outwards;
  if (any(outwards != vec2f(0))) {
    let atPole = faceOf(profile, patches[node].faces[2 * i32(outwards.y)].xy, 0);
    gain -= vec4f(0, step.dt * settings.inverseSpacing * outwards * poleDrag(atPole, outwards), 0);
  }
  var cargo = Cargo(Fractions(), 0, 0, profile.jumps);
  // A bit for each side at which the node meets an opening.
  var opened = 0u;
  var at = node;
  loop {
    let member = patches[at].member;
    gain -= vec4f(0, step.dt * impact(faceOf(profile, patches[at].wall, 0), member.wall) * member.wall, 0);
    for (var side = 0; side < 4; side++) { // unroll
      if (member.weight[side] > 0) {
        const axis = side / 2;
        let offsets = patches[at].faces[side];
        let inner = faceOf(profile, offsets.xy, axis);
        let other = faceOf(profiles[max(member.neighbour[side], 0)], offsets.zw, axis);
        var outer = faceAcross(inner, other, side, member.neighbour[side] < 0);
        if (OPENINGS && member.neighbour[side] < 0 && openings.kinds[side] != 0) {
          outer = faceBeyond(inner, side);
          opened |= 1u << u32(side);
        }
        let flux = fluxThrough(inner, outer, side);
        let weight = step.dt * member.weight[side] * f32(1 - 2 * (side % 2));
        gain += weight * (flux.conserved - vec4f(0, inner.gas.p * abs(outwardNormal(side)), 0));
        cargo = receive(cargo, own, flux, weight);
        if (member.fluxes >= 0) {
          keepFlux(member.fluxes + side, flux.conserved);
        }
      }
    }
    at = member.next;
    if (at == 0) {
      break;
    }
  }
  var settled: Settled;
  loop {
    let cell = patches[select(at, node, at == 0)].member.cell;
    settled = settle(cell, own, conserved + gain, cargo);
    at = patches[select(at, node, at == 0)].member.next;
    if (at == 0) {
      break;
    }
  }
  raise(index, settled.conditions);
  var rate = nodeRate(settled.cell.u, settled.cell.c, patches[node].outlets);
  for (; opened != 0; opened &= opened - 1) {
    let side = i32(countTrailingZeros(opened));
    let ghost = beyond(settled.cell, side, step.nextInflow[side]);
    rate = max(rate, crossingRate(ghost.u, ghost.c));
  }
  reportRate(rate);
}

// Along the axis of a side, with `inner` the gas within it.
fn fluxThrough(inner: Face, outer: Face, side: i32) -> Flux {
  var low = inner;
  var high = outer;
  if (side % 2 == 0) {
    low = outer;
    high = inner;
  }
  if (side < 2) {
    return fluxAlongX(low, high);
  }
  return fluxAlongY(low, high);
}
