// The viscous pressure and the heat flux that keep a shock from ringing. The twin is src/schemes/implicit/cpu/discontinuities/shocks.ts.

// The share of its volume that a cell loses in a unit of time, beyond what the whole chamber does.
fn compressionRate(cell: u32) -> f32 {
  return (control.plan.chamberStrain - cells[cell].rho * cells[cell].volumeChange) / control.plan.dt;
}

// The viscous pressure of the iterate, and how much it falls for a unit of specific volume.
fn shockViscosity(cell: u32, velocityGain: Vec, c: f32) -> vec2f {
  // The sides that close are those that the pressure pushes across.
  let squares = velocityGain * velocityGain;
  let depth = dot(cells[cell].width, squares) / (sumOf(squares) + 1e-30);
  let excess = depth * compressionRate(cell) - SHOCK_ONSET * c;
  if (excess <= 0) {
    return vec2f(0);
  }
  // The linear term sets in smoothly, or the passes would jump to and fro across its start.
  let share = excess / (excess + SHOCK_ONSET * c);
  let rho = cells[cell].rho;
  return rho * vec2f(excess, rho * depth / control.plan.dt) * (LINEAR_VISCOSITY * c * share * vec2f(1, 2 - share) + QUADRATIC_VISCOSITY * excess * vec2f(1, 2));
}

// The heat that a face's low cell gains.
fn shockHeat(face: Face) -> f32 {
  let low = face.low;
  let high = face.high;
  let difference = unknowns[high].value - unknowns[low].value;
  let closing = -difference[face.axis];
  let rho = vec2f(cells[low].rho, cells[high].rho);
  let onset = SHOCK_ONSET * sqrt((cells[low].impedanceSquared + cells[high].impedanceSquared) / dot(rho, rho));
  if (closing <= onset) {
    return 0;
  }
  // Gas that only turns a corner closes along one axis too, but is not compressed.
  let compressing = cells[low].width[face.axis] * compressionRate(low) + cells[high].width[face.axis] * compressionRate(high);
  let excess = max(min(closing, compressing) - onset, 0);
  let capacities = vec2f(cells[low].heatCapacity, cells[high].heatCapacity);
  let perVolume = capacities / vec2f(states[now(low)].volume, states[now(high)].volume);
  let conductance = SHOCK_CONDUCTION * control.plan.dt * face.area * excess * min(perVolume.x, perVolume.y);
  return min(conductance, MOST_SHOCK_MIXING * min(capacities.x, capacities.y)) * difference.w;
}
