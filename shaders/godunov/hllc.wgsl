// The second half of MUSCL-Hancock: what crosses a face. Its twin is src/schemes/godunov/cpu/hllc.ts.

// For a unit of area and of time.
struct Flux {
  // Of mass, momentum and energy.
  conserved: vec4f,
  // For the cargo: the volume of gas that crosses, and each side's state summed over its part of that.
  volume: f32,
  carried: Primitive,
}

fn conservedOf(gas: Primitive) -> vec4f {
  let momentum = densityOf(gas) * gas.u;
  let kinetic = momentum * gas.u;
  return vec4f(densityOf(gas), momentum, heatOf(gas) + 0.5 * (kinetic.x + kinetic.y));
}

// HLLC along x. It keeps contacts sharp, but a shock that lies along the mesh breaks up under it (the carbuncle),
// so faces that cross one turn to HLL. Either is some volume from each side, a pressure and its work.
fn fluxAlongX(left: Face, right: Face) -> Flux {
  let u = vec2f(left.gas.u.x, right.gas.u.x);
  let p = vec2f(left.gas.p, right.gas.p);
  // With the fastest waves kept from crossing the face, supersonic flow needs no case of its own.
  let waves = vec2f(min(min(u.x - left.c, u.y - right.c), 0), max(max(u.x + left.c, u.y + right.c), 0));
  let overtaking = waves - u;
  let swept = vec2f(densityOf(left.gas), densityOf(right.gas)) * overtaking;
  let contact = ((p.y - p.x) + (swept.x * u.x - swept.y * u.y)) / (swept.x - swept.y);

  let rightGives = waves.y == 0 || (contact < 0 && waves.x < 0);
  let wave = select(waves.x, waves.y, rightGives);
  let donorSpeed = select(u.x, u.y, rightGives);
  let donorPressure = select(p.x, p.y, rightGives);
  let gap = select(1, 1 / (wave - contact), wave != 0);
  let volume = select(donorSpeed, contact * (wave - donorSpeed) * gap, wave != 0);
  let push = select(swept.x, swept.y, rightGives) * (contact - donorSpeed) * wave * gap;
  let sharp = vec4f(select(vec2f(volume, 0), vec2f(0, volume), rightGives), donorPressure + push, donorPressure * volume + contact * push);

  let shares = vec2f(waves.y, -waves.x) * (1 / (waves.y - waves.x));
  let pushes = shares * p;
  let works = pushes * u;
  let blunt = vec4f(-shares * overtaking, pushes.x + pushes.y, works.x + works.y);

  let parts = sharp + max(left.shock, right.shock) * (blunt - sharp);
  let conserved = parts.x * conservedOf(left.gas) + parts.y * conservedOf(right.gas) + vec4f(0, parts.z, 0, parts.w);
  return Flux(rounded(conserved), parts.x + parts.y, plus(scaled(parts.x, left.gas), scaled(parts.y, right.gas)));
}

fn fluxAlongY(lower: Face, upper: Face) -> Flux {
  let flux = fluxAlongX(Face(turned(lower.gas), lower.c, lower.shock), Face(turned(upper.gas), upper.c, upper.shock));
  return Flux(flux.conserved.xzyw, flux.volume, flux.carried);
}

// Adds a flux to a cell's cargo. `weight` is the step times area over volume, and negative on an upper side.
fn receive(before: Cargo, own: Cell, flux: Flux, weight: f32) -> Cargo {
  var cargo = before;
  let mass = flux.conserved.x;
  if (TRANSPORTED) {
    for (var n = 0; n < CONSTITUENTS; n++) { // unroll
      cargo.surplus[n] += weight * (flux.carried.loads[n] - mass * own.fractions[n]);
    }
  }
  if (CURE) {
    let heat = heatOf(flux.carried) - mass * internalEnergy(own);
    let error = weight * (flux.carried.p - flux.volume * own.p - tangentRise(own, mass - flux.volume * own.rho, heat));
    cargo.error += error;
    cargo.errorSize += abs(error);
  }
  return cargo;
}

// The axis or the centre has no area, so nothing there slows gas that leaves it, and a cell with flat slopes would
// drain to nothing. This is a drag, as a pressure, on gas that has a speed outwards at the pole itself. Smooth flow has none.
fn poleDrag(atPole: Face, outwards: vec2f) -> f32 {
  let speed = max(dot(atPole.gas.u, outwards), 0);
  return densityOf(atPole.gas) * speed * speed;
}
