import { narrow } from '../numerics/roots.js';
import { isTwoPhase } from '../thermo/equilibrium/stability.js';
import { StateError, type Gas, type GasState } from '../thermo/gas.js';
import { describeState, stateFrom, type FlowState, type StateInputs } from '../thermo/states.js';
import { Isentrope } from './isentrope.js';
import { behindShock } from './shock.js';

/** A gas, two of its T, p, rho and e, and its velocity. */
export interface RiemannSide extends StateInputs {
  gas: Gas;
  u?: number;
}

export type Wave = { type: 'shock'; speed: number } | { type: 'rarefaction'; head: number; tail: number };

export interface RiemannSolution {
  /** The star region, between the two waves. If a vacuum opens, p is 0 and u is the mean speed of its edges. */
  star: { p: number; u: number; left: GasState; right: GasState };
  waves: { left: Wave; contact: number; right: Wave };
  /** The state at x / t = speed, with x counted from the diaphragm. The gases do not mix. */
  sample(speed: number): FlowState;
}

/** One side, seen with speeds counted away from the diaphragm. */
class Side {
  readonly ahead: FlowState;
  readonly path: Isentrope;

  constructor(
    { gas, u = 0, ...given }: RiemannSide,
    private readonly sign: number,
  ) {
    if (!Number.isFinite(u)) throw new StateError('u must be a finite number.');
    this.ahead = { ...stateFrom(gas, given), u: sign * u, v: 0, gas };
    this.path = new Isentrope(gas, this.ahead);
  }

  /** The state behind the wave that leaves the pressure p, or at the end of the isentrope if that comes first. */
  behind(p: number): FlowState {
    const { ahead, path } = this;
    if (p <= ahead.p * (1 + 1e-9)) {
      const { gain, ...state } = path.first((node) => node.p <= p) ?? path.last;
      return { ...ahead, ...state, u: ahead.u - gain };
    }
    const state = behindShock(ahead, { overpressure: p - ahead.p });
    if (!state)
      throw new StateError(`${ahead.gas.label} at ${describeState(ahead)} admits no shock that strong.`);
    return state;
  }

  /** Throws unless the wave is one plain shock or fan in a single phase. */
  wave(p: number, star: FlowState): Wave {
    const { ahead, path, sign } = this;
    const where = `the wave into ${ahead.gas.label} at ${describeState(ahead)}`;
    const isShock = p > ahead.p * (1 + 1e-9);
    if (
      isShock
        ? isTwoPhase(ahead.gas, star)
        : path.end !== undefined && path.end !== 'vacuum' && p < path.last.p
    ) {
      throw new StateError(
        `${where} leaves the ${path.end === 'cold' ? 'range of its heat capacities' : 'vapour region'}, so there is no exact solution in one phase.`,
      );
    }
    const speed = ahead.u + (p - ahead.p) / (ahead.rho * (star.u - ahead.u));
    const slack = 1e-5 * ahead.c;
    const plain = isShock
      ? speed > ahead.u + ahead.c - slack && speed < star.u + star.c + slack
      : path.isRarefactionDownTo(p);
    if (!plain)
      throw new StateError(`${where} is a compound of a shock and a fan, which this solver does not find.`);
    // The isentrope ends just short of a vacuum. Over the rest, any gas behaves as a perfect one.
    const rest = p > 0 ? star.c : (-2 * star.c) / ((star.rho * star.c ** 2) / star.p - 1);
    return isShock
      ? { type: 'shock', speed: sign * speed }
      : { type: 'rarefaction', head: sign * (ahead.u + ahead.c), tail: sign * (star.u + rest) };
  }

  sample(speed: number, wave: Wave, star: FlowState): FlowState {
    const { ahead, path, sign } = this;
    const [head, tail] = wave.type === 'shock' ? [wave.speed, wave.speed] : [wave.head, wave.tail];
    let state = sign * speed >= sign * head ? ahead : star;
    if (state === star && sign * speed > sign * tail) {
      const { gain, ...inside } =
        path.first((node) => ahead.u - node.gain + node.c <= sign * speed) ?? path.last;
      state = { ...ahead, ...inside, u: ahead.u - gain };
    }
    return { ...state, u: sign * state.u };
  }
}

/** The exact solution of a shock tube, for any two gases. Throws a StateError if it leaves a single phase. */
export function riemann(left: RiemannSide, right: RiemannSide): RiemannSolution {
  const sides = [new Side(left, -1), new Side(right, 1)];
  // At too high a pressure, the two sides would move apart.
  const isTooHigh = (p: number): boolean => sides[0].behind(p).u + sides[1].behind(p).u > 0;
  let [low, high] = sides.map(({ ahead }) => ahead.p).sort((a, b) => a - b);
  for (let n = 0; n < 200 && !isTooHigh(high); n++) high *= 2;
  const isSpent = (): boolean => sides.every(({ path }) => path.end && low < path.last.p);
  while (isTooHigh(low) && !isSpent()) low /= 4;
  const p = isTooHigh(low) ? 0 : narrow(isTooHigh, high, low).outside;
  const stars = sides.map((side) => side.behind(p));
  const waves = sides.map((side, k) => side.wave(p, stars[k]));
  const u = (stars[1].u - stars[0].u) / 2;
  const [starLeft, starRight] = stars.map(({ gas, rho, T }) => gas.state(rho, T));
  return {
    star: { p, u, left: starLeft, right: starRight },
    waves: { left: waves[0], contact: u, right: waves[1] },
    sample: (speed) =>
      speed < u ? sides[0].sample(speed, waves[0], stars[0]) : sides[1].sample(speed, waves[1], stars[1]),
  };
}
