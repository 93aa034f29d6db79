import { bisect } from '../numerics/roots.js';
import { isTwoPhase } from '../thermo/equilibrium/stability.js';
import { StateError, type Gas } from '../thermo/gas.js';
import { describeState, type StateInputs } from '../thermo/states.js';
import {
  attachedShock,
  supersonicStream,
  surfaceFlow,
  type Attack,
  type Oblique,
  type SurfaceFlow,
} from './oblique.js';
import { moving } from './stream.js';

/**
 * The least half-angle, in degrees. A shock's strength goes as the fourth power of the angle, so on a thinner cone it
 * is lost in rounding error.
 */
const THINNEST = 0.1;
const STEP = 0.03;
const MOST_STEPS = 20000;

/** The angle of a ray from the tip, then the axial velocity, the radial velocity, rho and T on that ray. */
type Ray = number[];

/** The velocity across a ray, away from the axis. It is zero on the cone. */
const across = ([angle, u, v]: Ray): number => v * Math.cos(angle) - u * Math.sin(angle);

/**
 * Taylor and Maccoll's flow, from a shock inwards to the cone that carries it. Their equation is singular where
 * the flow across a ray is sonic, as it nearly is behind a weak shock. So the march is in a variable that
 * stretches the angle there, and in which every rate is finite.
 */
function surfaceUnder(gas: Gas, shock: Oblique): Ray {
  const rates = (ray: Ray): Ray => {
    const [angle, , v, rho, T] = ray;
    const { c, cv, dpdT } = gas.state(rho, T);
    const mach = across(ray) / c;
    const compression = (-mach * v) / c;
    const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
    return [
      (mach ** 2 - 1) * sin,
      -v * sin,
      v * cos,
      rho * compression,
      (T * dpdT * compression) / (rho * cv),
    ];
  };
  const stepped = (ray: Ray, h: number): Ray => {
    const after = (slope: Ray, share: number): Ray =>
      rates(ray.map((value, k) => value + share * h * slope[k]));
    const a = rates(ray);
    const b = after(a, 0.5);
    const c = after(b, 0.5);
    const d = after(c, 1);
    return ray.map((value, k) => value + (h * (a[k] + 2 * (b[k] + c[k]) + d[k])) / 6);
  };
  const { behind } = shock;
  let ray = [shock.angle, shock.u, shock.v, behind.rho, behind.T];
  for (let n = 0; n < MOST_STEPS; n++) {
    // The flow changes slowly in this variable near Mach 1, and fast in a thin hypersonic layer.
    const bend = Math.sqrt(Math.abs(rates(ray)[0] * Math.sin(ray[0])));
    const h = STEP / (Math.cos(ray[0]) + behind.mach * bend);
    const next = stepped(ray, h);
    if (across(next) >= 0)
      return stepped(
        ray,
        bisect((part) => across(stepped(ray, part)), 0, h),
      );
    ray = next;
  }
  throw new StateError(
    `the flow behind the shock, ${gas.label} at ${describeState(behind)}, does not compress smoothly onto a cone.`,
  );
}

/** The flow on a cone of this half-angle that points into a supersonic stream of any gas. Throws a StateError. */
export function cone(gas: Gas, ahead: StateInputs, attack: Attack): SurfaceFlow {
  const stream = supersonicStream(gas, ahead, attack);
  if (attack.angle < THINNEST)
    throw new StateError(`angle is the cone's half-angle, and must be at least ${THINNEST} degrees.`);
  const shock = attachedShock(
    gas,
    stream,
    { name: 'cone', angleUnder: (trial) => surfaceUnder(gas, trial)[0], weakest: 1e-11 },
    attack.angle,
  );
  const [, u, v, rho, T] = surfaceUnder(gas, shock);
  const surface = gas.state(rho, T);
  if (isTwoPhase(gas, surface)) {
    throw new StateError(
      `${gas.label} leaves the vapour region on the cone, at ${describeState(surface)}, so there is no exact solution in one phase.`,
    );
  }
  return surfaceFlow(stream, shock.angle, moving(surface, Math.hypot(u, v)));
}
