import { round, withUnit } from '../format.js';
import { integrate } from '../numerics/integrate.js';
import { bisect } from '../numerics/roots.js';
import { StateError, type Gas } from '../thermo/gas.js';
import { stateFrom, type StateInputs } from '../thermo/states.js';
import { requirePositive } from './stream.js';

/** The number of dimensions, and the area of a shock of unit radius. */
const GEOMETRIES = new Map([
  ['planar', [1, 1]],
  ['cylindrical', [2, 2 * Math.PI]],
  ['spherical', [3, 4 * Math.PI]],
]);
/** As gamma nears 7, a spherical blast becomes singular and then hollow. */
const LARGEST_GAMMA = 5;
const STEP = 0.05;
/** Beyond this `depth` the pressure is uniform to the last bit, and the other variables are powers of the radius. */
const CORE = 40;

/** Radius, velocity, density and pressure, each over its value at the shock. */
type Ratios = Record<'r' | 'u' | 'rho' | 'p', number>;

/**
 * The shape of the blast. With U for the gas's speed over that of a point at a fixed share of the shock's radius,
 * gamma U - 1 falls to 0 at the centre; `depth` is the fall of its logarithm. Sedov's closed form gives the radius.
 * That for the density is singular at gamma = 2, so the density is integrated from the balance of mass.
 */
class Profile {
  private readonly logDensities = [0];

  constructor(
    private readonly gamma: number,
    private readonly dimensions: number,
  ) {
    for (let n = 0; n * STEP < CORE; n++) this.logDensities.push(this.logDensity((n + 1) * STEP, n));
  }

  atRadius(r: number): Ratios {
    const core = this.atDepth(CORE);
    if (r > core.r)
      return this.atDepth(bisect((depth) => this.place(depth).logRadius - Math.log(r), 0, CORE));
    const share = r / core.r;
    return { r, u: core.u * share, rho: core.rho * share ** (this.dimensions / (this.gamma - 1)), p: core.p };
  }

  /** The integral of (rho u^2 + p) r^(dimensions - 1) over the radius. */
  energy(): number {
    const { dimensions } = this;
    const inShell = (depth: number): number => {
      const { r, u, rho, p } = this.atDepth(depth);
      return -(rho * u * u + p) * r ** dimensions * this.place(depth).slope;
    };
    const core = this.atDepth(CORE);
    return integrate(inShell, 0, CORE, STEP) + (core.p * core.r ** dimensions) / dimensions;
  }

  private atDepth(depth: number): Ratios {
    const { U, logRadius } = this.place(depth);
    const shock = 2 / (this.gamma + 1);
    const [r, logDensity] = [Math.exp(logRadius), this.logDensity(depth, Math.floor(depth / STEP))];
    const u = (r * U) / shock;
    // The energy within a fixed share of the radius is constant, which ties the pressure to the rest.
    return {
      r,
      u,
      rho: Math.exp(logDensity),
      p: (Math.exp(logDensity + depth) * u * u * (1 - U)) / (1 - shock),
    };
  }

  /** U and ln(r), and their slopes in depth. */
  private place(depth: number): { U: number; rate: number; logRadius: number; slope: number } {
    const { gamma, dimensions: j } = this;
    const rate = (-Math.exp(-depth) * (gamma - 1)) / (gamma + 1) / gamma;
    const [U, shock] = [1 / gamma - rate, 2 / (gamma + 1)];
    const pole = (j + 2) / (2 + j * (gamma - 1));
    const [a, b] = [2 / (j + 2), (gamma - 1) / (2 * (gamma - 1) + j)];
    const c = pole * ((2 * j * (2 - gamma)) / (j + 2) ** 2 + gamma * b);
    return {
      U,
      rate,
      logRadius: depth && -a * Math.log(U / shock) - b * depth - c * Math.log((pole - U) / (pole - shock)),
      slope: (c / (pole - U) - a / U) * rate - b,
    };
  }

  private logDensity(depth: number, node: number): number {
    const change = (at: number): number => {
      const { U, rate, slope } = this.place(at);
      return (rate + this.dimensions * U * slope) / (1 - U);
    };
    return this.logDensities[node] + integrate(change, node * STEP, depth, STEP);
  }
}

export interface Blast {
  /** The radius of the shock. The solution neglects the pressure ahead, so it holds only while `mach` is large. */
  radius: number;
  speed: number;
  mach: number;
  /** The state at a distance from the centre. The temperature is left out, because it is infinite at the centre. */
  sample(r: number): { rho: number; u: number; p: number };
}

/**
 * Sedov's strong blast in a perfect gas, at a time after its energy is set free. That is in J for a sphere, in J/m
 * for a cylinder, and for a plane in J/m2 on each side. Throws a StateError.
 */
export function sedov(
  gas: Gas,
  into: StateInputs,
  blast: { energy: number; time: number; geometry?: 'planar' | 'cylindrical' | 'spherical' },
): Blast {
  const { energy, time, geometry = 'spherical' } = blast;
  const { gamma } = gas;
  if (gamma === undefined)
    throw new StateError(`Sedov's solution needs a perfect gas, and ${gas.label} is none. Give a gamma.`);
  if (gamma > LARGEST_GAMMA)
    throw new StateError(`Sedov's solution needs a gamma of at most ${LARGEST_GAMMA}.`);
  const shape = GEOMETRIES.get(geometry);
  if (!shape) throw new StateError('geometry must be planar, cylindrical or spherical.');
  requirePositive({ energy, time });
  const ahead = stateFrom(gas, into);
  const [dimensions, area] = shape;
  const profile = new Profile(gamma, dimensions);
  const power = 2 / (dimensions + 2);
  const alpha = (2 * area * power ** 2 * profile.energy()) / (gamma ** 2 - 1);
  const radius = (energy / (alpha * ahead.rho)) ** (power / 2) * time ** power;
  const speed = (power * radius) / time;
  const u = (2 * speed) / (gamma + 1);
  const behind = { rho: (ahead.rho * (gamma + 1)) / (gamma - 1), u, p: ahead.rho * speed * u };
  if (!Number.isFinite(behind.p))
    throw new StateError('energy is too large for this time. Check their units.');
  if (speed <= ahead.c) {
    throw new StateError(
      `after ${withUnit(time, 's')} the blast has slowed to Mach ${round(speed / ahead.c, 3)}, and Sedov's solution holds only for a strong shock. Give an earlier time or a lower pressure ahead.`,
    );
  }
  return {
    radius,
    speed,
    mach: speed / ahead.c,
    sample(r) {
      if (!(r >= 0)) throw new StateError('a distance from the centre must be a number of at least 0.');
      if (r > radius) return { rho: ahead.rho, u: 0, p: ahead.p };
      const { rho, u, p } = profile.atRadius(r / radius);
      return { rho: rho * behind.rho, u: u * behind.u, p: p * behind.p };
    },
  };
}
