import { isUnstable, type EquationOfState, type Gas, type GasState } from '../thermo/gas.js';

/** The volume of a charge, and the heat that it has been given so far. */
export interface ChargePoint {
  volume: number;
  heat: number;
}

/** The largest change of ln V, or twice that of ln p, in one step of the integration. */
const STRAIN = 0.01;

/**
 * The states of a gas that stays uniform while its volume changes and heat is added: dE = dQ - p dV.
 * With no heat it follows its isentrope. If the gas ceases to exist, the list ends there.
 */
export function uniformCharge(
  gas: EquationOfState,
  start: GasState,
  points: readonly ChargePoint[],
): GasState[] {
  const mass = start.rho * points[0].volume;
  const states = [start];
  for (let k = 1; k < points.length; k++) {
    const [from, to] = [points[k - 1], points[k]];
    const parts = Math.max(Math.ceil(Math.abs(Math.log(to.volume / from.volume)) / STRAIN), 1);
    const [dv, dq] = [(to.volume - from.volume) / mass / parts, (to.heat - from.heat) / mass / parts];
    const warming = ({ T, dpdT, cv }: GasState): number => (dq - T * dpdT * dv) / cv;
    let state = states[k - 1];
    for (let n = 0; n < parts; n++) {
      const middle = gas.state(1 / (1 / state.rho + dv / 2), state.T + warming(state) / 2);
      state = gas.state(1 / (1 / state.rho + dv), state.T + warming(middle));
    }
    if (!(state.T > 0 && state.p > 0)) break;
    states.push(state);
  }
  return states;
}

/** A mass of gas that follows a given pressure, and exchanges no heat with its neighbours. */
export class AdiabaticCore {
  state: GasState;

  constructor(
    private readonly gas: Gas,
    p: number,
    T: number,
  ) {
    this.state = gas.state(gas.density(T, p, 'vapour'), T);
  }

  moveTo(rho: number, T: number): void {
    this.state = this.gas.state(rho, T);
  }

  /**
   * Gives the temperature at the next pressure, after some heat for a unit mass. If the gas has no such state, it keeps
   * the one that it had.
   */
  follow(p: number, heat: number): number {
    const { gas, state: first } = this;
    const parts = Math.max(
      Math.ceil((2 * (Math.abs(Math.log(p / first.p)) + Math.abs(heat) / (first.cv * first.T))) / STRAIN),
      1,
    );
    for (let n = 1; n <= parts; n++) {
      const from = this.state;
      const dp = first.p * (p / first.p) ** (n / parts) - from.p;
      const onwards = ({ rho, T, cv, dpdT, dpdrho }: GasState, share: number): GasState => {
        const expansion = (T * dpdT) / (rho * rho * dpdrho);
        const dT = (heat / parts + expansion * dp) / (cv + expansion * dpdT);
        return gas.state(from.rho + (share * (dp - dpdT * dT)) / dpdrho, from.T + share * dT);
      };
      const next = onwards(onwards(from, 0.5), 1);
      if (next.T > 0 && !isUnstable(next)) this.state = next;
    }
    return this.state.T;
  }
}
