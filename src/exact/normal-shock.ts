import { round } from '../format.js';
import { narrow } from '../numerics/roots.js';
import { isTwoPhase } from '../thermo/equilibrium/stability.js';
import { StateError, type Gas, type GasState } from '../thermo/gas.js';
import { describeState, stateFrom, type StateInputs } from '../thermo/states.js';
import { behindShock } from './shock.js';
import { moving, oneOf, type MovingState } from './stream.js';

/** Below this strain, weak-shock theory is more accurate than the jump conditions, which suffer from rounding. */
const WEAK = 1e-5;

/** A shock seen from the gas ahead of it. */
export interface Jump {
  overpressure: number;
  speed: number;
  behind: MovingState;
}

/** The shocks into one state, ordered by their overpressure. */
export class Hugoniot {
  /** rho c^2, the scale of an overpressure. */
  readonly stiffness: number;

  constructor(
    private readonly gas: Gas,
    private readonly ahead: GasState,
  ) {
    this.stiffness = ahead.rho * ahead.c ** 2;
  }

  at(overpressure: number): Jump {
    const { gas, ahead } = this;
    const state = behindShock({ ...ahead, u: 0, v: 0, gas }, { overpressure });
    if (!state || !Number.isFinite(state.u + state.p + state.c))
      throw new StateError(`${gas.label} at ${describeState(ahead)} admits no shock that strong.`);
    // A weak shock runs at the mean speed of the sound waves on its two sides.
    const speed =
      overpressure < WEAK * this.stiffness
        ? (ahead.c + state.c + overpressure / (ahead.rho * ahead.c)) / 2
        : overpressure / (ahead.rho * state.u);
    return { overpressure, speed, behind: moving(state, overpressure / (ahead.rho * speed)) };
  }

  atSpeed(speed: number): Jump {
    return this.first((jump) => jump.speed >= speed, 1e-16 * this.stiffness, this.ahead.rho * speed ** 2);
  }

  /** The shock that sets the gas moving at this speed. */
  atPistonSpeed(speed: number): Jump {
    const passes = ({ behind }: Jump): boolean => behind.speed >= speed;
    const acoustic = this.ahead.rho * this.ahead.c * speed;
    let high = 2 * acoustic;
    while (high > 0 && !passes(this.at(high))) high *= 2;
    return this.first(passes, acoustic / 2, high);
  }

  /** The first shock that passes a test, on the way from one overpressure to another. */
  first(passes: (jump: Jump) => boolean, from: number, to: number): Jump {
    return this.at(narrow((overpressure) => passes(this.at(overpressure)), to, from).inside);
  }

  /** Why a jump is not one plain shock in a single phase, if it is not. */
  fault({ speed, behind }: Jump): string | undefined {
    const { gas, ahead } = this;
    const where = `the shock into ${gas.label} at ${describeState(ahead)}`;
    if (isTwoPhase(gas, behind))
      return `${where} leaves the vapour region, so there is no exact solution in one phase.`;
    const slack = 1e-5 * ahead.c;
    return speed > ahead.c - slack && speed < behind.speed + behind.c + slack
      ? undefined
      : `${where} is a compound of a shock and a fan, which this solver does not find.`;
  }

  checked(jump: Jump): Jump {
    const fault = this.fault(jump);
    if (fault) throw new StateError(fault);
    return jump;
  }
}

/** A plane shock that runs into gas at rest. Every speed is counted in the frame of that gas. */
export interface NormalShock {
  speed: number;
  mach: number;
  behind: MovingState;
  /** The shock that comes back from an end wall, and the gas that it stops, if that is one shock in one phase. */
  reflected?: { speed: number; behind: GasState };
}

/** The shock of a given Mach number, speed or overpressure, in any gas. Throws a StateError. */
export function normalShock(
  gas: Gas,
  into: StateInputs,
  strength: { mach?: number; speed?: number; overpressure?: number },
): NormalShock {
  const ahead = stateFrom(gas, into);
  const [measure, value] = oneOf(strength, ['mach', 'speed', 'overpressure']);
  const shocks = new Hugoniot(gas, ahead);
  const asked = measure === 'mach' ? value * ahead.c : value;
  if (measure !== 'overpressure' && asked <= ahead.c) {
    const cure = measure === 'mach' ? 'a Mach number above 1' : `a speed above ${round(ahead.c, 6)} m/s`;
    throw new StateError(`a shock outruns sound in the gas ahead. Give ${cure}.`);
  }
  if (measure === 'overpressure' && value < Number.EPSILON * ahead.p)
    throw new StateError('overpressure is too small to change the pressure ahead. Check its unit.');
  const { speed, behind } = shocks.checked(
    measure === 'overpressure' ? shocks.at(value) : shocks.atSpeed(asked),
  );
  const returning = new Hugoniot(gas, behind);
  const back = returning.atPistonSpeed(behind.speed);
  return {
    speed,
    mach: speed / ahead.c,
    behind,
    ...(!returning.fault(back) && {
      reflected: { speed: back.speed - behind.speed, behind: gas.state(back.behind.rho, back.behind.T) },
    }),
  };
}
