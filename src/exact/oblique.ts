// A straight shock that stands in a uniform stream, as on the tip of a wedge or a cone.

import { round } from '../format.js';
import { narrow } from '../numerics/roots.js';
import { StateError, type Gas } from '../thermo/gas.js';
import { stateFrom, type StateInputs } from '../thermo/states.js';
import { Hugoniot, type Jump } from './normal-shock.js';
import { moving, oneOf, type MovingState } from './stream.js';

export const DEGREE = Math.PI / 180;

/** The stream, by one of its Mach number and its speed, and the angle in degrees between it and a surface. */
export interface Attack {
  mach?: number;
  speed?: number;
  angle: number;
}

export interface SurfaceFlow {
  /** The angle between the shock and the stream, in degrees. For an expansion, it is that of the first Mach wave. */
  waveAngle: number;
  surface: MovingState;
  /** The rise in pressure on the surface, over the stream's dynamic pressure. */
  pressureCoefficient: number;
}

export function supersonicStream(gas: Gas, given: StateInputs, attack: Attack): MovingState {
  const state = stateFrom(gas, given);
  const [measure, value] = oneOf(attack, ['mach', 'speed']);
  if (!Number.isFinite(attack.angle)) throw new StateError('angle must be a finite number of degrees.');
  const stream = moving(state, measure === 'mach' ? value * state.c : value);
  if (stream.speed < stream.c)
    throw new StateError(`the stream is subsonic, at Mach ${round(stream.mach)}, so no wave stands in it.`);
  if (!Number.isFinite(stream.rho * stream.speed ** 2)) throw new StateError(`${measure} is too large.`);
  return stream;
}

export function surfaceFlow(stream: MovingState, waveAngle: number, surface: MovingState): SurfaceFlow {
  return {
    waveAngle: waveAngle / DEGREE,
    surface,
    pressureCoefficient: (2 * (surface.p - stream.p)) / (stream.rho * stream.speed ** 2),
  };
}

/** A shock's angle in radians, and the gas behind it with its velocity along the stream and across it. */
export interface Oblique {
  angle: number;
  behind: MovingState;
  u: number;
  v: number;
}

interface Body {
  name: string;
  /** The angle of the body that carries a shock, in radians. */
  angleUnder: (shock: Oblique) => number;
  /** The least strain at which `angleUnder` can be trusted. */
  weakest: number;
}

/** The shock on a body of this angle in degrees. Of the two that fit, the weak one is what a free body carries. */
export function attachedShock(
  gas: Gas,
  stream: MovingState,
  body: Body,
  angle: number,
  strong = false,
): Oblique {
  const shocks = new Hugoniot(gas, stream);
  const obliqueOf = ({ speed, behind }: Jump): Oblique => {
    const beta = Math.asin(Math.min(speed / stream.speed, 1));
    const [u, v] = [stream.speed - behind.speed * Math.sin(beta), behind.speed * Math.cos(beta)];
    return { angle: beta, behind: moving(behind, Math.hypot(u, v)), u, v };
  };
  const angleOf = (jump: Jump): number => body.angleUnder(obliqueOf(jump)) / DEGREE;
  const angleAt = (overpressure: number): number => angleOf(shocks.at(overpressure));
  const normal = shocks.atSpeed(stream.speed).overpressure;
  const weakest = body.weakest * shocks.stiffness;
  const isRising = (overpressure: number): boolean =>
    angleAt(overpressure * (1 + 1e-5)) > angleAt(overpressure * (1 - 1e-5));
  // Very near Mach 1 the largest angle is lost in rounding error, and is taken to be zero.
  const isSonic = normal < 1e5 * weakest;
  const peak = isSonic ? normal : narrow(isRising, normal / 100, normal, 1e-6).inside;
  const largest = isSonic ? 0 : angleAt(peak);
  if (!(angle <= largest)) {
    throw new StateError(
      `at Mach ${round(stream.mach, 6)} the shock detaches from a ${body.name} of ${round(angle, 6)} degrees. The largest angle that keeps it attached is ${round(Math.floor(largest * 1000) / 1000, 6)} degrees.`,
    );
  }
  return obliqueOf(
    shocks.checked(shocks.first((jump) => angleOf(jump) >= angle, strong ? normal : weakest, peak)),
  );
}
