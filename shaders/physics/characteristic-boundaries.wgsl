// Fictitious cells that answer to the gas inside. Each is the state that one wave, running inwards, leaves at the
// side. Where that wave dies out the condition holds exactly, for any gas. Its twin is src/schemes/physics/characteristic-boundaries.ts.
// Only the band kernels have it, and they take every cell that it reaches. Constants: DRAW_ROWS, and the kinds.

struct Openings {
  // For each side: 0, BACK, FARFIELD or RESERVOIR, and the back pressure or the speed at which the flow chokes.
  kinds: vec4i,
  values: vec4f,
  // For each side in turn: see `Opening` in src/case/resolve/reservoir.ts.
  tables: array<vec4f, 4 * DRAW_ROWS>,
}

@group(0) @binding(12) var<uniform> openings: Openings;

// What stands for (gamma + 1) / 2.
fn steepness(cell: Cell) -> f32 {
  return 0.5 + 0.5 * clamp(cell.rho * cell.c * cell.c / max(cell.p, 1e-30), 1, 3);
}

// A cell once a wave has brought it to pressure p, and to this velocity along the normal.
fn afterWave(cell: Cell, p: f32, normal: vec2f, speed: f32) -> Cell {
  let stiffness = cell.rho * cell.c * cell.c;
  let rise = p - cell.p;
  var volume = 1 - rise / (stiffness + steepness(cell) * max(rise, 0));
  if (rise < -0.01 * cell.p && cell.p > 0) {
    volume = pow(p / cell.p, -cell.p / stiffness);
  }
  var after = cell;
  after.rho = cell.rho / volume;
  after.p = p;
  after.c = cell.c * sqrt(max(1 + (2 * steepness(cell) - 1) * (volume * p - cell.p) / stiffness, 0.1));
  after.u += (speed - dot(cell.u, normal)) * normal;
  after.energy = internalEnergy(cell) + 0.5 * (cell.p + p) * (1 - volume) / cell.rho + 0.5 * dot(after.u, after.u);
  return after;
}

fn againstPressure(inner: Cell, normal: vec2f, back: f32) -> Cell {
  let out = dot(inner.u, normal);
  // Gas that is drawn back in starts from rest at the back pressure. This is its isentrope to 1%, up to Mach 1.
  let mach = clamp(-out / inner.c, 0, 1);
  let head = (steepness(inner) - 0.5) * mach * mach;
  let p = back / (1 + head + 0.39 * head * head);
  let stiffness = inner.rho * inner.c * inner.c;
  let swept = sqrt(inner.rho * (stiffness + steepness(inner) * max(p - inner.p, 0)));
  // No wave runs in against the stream.
  if (inner.rho * out >= swept) {
    return inner;
  }
  if (p - inner.p > -0.01 * inner.p) {
    return afterWave(inner, p, normal, out - (p - inner.p) / swept);
  }
  // An expansion ends where the flow is sonic.
  let swelling = min(log(inner.p / p) * inner.p / stiffness, min(1 - out / inner.c, 1) / steepness(inner));
  return afterWave(inner, inner.p * exp(-swelling * stiffness / inner.p), normal, out + inner.c * swelling);
}

fn fromFar(inner: Cell, normal: vec2f, far: Cell) -> Cell {
  let out = dot(inner.u, normal);
  let farOut = dot(far.u, normal);
  if (out >= inner.c) {
    return inner;
  }
  if (-farOut >= far.c) {
    return far;
  }
  // What leaves is a shock into the far gas or, in a supersonic stream along the side, a Mach wave.
  let push = 0.5 * steepness(far) * max(out - farOut, 0);
  let along = dot(far.u, far.u) - farOut * farOut;
  let slant = select(1, max(1 - far.c * far.c / max(along, 1e-30), 0.25), along > far.c * far.c);
  let outer = far.rho * (push + sqrt(far.c * far.c + push * push)) * inverseSqrt(slant);
  let own = inner.rho * inner.c;
  let speed = out + (inner.p - far.p + outer * (farOut - out)) / (own + outer);
  let p = max(inner.p + own * (out - speed), 0.1 * min(far.p, abs(inner.p)));
  return afterWave(selectCell(far, inner, speed > 0), p, normal, speed);
}

fn drawn(side: i32, speed: f32) -> vec4f {
  let share = speed / openings.values[side];
  let place = (DRAW_ROWS - 1) * share * share;
  let row = min(i32(place), DRAW_ROWS - 2);
  let low = openings.tables[side * DRAW_ROWS + row];
  return low + (place - f32(row)) * (openings.tables[side * DRAW_ROWS + row + 1] - low);
}

fn fromReservoir(inner: Cell, normal: vec2f, side: i32, tank: Cell) -> Cell {
  let inwards = -dot(inner.u, normal);
  let pushed = againstPressure(inner, normal, tank.p);
  if (inner.p - inner.rho * inner.c * inwards > tank.p && dot(pushed.u, normal) > 0) {
    return pushed;
  }
  // Newton's method for the speed at which the reservoir's isentrope meets the wave.
  var speed = clamp(inwards, 0, openings.values[side]);
  for (var n = 0; n < 5; n++) {
    let gas = drawn(side, speed);
    let push = steepness(inner) * max(speed - inwards, 0);
    let excess = gas.y - inner.p - inner.rho * (inner.c + push) * (speed - inwards);
    speed = clamp(speed + excess / (gas.x * speed + inner.rho * (inner.c + 2 * push)), 0, openings.values[side]);
  }
  let gas = drawn(side, speed);
  return Cell(gas.x, -speed * normal, gas.w, gas.y, gas.z, 0, 0, 0, tank.fractions);
}

// The cell beyond a side of any kind but periodic.
fn beyond(inner: Cell, side: i32, held: InflowState) -> Cell {
  if (OPENINGS) {
    let normal = outwardNormal(side);
    switch (openings.kinds[side]) {
      case BACK: {
        return againstPressure(inner, normal, openings.values[side]);
      }
      case FARFIELD: {
        return fromFar(inner, normal, heldCell(held));
      }
      case RESERVOIR: {
        return fromReservoir(inner, normal, side, heldCell(held));
      }
      default: {}
    }
  }
  return outside(inner, side, held);
}
