// FLIC near bodies, with partial cells (eqs. 14 to 23): a pass for each stage, over a list of nodes. A node is a
// cell, or a group of merged cells with one state. Each stage needs its forerunner one cell further out, so the
// list is sorted by distance from the bodies and each pass takes a shorter part of it.

@group(0) @binding(8) var<storage, read> members: array<Member>;
@group(0) @binding(9) var<storage, read_write> staged: array<Staged>;
@group(0) @binding(10) var<uniform> sizes: BandSizes;

fn loadNeighbour(member: Member, own: Cell, side: i32) -> Cell {
  if (member.neighbour[side] < 0) {
    return beyond(own, side, step.inflow[side]);
  }
  let at = vec2i(i32(member.cell) % settings.cells.x, i32(member.cell) / settings.cells.x) + vec2i(outwardNormal(side));
  return loadCell(cellIndex(at.x, at.y));
}

fn stagedChange(node: u32) -> vec4f {
  return vec4f(0, staged[node].impulse, staged[node].work);
}

@compute @workgroup_size(WORKGROUP)
fn accelerate(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let node = invocation(id, workgroups);
  if (step.open == 0 || node >= sizes.four) {
    return;
  }
  var member = members[node];
  let own = loadCell(member.cell);
  var force = vec2f(0);
  loop {
    force += wallForce(own, member.wall, settings.B, settings.K);
    for (var side = 0; side < 4; side++) { // unroll
      if (member.weight[side] > 0) {
        let other = loadNeighbour(member, own, side);
        let q = viscousPressure(own, other, outwardNormal(side), settings.B, settings.K);
        force += member.weight[side] * faceForce(own, other, q, outwardNormal(side));
        if (member.fluxes >= 0) {
          keepFlux(member.fluxes + side, vec4f(0, (0.5 * (own.p + other.p) + q) * abs(outwardNormal(side)), 0));
        }
      }
    }
    if (member.next == 0) {
      break;
    }
    member = members[member.next];
  }
  staged[node].impulse = step.dt * force;
}

@compute @workgroup_size(WORKGROUP)
fn work(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let node = invocation(id, workgroups);
  if (step.open == 0 || node >= sizes.three) {
    return;
  }
  var member = members[node];
  let own = loadCell(member.cell);
  let tilde = tildeState(own, vec4f(0, staged[node].impulse, 0));
  var power = 0.0;
  loop {
    for (var side = 0; side < 4; side++) { // unroll
      if (member.weight[side] > 0) {
        let other = loadNeighbour(member, own, side);
        var otherTilde = beyond(tilde, side, step.inflow[side]).u;
        if (member.neighbour[side] >= 0) {
          otherTilde = tildeState(other, vec4f(0, staged[member.neighbour[side]].impulse, 0)).u;
        }
        let q = viscousPressure(own, other, outwardNormal(side), settings.B, settings.K);
        power -= member.weight[side] * faceWork(own, other, tilde.u, otherTilde, q, outwardNormal(side));
      }
    }
    if (member.next == 0) {
      break;
    }
    member = members[member.next];
  }
  staged[node].work = step.dt * power;
}

@compute @workgroup_size(WORKGROUP)
fn transport(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let node = invocation(id, workgroups);
  if (step.open == 0 || node >= sizes.two) {
    return;
  }
  var member = members[node];
  let own = loadCell(member.cell);
  let tilde = tildeState(own, stagedChange(node));
  var cargo: Cargo;
  var outflow = vec4f(0);
  loop {
    for (var side = 0; side < 4; side++) { // unroll
      if (member.weight[side] > 0) {
        var other = beyond(tilde, side, step.inflow[side]);
        if (member.neighbour[side] >= 0) {
          other = tildeState(loadNeighbour(member, own, side), stagedChange(u32(member.neighbour[side])));
        }
        let flux = donorFlux(tilde, other, outwardNormal(side));
        outflow += member.weight[side] * flux;
        if (member.fluxes >= 0) {
          keepFlux(member.fluxes + side, keptFlux(member.fluxes + side) + f32(2 * (side % 2) - 1) * flux);
        }
        cargo = carry(cargo, own, other, step.dt * member.weight[side] * max(-faceSpeed(tilde, other, outwardNormal(side)), 0));
      }
    }
    if (member.next == 0) {
      break;
    }
    member = members[member.next];
  }
  let conserved = state[member.cell] + (stagedChange(node) - step.dt * outflow);
  for (var n = node; ; n = members[n].next) {
    raise(members[n].cell, settle(members[n].cell, own, conserved, cargo).conditions);
    if (members[n].next == 0) {
      break;
    }
  }
}

// The band's part of the next time step.
@compute @workgroup_size(WORKGROUP)
fn survey(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let node = invocation(id, workgroups);
  if (step.open == 0 || node >= sizes.two) {
    return;
  }
  var member = members[node];
  let own = loadCell(member.cell);
  var highest = own.p;
  var rate = 0.0;
  loop {
    for (var side = 0; side < 4; side++) { // unroll
      if (member.weight[side] > 0 && member.neighbour[side] < 0) {
        rate = max(rate, pairRate(own, beyond(own, side, step.nextInflow[side])));
      } else if (member.weight[side] > 0) {
        highest = max(highest, loadNeighbour(member, own, side).p);
      }
    }
    if (member.next == 0) {
      break;
    }
    member = members[member.next];
  }
  reportRate(max(rate, signalRate(own, highest)));
}
