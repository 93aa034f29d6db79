import { Components } from './equilibrium/fugacity.js';
import type { Gas, GasState } from './gas.js';
import { stateFrom, type StateInputs } from './states.js';

/** A state with all that follows from it, in SI units and per unit mass. Equation numbers are those of LA-13981. */
export interface Properties extends GasState {
  /** `eDep` over what the ideal gas gains between 0 K and T. */
  eDepRatio: number;
  /** Enthalpy. */
  h: number;
  /** Entropy, and its excess over that of an ideal gas at the same T and p. */
  s: number;
  sDep: number;
  /** Eq. 18. */
  cp: number;
  /** cp / cv (eq. 21). It is not the exponent of the isentrope. */
  gamma: number;
  /** The isothermal sound speed (eq. 14). */
  cT: number;
  /** At constant pressure (eq. 15). */
  dedT: number;
  /** Of the volume, at constant pressure (eq. 19). */
  dvdT: number;
  /** Of the volume, at constant entropy (eq. 32). */
  dvdp: number;
  /** The logarithm of each species' fugacity coefficient (eq. 34). */
  lnPhi: number[];
}

/** Eq. 18. */
export function cpOf({ T, rho, cv, dpdT, dpdrho }: GasState): number {
  return cv + (T * (dpdT / rho) ** 2) / dpdrho;
}

export function lnPhiOf(gas: Gas, state: GasState): number[] {
  const components = Components.of(gas);
  return components ? components.lnPhi(components.phaseAt(components.feed, state)) : gas.species.map(() => 0);
}

function propertiesOf(gas: Gas, state: GasState): Properties {
  const { T, p, rho, e, eDep, Z, c, cv, dpdT, dpdrho } = state;
  const cp = cpOf(state);
  const dvdT = dpdT / (rho * rho * dpdrho);
  const lnPhi = lnPhiOf(gas, state);
  // The departure of the Gibbs energy is R T times the mean of lnPhi.
  const gibbs = Components.of(gas)?.feed.reduce((sum, x, i) => sum + x * lnPhi[i], 0) ?? 0;
  const sDep = eDep / T + gas.gasConstant * (Z - 1 - gibbs);
  return {
    ...state,
    eDepRatio: eDep / (e - eDep - gas.energyZero),
    h: e + p / rho,
    s: gas.entropy(rho, T),
    sDep,
    cp,
    gamma: cp / cv,
    cT: Math.sqrt(dpdrho),
    dedT: cp - p * dvdT,
    dvdT,
    dvdp: -1 / (rho * c) ** 2,
    lnPhi,
  };
}

/** The state that any two of T, p, rho and e fix. Throws a StateError. */
export function properties(gas: Gas, given: StateInputs): Properties {
  return propertiesOf(gas, stateFrom(gas, given));
}
