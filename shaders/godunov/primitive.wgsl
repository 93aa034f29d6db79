// The variables that the Godunov scheme reconstructs. Constants: LOADS.

// A state, or the slope of one. The loads are what a unit of volume holds: the mass of each constituent and then,
// unless the gas is perfect, its internal energy. Reconstructing that beside p spares faces the equation of state.
struct Primitive {
  u: vec2f,
  p: f32,
  loads: array<f32, LOADS>,
}

fn primitiveOf(cell: Cell) -> Primitive {
  var gas = Primitive(cell.u, cell.p, array<f32, LOADS>());
  gas.loads[LOADS - 1] = cell.rho * internalEnergy(cell);
  for (var n = 0; n < CONSTITUENTS; n++) { // unroll
    gas.loads[n] = cell.rho * select(1, cell.fractions[n], TRANSPORTED);
  }
  return gas;
}

fn densityOf(gas: Primitive) -> f32 {
  var rho = gas.loads[0];
  for (var n = 1; n < CONSTITUENTS; n++) { // unroll
    rho += gas.loads[n];
  }
  return rho;
}

fn heatOf(gas: Primitive) -> f32 {
  return energyDensity(gas.p, gas.loads[LOADS - 1]);
}

// How much a load grows when the gas is squeezed by a share of its volume, over that share.
fn bulkOf(gas: Primitive, n: i32) -> f32 {
  return gas.loads[n] + select(0, gas.p, n == CONSTITUENTS);
}

fn scaled(weight: f32, gas: Primitive) -> Primitive {
  var product = Primitive(weight * gas.u, weight * gas.p, gas.loads);
  for (var n = 0; n < LOADS; n++) { // unroll
    product.loads[n] *= weight;
  }
  return product;
}

fn plus(a: Primitive, b: Primitive) -> Primitive {
  var sum = Primitive(a.u + b.u, a.p + b.p, a.loads);
  for (var n = 0; n < LOADS; n++) { // unroll
    sum.loads[n] += b.loads[n];
  }
  return sum;
}

fn minus(a: Primitive, b: Primitive) -> Primitive {
  return plus(a, scaled(-1, b));
}

// With the axes swapped. Slopes and fluxes are written for x alone, so both axes round alike, unless
// the compiler fuses products into sums. WGSL allows that, and a symmetric flow then stays so only to rounding.
fn turned(gas: Primitive) -> Primitive {
  return Primitive(gas.u.yx, gas.p, gas.loads);
}
