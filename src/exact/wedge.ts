import { round } from '../format.js';
import { integrate } from '../numerics/integrate.js';
import { StateError, type Gas, type GasState } from '../thermo/gas.js';
import { describeState, type StateInputs } from '../thermo/states.js';
import { Isentrope } from './isentrope.js';
import {
  attachedShock,
  DEGREE,
  supersonicStream,
  surfaceFlow,
  type Attack,
  type SurfaceFlow,
} from './oblique.js';
import { steadyFrom, type MovingState } from './stream.js';

/** The state behind Prandtl and Meyer's fan, which turns the stream by this many degrees. */
function behindFan(gas: Gas, stream: MovingState, angle: number): MovingState {
  const path = new Isentrope(gas, stream);
  // The turn grows by sqrt(M^2 - 1) / M^2 for each unit that ln(rho) falls. The integral is taken over the square root
  // of that fall, in which it is smooth at Mach 1.
  const depth = ({ rho }: GasState): number => Math.sqrt(Math.log(stream.rho / rho));
  let [reached, turned]: [GasState, number] = [stream, 0];
  const rate = (at: number): number => {
    const { mach } = steadyFrom(stream, path.at(stream.rho * Math.exp(-at * at), reached.T));
    return (2 * at * Math.sqrt(Math.max(mach ** 2 - 1, 0))) / mach ** 2 / DEGREE;
  };
  const found = path.first((state) => {
    const turn = turned + integrate(rate, depth(reached), depth(state), 0.02);
    if (turn < angle) [reached, turned] = [state, turn];
    return turn >= angle;
  });
  const where = `the fan in ${gas.label} at ${describeState(stream)}`;
  if (!path.isRarefactionDownTo((found ?? path.last).p))
    throw new StateError(`${where} is a compound of a shock and a fan, which this solver does not find.`);
  if (!found)
    throw new StateError(
      `${where} ${path.ending} after a turn of ${round(turned)} degrees. Give a smaller turn.`,
    );
  return steadyFrom(stream, found);
}

/**
 * The flow along a plane surface that turns a supersonic stream of any gas: through an oblique shock if the angle
 * is positive, and through a fan if it is negative. Throws a StateError.
 */
export function wedge(gas: Gas, ahead: StateInputs, attack: Attack & { strong?: boolean }): SurfaceFlow {
  const stream = supersonicStream(gas, ahead, attack);
  const { angle, strong = false } = attack;
  if (strong && angle < 0)
    throw new StateError('a negative angle gives a fan, which has no strong solution. Remove strong.');
  if (angle <= 0 && !(strong && stream.mach > 1))
    return surfaceFlow(
      stream,
      Math.asin(1 / stream.mach),
      angle < 0 ? behindFan(gas, stream, -angle) : stream,
    );
  const shock = attachedShock(
    gas,
    stream,
    { name: 'wedge', angleUnder: ({ u, v }) => Math.atan2(v, u), weakest: 1e-18 },
    angle,
    strong,
  );
  return surfaceFlow(stream, shock.angle, shock.behind);
}
